"""The subgroups of finite index of a group, one at a time."""

from __future__ import annotations

import json
import os
from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any

from . import _native
from ._group import WordList, gather, read_group, warn
from ._subgroup import Subgroup, wrap


def subgroups(
    group: Any,
    max_index: int | None = None,
    *,
    up_to_conjugacy: bool = False,
    normal: bool = False,
    containing: WordList | None = None,
    excluding: WordList | None = None,
    passport: str | Sequence[Sequence[int] | None] | None = None,
    min_index: int = 1,
    rank: int | None = None,
    alphabet: str | None = None,
    num_threads: int = 1,
) -> Iterator[Subgroup]:
    """Each subgroup of index up to max_index once, found as it is asked for, in no promised order.

    group            a presentation as text, a list of relators, a group of SnapPy, Regina or
                     SymPy, or a manifold of the first two
    max_index        up to 255, or 20,000 for normal subgroups; a passport may stand in for it
    up_to_conjugacy  only the representative of each class
    normal           only normal subgroups
    containing       words that H holds; up to conjugacy, that some conjugate does
    excluding        words of which H holds no conjugate
    passport         the cycle type of each generator and of their product, None for any
    rank, alphabet   the number of generators, or their names, where the group does not say
    num_threads      0 is one for each processor
    """
    if max_index is None and passport is None:
        raise TypeError("subgroups() needs max_index, or a passport")
    if max_index == 0:
        raise ValueError("max_index must be at least 1, not 0")
    if passport is not None and not isinstance(passport, str):
        passport = json.dumps(passport, default=int)
    ambient = read_group(group, rank, alphabet)
    search = _native.search_start(
        ambient.presentation,
        min_index,
        max_index or 0,
        up_to_conjugacy,
        normal,
        None if containing is None else ambient.words(gather(containing)),
        None if excluding is None else ambient.words(gather(excluding)),
        passport,
        num_threads or len(os.sched_getaffinity(0)),
    )
    warn(ambient.notes)
    # A generator would end at Ctrl-C, and then look as if it had given them all.
    return map(partial(wrap, ambient), iter(partial(_native.search_next, search), None))
