"""Python's values as the texts that options take."""

from __future__ import annotations

import json
import operator
from collections.abc import Iterable, Mapping
from typing import Any

from . import _foreign
from ._group import MAX_RANK, Group, gather, rank_needed


def words_text(words: Any, group: Group | None) -> str:
    """A list of words in the group's names. Among many groups, it is in its own or in letters."""
    given = gather(words)
    if group:
        return group.text(given)
    if isinstance(given, str):
        return given
    own = _foreign.shared_names(given)
    places = {name: g for g, name in enumerate(own)}
    names = own or _foreign.letters(min(rank_needed(given), MAX_RANK))
    return _foreign.spell([_foreign.renumber(word, places) for word in given], names)


def _cycle_type(lengths: Any) -> str:
    if not isinstance(lengths, Iterable) or isinstance(lengths, str):
        return str(lengths)
    return ".".join(str(n) for n in map(operator.index, lengths) if n != 1) or "1"


def option_text(name: str, value: Any, group: Group | None = None) -> str | None:
    """None if the option is as good as left out."""
    if name in ("containing", "excluding"):
        return words_text(value, group).strip() or None
    if isinstance(value, str):
        return value
    if name == "passport":
        return json.dumps(value, default=int)
    if name == "cycles" and isinstance(value, Mapping):
        pairs = [f"{words_text([w], group)}={_cycle_type(t)}" for w, t in value.items()]
        return "; ".join(pairs) or None
    if name == "up_to":
        return "; ".join(w if isinstance(w, str) else words_text(w, group) for w in value) or None
    if isinstance(value, Iterable):
        between = {"onto": "; ", "cycles": "; ", "shard": "/"}.get(name, ",")
        return between.join(map(str, value))
    return str(value)
