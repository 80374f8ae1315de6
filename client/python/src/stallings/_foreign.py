"""The groups and words of SnapPy, Regina and SymPy as text. None of those is ever imported."""

from __future__ import annotations

import operator
import re
import string
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple


class Word(NamedTuple):
    syllables: list[tuple[int, int]]  # generators from 0, each with its exponent
    names: tuple[str, ...] = ()  # of the generators of its own free group, if it has one


def letters(rank: int) -> list[str]:
    """The generators' names in a canonical form."""
    return [f"x{g + 1}" if rank > 26 else chr(ord("a") + g) for g in range(rank)]


def is_word(value: Any) -> bool:
    """Whether it is one word of SymPy or Regina, or a sequence of signed generators from 1."""
    if hasattr(value, "array_form") or hasattr(value, "terms"):
        return True
    return (
        isinstance(value, Sequence)
        and not isinstance(value, (str, bytes))
        and len(value) > 0
        and hasattr(value[0], "__index__")
    )


def read_word(word: Any) -> Word:
    if hasattr(word, "array_form"):
        symbols = word.group.symbols
        syllables = [(symbols.index(name), int(power)) for name, power in word.array_form]
        return Word(syllables, tuple(map(str, symbols)))
    if hasattr(word, "terms"):
        return Word([(term.generator, term.exponent) for term in word.terms()])
    if isinstance(word, (str, bytes)) or not isinstance(word, Iterable):
        raise TypeError(f"expected a word as signed integers, not {type(word).__name__}")
    signed = [operator.index(x) for x in word]
    if 0 in signed:
        raise ValueError("0 is no generator: they count from 1, and -1 is the inverse of 1")
    return Word([(abs(x) - 1, 1 if x > 0 else -1) for x in signed])


def rank_needed(words: list[Word]) -> int:
    return 1 + max((g for word in words for g, _ in word.syllables), default=0)


def shared_names(words: list[Word]) -> list[str]:
    """The generators of the words' own free groups, in order."""
    groups = dict.fromkeys(word.names for word in words)
    return list(dict.fromkeys(name for names in groups for name in names))


def renumber(word: Word, places: dict[str, int]) -> Word:
    """The word with each of its named generators at its place."""
    if not word.names:
        return word
    for g, _ in word.syllables:
        if word.names[g] not in places:
            raise ValueError(f"{word.names[g]} is not among the generators {', '.join(places)}")
    return Word([(places[word.names[g]], n) for g, n in word.syllables])


def readable(names: list[str]) -> list[str]:
    """The names if a presentation can declare them, else letters."""
    is_plain = all(name.isascii() and name.isidentifier() and name[0] != "_" for name in names)
    return names if is_plain else letters(len(names))


def spell(words: list[Word], names: list[str]) -> str:
    if rank_needed(words) > len(names):
        raise ValueError(f"generator {rank_needed(words)} is outside rank {len(names)}")
    return ", ".join("*".join(f"{names[g]}^{n}" for g, n in w.syllables) or "1" for w in words)


def presentation(names: list[str], relators: list[Word]) -> str:
    return f"<{', '.join(names)} | {spell(relators, names)}>" if names else "<a | a>"


def note_on(group: Any) -> str:
    """What could surprise in the reading of a manifold, or ""."""
    if hasattr(group, "countFilledCusps") and group.countFilledCusps():
        return (
            "reading the manifold without its Dehn fillings, as Regina's group() does;"
            " for the filled one, give T.fundamentalGroupFilled()"
        )
    return ""


def name_of(group: Any) -> str | None:
    """A manifold's name, with its fillings if it has any."""
    if hasattr(group, "fundamental_group"):
        return re.sub(r"^([^()]*)(\(0,0\))+$", r"\1", repr(group))
    for method in ("label", "name"):  # Regina's packets, and its SnapPeaTriangulation
        if hasattr(group, "fundamentalGroup") and hasattr(group, method):
            return str(getattr(group, method)()) or None
    return None


def group_text(group: Any) -> str | None:
    """The presentation of a group or a manifold, or None if it is neither."""
    if hasattr(group, "fundamental_group"):
        group = group.fundamental_group()
    elif hasattr(group, "fundamentalGroup"):
        group = group.fundamentalGroup()
    if hasattr(group, "num_generators"):  # SnapPy
        names = group.generators()
        if names and string.ascii_lowercase.startswith("".join(names)):  # it spells as we do
            return f"<{', '.join(names)} | {', '.join(filter(None, group.relators()))}>"
        names, relators = letters(len(names)), group.relators(as_int_list=True)
    elif hasattr(group, "countGenerators"):  # Regina
        names, relators = letters(group.countGenerators()), group.relations()
    elif hasattr(group, "is_FpGroup") or hasattr(group, "is_FreeGroup"):  # SymPy
        if not hasattr(group, "relators"):
            return None
        names, relators = readable([str(g) for g in group.generators]), group.relators
    else:
        return None
    return presentation(names, [read_word(relator) for relator in relators])
