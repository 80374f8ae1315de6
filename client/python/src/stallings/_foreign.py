"""The groups and words of SnapPy, Regina and SymPy as text. None of those is ever imported."""

from __future__ import annotations

import operator
from collections.abc import Iterable, Sequence
from typing import Any

# Generators from 0, each with its exponent.
Syllables = list[tuple[int, int]]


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


def syllables(word: Any) -> Syllables:
    if hasattr(word, "array_form"):
        return [(word.group.symbols.index(name), int(power)) for name, power in word.array_form]
    if hasattr(word, "terms"):
        return [(term.generator, term.exponent) for term in word.terms()]
    if isinstance(word, (str, bytes)) or not isinstance(word, Iterable):
        raise TypeError(f"expected a word as signed integers, not {type(word).__name__}")
    signed = [operator.index(x) for x in word]
    if 0 in signed:
        raise ValueError("0 is no generator: they count from 1, and -1 is the inverse of 1")
    return [(abs(x) - 1, 1 if x > 0 else -1) for x in signed]


def rank_needed(words: list[Syllables]) -> int:
    return 1 + max((g for word in words for g, _ in word), default=0)


def spell(words: list[Syllables], names: list[str]) -> str:
    if rank_needed(words) > len(names):
        raise ValueError(f"generator {rank_needed(words)} is outside rank {len(names)}")
    return ", ".join("*".join(f"{names[g]}^{n}" for g, n in word) or "1" for word in words)


def presentation(names: list[str], relators: list[Syllables]) -> str:
    return f"<{', '.join(names)} | {spell(relators, names)}>" if names else "<a | a>"


def group_text(group: Any) -> str | None:
    """The presentation of a group or a manifold, or None if it is neither."""
    if hasattr(group, "fundamental_group"):
        group = group.fundamental_group()
    elif hasattr(group, "fundamentalGroup"):
        group = group.fundamentalGroup()
    if hasattr(group, "num_generators"):  # SnapPy
        names, relators = letters(group.num_generators()), group.relators(as_int_list=True)
    elif hasattr(group, "countGenerators"):  # Regina
        names, relators = letters(group.countGenerators()), group.relations()
    elif hasattr(group, "is_FpGroup") or hasattr(group, "is_FreeGroup"):  # SymPy
        if not hasattr(group, "relators"):
            return None
        names, relators = [str(g) for g in group.generators], group.relators
        if not all(name.isascii() and name.isidentifier() and name[0] != "_" for name in names):
            names = letters(len(names))
    else:
        return None
    return presentation(names, [syllables(relator) for relator in relators])
