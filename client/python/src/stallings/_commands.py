"""run, find and distinguish, which drive the commands of those names."""

from __future__ import annotations

import contextlib
import json
import math
import os
import re
import sqlite3
import tempfile
from collections.abc import Iterable, Iterator, Mapping
from typing import IO, Any, Union

from . import _foreign, _programs
from ._group import Group, group_text, read_group, warn
from ._job import Job, JobError
from ._options import option_text

Path = Union[str, "os.PathLike[str]"]
Groups = Union[Path, Mapping[Any, Any], Iterable[Any]]

LONGEST_ARGUMENT = 20_000  # characters; Linux takes 128 kB
GROUPS_BETWEEN_DRAWINGS = 250


def _is_given(cell: Any) -> bool:
    """False for None, and for the NaN and NA that pandas puts in empty cells."""
    is_nan = isinstance(cell, float) and math.isnan(cell)
    return not (cell is None or is_nan or type(cell).__name__ == "NAType")


def _record(name: Any, group: Any, options: dict[str, Any]) -> dict[str, Any]:
    """One line of a file of groups."""
    record = {} if name is None else {"name": str(name)}
    if not isinstance(group, Mapping):
        rank, alphabet = options.get("rank") or 0, options.get("alphabet")
        text = group_text(group, rank, alphabet and option_text("alphabet", alphabet))
        return {**record, "presentation": text or "1"}
    for key, cell in group.items():
        if key in ("presentation", "relators") and _is_given(cell):
            record[key] = group_text(cell)
        elif _is_given(cell):
            whole = isinstance(cell, float) and cell.is_integer()
            record[key] = option_text(key, int(cell) if whole else cell) or ""
    return record


def _named(groups: Any) -> Iterator[tuple[Any, Any]]:
    if hasattr(groups, "columns"):  # a frame
        return ((None, row) for row in groups.to_dict("records"))
    if isinstance(groups, Mapping) or hasattr(groups, "iloc"):
        return ((name, group) for name, group in groups.items())
    try:
        return ((_foreign.name_of(group), group) for group in groups)
    except TypeError:
        raise TypeError(
            "groups must be a path, a dict of names and groups, or an iterable of groups,"
            f" not {type(groups).__name__}"
        ) from None


def _write_groups(
    file: IO[bytes], groups: Groups, options: dict[str, Any], bar: _programs.Bar
) -> list[str]:
    """Gives what to call each group in a message."""
    names = []
    for line, (name, group) in enumerate(_named(groups), 1):
        names.append(str(line if name is None else name))
        try:
            record = _record(name, group, options)
        except (TypeError, ValueError) as error:
            kind = TypeError if isinstance(error, TypeError) else ValueError
            raise kind(f"group {names[-1]}: {error}") from error
        file.write(json.dumps(record).encode() + b"\n")
        if line % GROUPS_BETWEEN_DRAWINGS == 0:
            bar.show(f"{line} groups read")
    if not names:
        raise ValueError("there are no groups")
    file.seek(0)
    return names


def _path(path: Path) -> str:
    """One that the command cannot take for an option, or for its standard input."""
    name = os.fspath(path)
    return f"./{name}" if name.startswith("-") else name


def _flags(options: dict[str, Any], group: Group | None, files: contextlib.ExitStack) -> list[str]:
    flags = []
    for name, value in options.items():
        if name in ("format", "help"):
            raise TypeError(f"unexpected keyword argument '{name}'")
        flag = "--" + name.replace("_", "-")
        if value is None or type(value).__name__ in ("bool", "bool_"):
            flags += [flag] if value else []
            continue
        if isinstance(value, os.PathLike):
            text: str | None = f"@{os.fspath(value)}"
        else:
            text = option_text(name, value, group)
        if text and len(text) > LONGEST_ARGUMENT:
            file = files.enter_context(tempfile.NamedTemporaryFile())
            file.write(text.encode())
            file.flush()
            text = f"@{file.name}"
        flags += [] if text is None else [f"{flag}={text}"]
    return flags


def _read_relators(options: dict[str, Any]) -> Group | None:
    """Makes text of `relators`. Gives the group, if other options need its names."""
    given = options.get("relators")
    if given is None or isinstance(given, os.PathLike):
        return None
    rank, alphabet = options.get("rank"), options.get("alphabet")
    others = (options.get(name) for name in ("containing", "excluding", "cycles", "up_to"))
    if isinstance(given, str) and all(not v or isinstance(v, str) for v in others):
        return None
    group = read_group(given, rank, alphabet and option_text("alphabet", alphabet))
    options["relators"] = group.source[0]
    options["rank"] = group.rank
    return group


def _call(
    words: list[str], groups: Groups | None, db: Path, options: dict[str, Any]
) -> _programs.Outcome:
    """The groups' file follows the words."""
    command = [_programs.program(), *words]
    bar = _programs.Bar(options.pop("progress", None))
    with contextlib.ExitStack() as files:
        files.callback(bar.show, "")
        flags = _flags(options, _read_relators(options), files)
        given, names = None, []
        if isinstance(groups, (str, os.PathLike)):
            command.append(_path(groups))
        elif groups is not None:
            given = files.enter_context(tempfile.TemporaryFile())
            names = _write_groups(given, groups, options, bar)
            command.append("-")
        command += [*flags, f"--db={_path(db)}", "--format=json"]
        return _programs.call(command, given, names, bar)


def run(
    kind: str,
    *,
    groups: Groups | None = None,
    relators: Any = None,
    db: Path = "census.db",
    **options: Any,
) -> Job:
    """Runs a job, as `stallings run` does. After Ctrl-C the same call resumes it.

    kind      "index", "quotients", "words", "random", or "list" with file=PATH
    groups    a path, a dict of names and groups, a frame, or any iterable of groups
    relators  one group, in any form that `subgroups` takes
    options   the command's flags, with _ for -, as in max_index=6, up_to_conjugacy=True;
              and progress=True or False, to show the bar or not wherever the output goes

    Bad input is a ValueError, and a job that fails a JobError. If group_seconds has paused some
    groups, there is a warning, and the Job's state is "paused".
    """
    if not isinstance(kind, str) or kind.startswith("-"):
        raise ValueError(f"expected a kind of job, such as 'index', not {kind!r}")
    file = options.pop("file", None)
    words = ["run", kind] + ([] if file is None else [_path(file)])
    words += [] if groups is None else ["--groups"]
    outcome = _call(words, groups, db, {"relators": relators, **options})
    number = re.match(rb'{"id":(\d+)', outcome.printed)  # the rest can take long to decode
    job = Job(int(number[1]), db) if number else _job_if_there(outcome.job, db)
    if outcome.failure and job and job.state == "paused":
        warn([outcome.failure], RuntimeWarning)
    elif outcome.failure or not job:
        raise JobError(outcome.failure, job)
    return job


def _job_if_there(number: int | None, db: Path) -> Job | None:
    try:
        return Job(number, db) if number else None
    except (OSError, ValueError, sqlite3.Error):
        return None


def _rounds(command: str, groups: Groups, db: Path, options: dict[str, Any]) -> dict[str, Any]:
    if groups is None:
        raise TypeError(f"{command}() needs groups")
    outcome = _call([command], groups, db, options)
    if not outcome.printed:
        raise JobError(outcome.failure, _job_if_there(outcome.job, db))
    if outcome.failure:
        warn([outcome.failure], RuntimeWarning)
    answer: dict[str, Any] = json.loads(outcome.printed)
    return answer


def find(
    groups: Groups, where: str, max_index: int, *, db: Path = "census.db", **options: Any
) -> dict[str, Any]:
    """For each group, a subgroup for which the SQL expression holds: `stallings find`'s JSON.

    The arguments are as in `run`. Groups whose rounds did not finish give a warning, and are
    listed under "undecided".
    """
    return _rounds("find", groups, db, {"where": where, "max_index": max_index, **options})


def distinguish(
    groups: Groups, max_index: int, *, db: Path = "census.db", **options: Any
) -> dict[str, Any]:
    """Tells groups apart by their covers: `stallings distinguish`'s JSON. The rest is as `find`."""
    return _rounds("distinguish", groups, db, {"max_index": max_index, **options})
