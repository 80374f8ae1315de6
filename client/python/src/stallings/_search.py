"""The subgroups of finite index of a group, or its finite quotients, one at a time."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import partial
from typing import Any, Union

from . import _native
from ._group import Group, WordList, gather, read_group, warn
from ._options import option_text
from ._quotient import Quotient
from ._subgroup import Subgroup, wrap

Passport = Union[str, Sequence[Union[Sequence[int], None]]]
Cycles = Union[str, Mapping[Any, Any]]
Automorphisms = Union[str, Iterable[WordList]]

MOST_COSETS_UNDER_CONDITIONS = 65_000


def _options(group: Group, texts: dict[str, Any], **numbers: Any) -> dict[str, Any]:
    """The columns of a job."""
    relators, _, alphabet, _ = group.source
    options = {name: option_text(name, v, group) for name, v in texts.items() if v is not None}
    return dict(options, relators=relators, alphabet=alphabet, ambient_rank=group.rank, **numbers)


def _search(of_quotients: bool, options: dict[str, Any], threads: int, group: Group | None) -> Any:
    """Notes are given only if there is a group of the caller's that they are about."""
    threads = threads or len(os.sched_getaffinity(0))
    search, notes = _native.search_start(of_quotients, options, threads)
    if group:
        warn(dict.fromkeys(group.notes + notes.splitlines()))
    # A generator would end at Ctrl-C, and then look as if it had given them all.
    return iter(partial(_native.search_next, search), None)


def _inside(
    h: Subgroup, texts: dict[str, Any], torsion_free: bool, numbers: dict[str, Any], threads: int
) -> Iterator[Subgroup]:
    if texts.pop("up_to") is not None:
        raise ValueError("up_to needs a whole group, not a Subgroup")
    containing = texts.pop("containing")
    if containing is not None and numbers["up_to_conjugacy"]:
        raise ValueError("inside a Subgroup, containing does not go with up_to_conjugacy")
    if numbers["max_index"] is None:
        raise TypeError("inside a Subgroup, subgroups() needs max_index")
    conditions = {}
    if torsion_free or any(text is not None for text in texts.values()):
        most = (h.index or 0) * numbers["max_index"]
        if not 0 < most <= MOST_COSETS_UNDER_CONDITIONS:
            limit = MOST_COSETS_UNDER_CONDITIONS
            raise ValueError(f"conditions need an index in the whole group from 1 to {limit}")
        conditions = _options(h._group, texts, torsion_free=torsion_free, max_index=most)
    inside, rank, relators = _native.open_inside(h._graph, h._group.native_relators, conditions)
    found = _search(False, {"relators": relators, "ambient_rank": rank, **numbers}, threads, None)
    lifted = filter(None, map(partial(_native.lift, inside), found))
    if containing is not None:
        held = _native.generate(h._group.words(gather(containing)), None, 0)
        lifted = filter(lambda k: _native.contains(k, held), lifted)
    return map(partial(wrap, h._group), lifted)


def subgroups(
    group: Any,
    max_index: int | None = None,
    *,
    up_to_conjugacy: bool = False,
    normal: bool = False,
    containing: WordList | None = None,
    excluding: WordList | None = None,
    passport: Passport | None = None,
    cycles: Cycles | None = None,
    torsion_free: bool = False,
    up_to: Automorphisms | None = None,
    min_index: int = 1,
    rank: int | None = None,
    alphabet: str | None = None,
    num_threads: int = 1,
) -> Iterator[Subgroup]:
    """Each subgroup of index up to max_index once, found as it is asked for, in no promised order.

    group            a presentation as text, a list of relators, a group of SnapPy, Regina or
                     SymPy, or a manifold of the first two; or a Subgroup, in which the index,
                     conjugacy and normality are then taken
    max_index        up to 255, or 20,000 for normal subgroups; a passport may stand in for it
    up_to_conjugacy  only the representative of each class
    normal           only normal subgroups
    containing       words that H holds; up to conjugacy, that some conjugate does
    excluding        words of which H holds no conjugate
    passport         the cycle type of each generator and of their product, None for any
    cycles           words' cycle types without fixed points: "abAB=2.2" or {"abAB": [2, 2]}
    torsion_free     only such subgroups, of a Coxeter or polygon group
    up_to            one class from each orbit under automorphisms: "A,B; b,a", "mirror", "sl2z"
    rank, alphabet   the number of generators, or their names, where the group does not say
    num_threads      0 is one for each processor
    """
    if max_index is None and passport is None:
        raise TypeError("subgroups() needs max_index, or a passport")
    if max_index == 0:
        raise ValueError("max_index must be at least 1, not 0")
    texts = dict(
        containing=containing, excluding=excluding, passport=passport, cycles=cycles, up_to=up_to
    )
    numbers = dict(
        min_index=min_index,
        max_index=max_index,
        up_to_conjugacy=bool(up_to_conjugacy),
        normal_only=bool(normal),
    )
    if isinstance(group, Subgroup):
        if rank is not None or alphabet is not None:
            raise TypeError("a Subgroup has its own rank and alphabet")
        return _inside(group, texts, bool(torsion_free), numbers, num_threads)
    ambient = read_group(group, rank, alphabet)
    options = _options(ambient, texts, torsion_free=bool(torsion_free), **numbers)
    return map(partial(wrap, ambient), _search(False, options, num_threads, ambient))


def quotients(
    group: Any,
    max_order: int | None = None,
    *,
    onto: str | Iterable[str] | None = None,
    simple: bool = False,
    min_order: int = 1,
    containing: WordList | None = None,
    excluding: WordList | None = None,
    passport: Passport | None = None,
    cycles: Cycles | None = None,
    torsion_free: bool = False,
    up_to: Automorphisms | None = None,
    rank: int | None = None,
    alphabet: str | None = None,
    num_threads: int = 1,
) -> Iterator[Quotient]:
    """Each kernel of a map onto a finite group once, found as it is asked for.

    max_order  up to 500,000, or 1,000,000 with `simple`; `onto` needs none
    onto       only these targets, as in "A5; PSL(2,101)" or ["A5", "(1,2,3),(2,3)(4,5,6,7)"]
    simple     only the non-abelian simple groups

    The other arguments are those of `subgroups`, and the conditions are on the kernel.
    """
    if max_order is None and onto is None:
        raise TypeError("quotients() needs max_order, or onto")
    if max_order == 0:
        raise ValueError("max_order must be at least 1, not 0")
    texts = dict(
        containing=containing, excluding=excluding, passport=passport, cycles=cycles, up_to=up_to
    )
    ambient = read_group(group, rank, alphabet)
    options = _options(
        ambient,
        {**texts, "onto": onto},
        min_order=min_order,
        max_order=max_order,
        simple=bool(simple),
        torsion_free=bool(torsion_free),
    )
    return map(partial(Quotient, ambient), _search(True, options, num_threads, ambient))
