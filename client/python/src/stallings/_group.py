"""A group as it was read, and reading words in its generators."""

from __future__ import annotations

import functools
import operator
import warnings
from collections.abc import Iterable, Iterator, Sequence, Set
from typing import Any, Union

from . import _foreign, _native

MAX_RANK = 1024

# Text, or a list of words that are each text, signed generators from 1, or SymPy's or Regina's.
WordList = Union[str, Iterable[Any]]


class ReadingNote(UserWarning):
    """A text was read in a way that could surprise its author."""


class Group:
    """A presentation. It never changes, and is pickled as the text that it was read from."""

    def __init__(self, text: str, rank: int, alphabet: str | None) -> None:
        self.source = text, rank, alphabet
        self.presentation, self.notes = _native.parse_presentation(text, rank, alphabet)
        self.rank = _native.words_shape(self.presentation)[0]
        spelled = _native.words_text(self.presentation).split(",")
        self.relators = ",".join(word for word in spelled if word != "1")
        self.native_relators = self.presentation if self.relators else None

    def __reduce__(self) -> tuple[Any, ...]:
        return Group, self.source

    def warn(self) -> None:
        """Gives the notes to whoever called the caller."""
        for note in self.notes.splitlines():
            warnings.warn(note, ReadingNote, stacklevel=3)

    def words(self, words: str | list[_foreign.Syllables]) -> _native.Words:
        if isinstance(words, str):
            return _native.parse_words(self.presentation, words)
        text = _foreign.spell(words, _foreign.letters(self.rank))
        return _native.parse_words(free_group(self.rank).presentation, text)


@functools.cache
def free_group(rank: int) -> Group:
    return Group("1", rank, None)


def gather(words: WordList) -> str | list[_foreign.Syllables]:
    """A list of words in one of the two forms that a Group reads."""
    if isinstance(words, str):
        return words
    if isinstance(words, bytes):
        raise TypeError("expected words as text, not bytes")
    items = [words] if _foreign.is_word(words) else list(words)
    if items and all(isinstance(item, str) for item in items):
        return ", ".join(str(item).strip() or "1" for item in items)
    return [_foreign.syllables(item) for item in items]


def rank_needed(words: str | list[_foreign.Syllables]) -> int:
    """The highest generator used, or 0 if that cannot be told."""
    if not isinstance(words, str):
        return _foreign.rank_needed(words)
    try:
        return _native.words_shape(_native.parse_words(None, words))[0]
    except ValueError:
        return 0


def check_rank(rank: int) -> int:
    rank = operator.index(rank)
    if not 1 <= rank <= MAX_RANK:
        raise ValueError(f"rank must be from 1 to the limit of {MAX_RANK}, not {rank}")
    return rank


def read_group(given: Any, rank: int | None, alphabet: str | None = None) -> Group:
    """Reads a presentation, a list of relators or another program's group. None is no relators."""
    known = 0 if rank is None else check_rank(rank)
    text = "" if given is None else _foreign.group_text(given)
    if text is None and not isinstance(given, (Sequence, Set, Iterator)):
        raise TypeError(
            "expected a presentation as text, a list of relators, or a group of SnapPy, Regina or"
            f" SymPy, not {type(given).__name__}"
        )
    relators = gather(given) if text is None else text
    if relators and not isinstance(relators, str):
        names = _foreign.letters(check_rank(known or rank_needed(relators)))
        if alphabet is not None:
            names = [name.strip() for name in alphabet.split(",")]
        relators = _foreign.presentation(names, relators)
    if isinstance(relators, str) and relators.strip():
        return Group(relators, known, alphabet)
    return free_group(known or 2) if alphabet is None else Group("1", known, alphabet)
