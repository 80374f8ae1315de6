"""A group as it was read, and reading words in its generators."""

from __future__ import annotations

import contextlib
import functools
import inspect
import operator
import re
import warnings
from collections.abc import Iterable, Iterator, Sequence, Set
from typing import Any, Union

from . import _foreign, _native
from ._foreign import Word

MAX_RANK = 1024

# Text, or a list of words that are each text, signed generators from 1, or SymPy's or Regina's.
WordList = Union[str, Iterable[Any]]
Gathered = Union[str, list[Word]]


class ReadingNote(UserWarning):
    """A text was read in a way that could surprise its author."""


class Group:
    """A presentation. It never changes, and is pickled as the text that it was read from.

    With `takes_letters`, text that is not in its generators' names is read in a, b, ...
    """

    def __init__(
        self, text: str, rank: int, alphabet: str | None, takes_letters: bool = False
    ) -> None:
        self.source = text, rank, alphabet, takes_letters
        self.takes_letters = takes_letters
        self.presentation, notes, names = _native.parse_presentation(text, rank, alphabet)
        self.notes = notes.splitlines()
        self.rank = _native.words_shape(self.presentation)[0]
        self.names = names.split(",") if names else _foreign.letters(self.rank)
        spelled = _native.words_text(self.presentation).split(",")
        self.relators = ",".join(word for word in spelled if word != "1")
        self.native_relators = self.presentation if self.relators else None

    def __reduce__(self) -> tuple[Any, ...]:
        return Group, self.source

    def words(self, words: Gathered) -> _native.Words:
        plain = free_group(self.rank)
        if not isinstance(words, str):
            return _native.parse_words(plain.presentation, self._spell(words, plain.names))
        try:
            return _native.parse_words(self.presentation, words)
        except ValueError:
            if self.takes_letters:
                with contextlib.suppress(ValueError):
                    return plain.words(words)
            raise

    def text(self, words: Gathered) -> str:
        """The words as an option takes them, in the group's own names."""
        if isinstance(words, str):
            if not self.takes_letters:
                return words
            spelled = _native.words_text(self.words(words))
            named = dict(zip(_foreign.letters(self.rank), self.names))
            return re.sub(r"[xX]\d+|[a-zA-Z]", lambda x: _power(named, x[0]), spelled)
        return self._spell(words, self.names)

    def _spell(self, words: list[Word], names: list[str]) -> str:
        places = {own: self._places(own) for own in {word.names for word in words}}
        return _foreign.spell([_foreign.renumber(w, places[w.names]) for w in words], names)

    def _places(self, names: tuple[str, ...]) -> dict[str, int]:
        """Which generator each name is: by name where the names are the group's, else in order."""
        own = {name: g for g, name in enumerate(self.names)}
        if self.names == _foreign.letters(self.rank):
            places = places_in_text(names)
            if places and max(places.values()) < max(self.rank, len(names)):
                return places
        elif not own.keys().isdisjoint(names):
            return own
        elif names:
            warn([f"reading {', '.join(names)} as {', '.join(self.names[: len(names)])}"])
        return {name: g for g, name in enumerate(names)}


def _power(names: dict[str, str], letter: str) -> str:
    return f" {names[letter.lower()]}^{1 if letter.islower() else -1} "


def warn(notes: Iterable[str], category: type[Warning] = ReadingNote) -> None:
    """Gives the notes to whoever called the package."""
    level, frame = 1, inspect.currentframe()
    while frame and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    for note in notes:
        warnings.warn(note, category, stacklevel=level)


@functools.lru_cache(maxsize=64)
def places_in_text(names: tuple[str, ...]) -> dict[str, int]:
    """The generators that text reads these names as, if it reads each as one of its own."""
    try:
        words = _native.parse_words(None, ", ".join(names))
    except ValueError:
        return {}
    place = {name: g for g, name in enumerate(_foreign.letters(_native.words_shape(words)[0]))}
    spelled = _native.words_text(words).split(",")
    if not len(names) == len(spelled) == len(place.keys() & spelled):
        return {}
    return {name: place[letter] for name, letter in zip(names, spelled)}


@functools.cache
def free_group(rank: int) -> Group:
    return Group("1", rank, None)


def gather(words: WordList) -> Gathered:
    """A list of words in one of the two forms that a Group reads."""
    if isinstance(words, str):
        return words
    if isinstance(words, bytes):
        raise TypeError("expected words as text, not bytes")
    items = [words] if _foreign.is_word(words) else list(words)
    if items and all(isinstance(item, str) for item in items):
        return ", ".join(str(item).strip() or "1" for item in items)
    return [_foreign.read_word(item) for item in items]


def rank_needed(words: Gathered) -> int:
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


def free_group_of(words: Gathered, rank: int | None) -> Group | None:
    """The free group that SymPy's words are in, or None for other words.

    A word means what its text means, so x comes before y whatever their order in SymPy.
    """
    names = [] if isinstance(words, str) else _foreign.shared_names(words)
    if not names or (rank is not None and rank != len(names)):
        return None
    places = places_in_text(tuple(names))
    if sorted(places.values()) == list(range(len(names))):
        ordered = sorted(names, key=places.__getitem__)
        if ordered != names:
            warn([f"reading the generators in the order {', '.join(ordered)}, as text does;"
                  " relators=F would keep the order of SymPy's group F"])  # fmt: skip
        return free_group(len(names))
    return Group(_foreign.presentation(_foreign.readable(names), []), 0, None, True)


def _relators_text(relators: list[Word], rank: int, alphabet: str | None) -> str:
    own = _foreign.shared_names(relators)
    if alphabet is not None:
        names = [name.strip() for name in alphabet.split(",")]
        own = names if set(own) & set(names) else own
    elif own and rank in (0, len(own)):
        names = _foreign.readable(own)
    else:
        names = _foreign.letters(check_rank(rank or rank_needed(relators)))
    places = {name: g for g, name in enumerate(own)}
    return _foreign.presentation(names, [_foreign.renumber(word, places) for word in relators])


def group_text(given: Any, rank: int = 0, alphabet: str | None = None) -> str:
    """A presentation, a list of relators or another program's group as text, perhaps empty."""
    text = given if isinstance(given, str) else _foreign.group_text(given)
    if text is not None:
        note = _foreign.note_on(given)
        if note:
            warn([note])
        return text
    if not isinstance(given, (Sequence, Set, Iterator)):
        raise TypeError(
            "expected a presentation as text, a list of relators, or a group of SnapPy, Regina or"
            f" SymPy, not {type(given).__name__}"
        )
    relators = gather(given)
    if isinstance(relators, str):
        return relators
    return _relators_text(relators, rank, alphabet) if relators else ""


def read_group(given: Any, rank: int | None, alphabet: str | None = None) -> Group:
    """Reads what group_text takes. None is no relators."""
    known = 0 if rank is None else check_rank(rank)
    if isinstance(given, Iterator):
        given = list(given)
    text = "" if given is None else group_text(given, known, alphabet)
    if text.strip():
        words = given if isinstance(given, (Sequence, Set)) and text is not given else []
        return Group(text, known, alphabet, any(hasattr(word, "array_form") for word in words))
    return free_group(known or 2) if alphabet is None else Group("1", known, alphabet)
