"""One subgroup."""

from __future__ import annotations

import json
import operator
from collections.abc import Sequence
from decimal import Decimal
from numbers import Integral
from typing import Any, NoReturn, overload

from . import _foreign, _native, _picture
from ._group import Gathered, Group, WordList, free_group_of, gather, rank_needed, read_group, warn

LONGEST_REPR = 2000  # vertices


class Subgroup:
    """A finitely generated subgroup of a free group, or one of finite index in a presented group.

    The second kind is held as its preimage in the free group. That is what `rank`, `canonical` and
    `graph` describe, and what `==` and `hash` compare.

    generators  words as text, "aa,b,abA", or a list of words
    rank        of the whole group; by default that of SymPy's words, else the highest generator
                used, and at least 2 in a free group
    relators    the whole group, in any form that `subgroups` takes
    alphabet    the generators' names, as in "s,t"
    max_cosets  OutOfReach is raised if it takes more; by default what fits in memory, up to 10^8
    """

    __slots__ = ("__weakref__", "_graph", "_group")
    __module__ = "stallings"
    _graph: _native.Graph
    _group: Group

    def __new__(
        cls,
        generators: WordList,
        rank: int | None = None,
        relators: Any = None,
        *,
        alphabet: str | None = None,
        max_cosets: int | None = None,
    ) -> Subgroup:
        given = gather(generators)
        own = free_group_of(given, rank) if relators is None and alphabet is None else None
        group = own or read_group(relators, rank, alphabet)
        if not own and rank is None and alphabet is None:
            group = _widen(group, given)
        words = group.words(given)
        warn(group.notes)
        return wrap(group, _native.generate(words, group.native_relators, _limit(max_cosets)), cls)

    @classmethod
    def from_graph(
        cls, graph: str | Sequence[Sequence[int | None]], relators: Any = None
    ) -> Subgroup:
        """The subgroup with this `graph`, as lists or as the JSON of a database.

        Vertex 0 is the base, and the others may be in any order. So one of `permutation_reps`
        gives the stabilizer of 0.
        """
        if not isinstance(graph, str):
            graph = json.dumps([list(images) for images in graph], default=operator.index)
        made = _native.parse_graph(graph, None)
        group = read_group(relators, len(json.loads(graph)))
        if group.relators:
            if not _native.counts(made)[1]:
                raise ValueError("a subgroup of a presented group must have finite index")
            made = _native.parse_graph(graph, group.native_relators)
        warn(group.notes)
        return wrap(group, made, cls)

    @property
    def rank(self) -> int:
        """The number of words in the canonical form."""
        return _native.counts(self._graph)[0]

    @property
    def index(self) -> int | None:
        """None if it is infinite."""
        return _native.counts(self._graph)[1] or None

    @property
    def is_normal(self) -> bool:
        return _native.counts(self._graph)[3]

    @property
    def ambient_rank(self) -> int:
        """The number of generators of the whole group."""
        return self._group.rank

    @property
    def relators(self) -> str | None:
        """Those of the whole group, in a, b, ...; None if it is free."""
        return self._group.relators or None

    @property
    def canonical(self) -> str:
        """A basis in a, b, ..., which is the same text for equal subgroups."""
        return _native.canonical_text(self._graph)

    @property
    def graph(self) -> list[list[Any]]:
        """For each generator, the image of each vertex or None. Permutations, for finite index."""
        images: list[list[Any]] = json.loads(_native.graph_text(self._graph))
        return images

    @property
    def is_primitive(self) -> bool:
        """Whether H, of finite index, is a maximal subgroup."""
        return self._invariant("is_primitive") == "1"

    @overload
    def homology(self, *, modulus: None = None, filled: WordList | None = None) -> list[int]: ...
    @overload
    def homology(self, *, modulus: int, filled: WordList | None = None) -> int: ...
    def homology(self, *, modulus: int | None = None, filled: WordList | None = None) -> Any:
        """H made abelian: [2, 6, 0] is Z/2 + Z/6 + Z.

        modulus  a prime p: the dimension of H_1(H; F_p) instead
        filled   words: around each cycle of each on the cosets, the loop is killed first. For a
                 meridian that gives the branched cover
        """
        if modulus is not None and not 2 <= operator.index(modulus) < 2**63:
            raise ValueError(f"the modulus must be a prime below 2^63, not {modulus}")
        words = None if filled is None else self._group.words(gather(filled))
        if self.index is None and words is None:
            if modulus is None:
                return [0] * self.rank
            Subgroup("a", 1).homology(modulus=modulus)  # refuses what is no prime
            return self.rank
        text = _native.homology_text(self._graph, self._group.native_relators, words, modulus)
        return integers(text) if modulus is None else int(text)

    def betti(self) -> int:
        """The number of zeros in homology(), which is far cheaper to find."""
        return self.rank if self.index is None else int(self._invariant("betti_number"))

    def orbits(self, words: WordList) -> list[int]:
        """The descending sizes of the orbits on the cosets of the subgroup that the words generate.

        For a meridian and a longitude there is one for each cusp of the cover.
        """
        return integers(_native.orbits_text(self._graph, self._group.words(gather(words))))

    def passport(self) -> list[list[int]]:
        """The cycle type of each generator on the cosets, then that of their product."""
        cycle_types: list[list[int]] = json.loads(self._invariant("passport"))
        return cycle_types

    def genus(self) -> int:
        """Of the branched cover of the sphere with that passport."""
        return int(self._invariant("genus"))

    def monodromy_order(self) -> int:
        """The order of the group that acts on the cosets."""
        return integer(self._invariant("monodromy_order"))

    def cover_type(self) -> str:
        """One of "cyclic", "regular" and "irregular", as in SnapPy."""
        return self._invariant("cover_type")

    def core(self, *, max_cosets: int | None = None) -> Subgroup:
        """The largest normal subgroup inside H."""
        return wrap(self._group, _native.core(self._graph, _limit(max_cosets)))

    def normalizer(self) -> Subgroup:
        return wrap(self._group, _native.normalizer(self._graph))

    def is_conjugate(self, other: Subgroup) -> bool:
        if not isinstance(other, Subgroup):
            raise TypeError(f"expected a Subgroup, not {type(other).__name__}")
        return _native.conjugate(self._graph, other._graph)

    def _invariant(self, name: str) -> str:
        return _native.invariant_text(self._graph, self._group.native_relators, name)

    def __contains__(self, word: object) -> bool:
        if isinstance(word, Integral):
            raise TypeError("expected a word, not an integer: [1] is the first generator")
        words = self._group.words(gather([word]))
        count = _native.words_shape(words)[1]
        if count > 1:
            raise ValueError(f"expected one word, not {count}; for a subgroup, use <=")
        return count == 0 or _native.member(self._graph, words)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Subgroup):
            return NotImplemented
        return (
            self.ambient_rank == other.ambient_rank
            and _native.contains(self._graph, other._graph)
            and _native.contains(other._graph, self._graph)
        )

    def __hash__(self) -> int:
        return hash(_native.graph_text(self._graph))

    def __le__(self, other: Subgroup) -> bool:
        if not isinstance(other, Subgroup):
            return NotImplemented
        return _native.contains(other._graph, self._graph)

    def __lt__(self, other: Subgroup) -> bool:
        if not isinstance(other, Subgroup):
            return NotImplemented
        return self <= other and not other <= self

    def __and__(self, other: Subgroup) -> Subgroup:
        if not isinstance(other, Subgroup):
            return NotImplemented
        return wrap(_common_group(self, other), _native.intersect(self._graph, other._graph))

    def __or__(self, other: Subgroup) -> Subgroup:
        if not isinstance(other, Subgroup):
            return NotImplemented
        return wrap(_common_group(self, other), _native.join(self._graph, other._graph))

    def __setattr__(self, name: str, value: object) -> NoReturn:
        raise AttributeError("a Subgroup cannot be changed")

    def __delattr__(self, name: str) -> NoReturn:
        raise AttributeError("a Subgroup cannot be changed")

    def __reduce__(self) -> tuple[Any, ...]:
        return unpickle, (self._group, _native.graph_text(self._graph), type(self))

    def __repr__(self) -> str:
        rank, index, vertices, _ = _native.counts(self._graph)
        if vertices > LONGEST_REPR:
            return f"<Subgroup of rank {rank} and index {index or 'infinite'}>"
        relators = f", relators={self.relators!r}" if self.relators else ""
        return f"Subgroup({self.canonical!r}, rank={self.ambient_rank}{relators})"

    def _repr_svg_(self) -> str | None:
        """The graph for a notebook, unless it is too large to make out."""
        rank, _, vertices, _ = _native.counts(self._graph)
        return _picture.draw(self.graph) if vertices + rank - 1 <= _picture.MAX_EDGES else None


def wrap(group: Group, graph: _native.Graph, kind: type[Subgroup] = Subgroup) -> Subgroup:
    h = object.__new__(kind)
    object.__setattr__(h, "_group", group)
    object.__setattr__(h, "_graph", graph)
    return h


def unpickle(group: Group, graph: str, kind: type[Subgroup]) -> Subgroup:
    """Saved pickles name this function and Group, so neither may move."""
    return wrap(group, _native.parse_graph(graph, None), kind)


def _widen(group: Group, words: Gathered) -> Group:
    """The group with all the generators that the words use, unless it has declared its own."""
    needed = rank_needed(words)
    if not isinstance(words, str):
        needed = max(needed, len(_foreign.shared_names(words)))
    if needed <= group.rank:
        return group
    try:
        return Group(group.source[0], needed, None)
    except ValueError:
        return group


def _common_group(h: Subgroup, k: Subgroup) -> Group:
    if not h.relators or not k.relators:
        return k._group if h.relators else h._group
    if set(h.relators.split(",")) != set(k.relators.split(",")):
        raise ValueError("these are subgroups of groups with different relators")
    return h._group


def _limit(max_cosets: int | None) -> int:
    if max_cosets is not None and max_cosets < 1:
        raise ValueError(f"max_cosets must be at least 1, not {max_cosets}")
    return max_cosets or 0


def integer(digits: str) -> int:
    """int() alone refuses more than 4300 digits."""
    return int(digits) if len(digits) < 600 else int(Decimal(digits))


def integers(text: str) -> list[int]:
    """Those of a list in JSON."""
    return [integer(n) for n in text[1:-1].split(",") if n]
