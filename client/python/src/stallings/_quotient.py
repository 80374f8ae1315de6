"""One finite quotient."""

from __future__ import annotations

import json
from array import array

from . import _native
from ._group import Group
from ._subgroup import Subgroup, wrap


class Quotient:
    """A finite quotient of a group, which is to say a kernel. `quotients` makes them.

    The search gives `images` for a named target, and otherwise `relators`. The other is worked out
    from the kernel when it is asked for, in time and memory that grow with the order.
    """

    __slots__ = ("_group", "_name", "_order", "_text")
    __module__ = "stallings"

    def __init__(self, group: Group, row: tuple[int, str | None, str | None, str | None]) -> None:
        order, values, images, relators = row
        self._group, self._order = group, order
        self._name = values.split("\t")[-1] if images and values else None
        self._text = images or relators or ""

    @property
    def order(self) -> int:
        return self._order

    @property
    def name(self) -> str | None:
        """That of the target, or None if the search had no targets."""
        return self._name

    @property
    def images(self) -> list[list[int]]:
        """A permutation from 0 for each generator. Without a name, of the regular action."""
        images: list[list[int]] = json.loads(self._text) if self.name else self.kernel().graph
        return images

    @property
    def relators(self) -> str:
        """Words in a, b, ..., between commas, which added to the group's own present it."""
        if not self.name:
            return self._text
        return _native.relators_of_kernel(self._group.presentation, self.kernel()._graph)

    def betti(self) -> int:
        """The first Betti number of the kernel."""
        if not self.name:
            return self.kernel().betti()
        return int(_native.kernel_betti(self._group.presentation, self._table(), self.order))

    def kernel(self) -> Subgroup:
        own = self._group.presentation
        if self.name:
            return wrap(self._group, _native.kernel_of_images(own, self._table(), self.order))
        return wrap(self._group, _native.kernel_of_relators(own, self._text, self.order))

    def _table(self) -> bytes:
        """For each point, where each generator and then its inverse takes it."""
        columns = []
        for images in self.images:
            columns += [images, sorted(range(len(images)), key=images.__getitem__)]
        return array("i", [point for row in zip(*columns) for point in row]).tobytes()

    def __repr__(self) -> str:
        if self.name:
            return f"<Quotient {self.name} of order {self.order}>"
        return f"<Quotient of order {self.order}, by {self._text or 'no more relators'}>"
