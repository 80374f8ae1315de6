"""Finding and running the `stallings` command.

Its progress is read from a terminal of our own, and drawn again on Python's streams, which in a
notebook are no file that the command could write to.
"""

from __future__ import annotations

import contextlib
import errno
import os
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import IO, Any, NamedTuple

from ._group import warn

BUNDLED = Path(__file__).resolve().parent.parent / "stallings_programs/bin"
STANDING = re.compile(r"(resuming )?job \d+(:|,| is queued| is done)")
PLACE = re.compile(r"^standard input(?::|, line )(\d+)")
NOTE = re.compile(r"(.*: )?(reading|note|ignoring)\b")


class Outcome(NamedTuple):
    printed: bytes
    failure: str | None  # the message, if the work did not finish
    job: int | None  # the last that the command named


class Bar:
    """One line of progress, in a terminal or a notebook."""

    def __init__(self, wanted: bool | None) -> None:
        in_notebook = type(sys.stdout).__module__.startswith(("ipykernel", "google.colab"))
        self.stream = sys.stdout if in_notebook else sys.stderr
        if wanted is None:
            wanted = in_notebook or (self.stream is not None and self.stream.isatty())
        self.is_shown = wanted
        self.width = 0

    def show(self, text: str) -> None:
        if self.is_shown and (text or self.width):
            self.stream.write(f"\r{text:{self.width}}" + ("" if text else "\r"))
            self.stream.flush()
            self.width = len(text)


def program() -> str:
    found = shutil.which("stallings", path=BUNDLED) or shutil.which("stallings")
    if not found:
        raise FileNotFoundError(
            "jobs need the program `stallings`, which is not on PATH. Either pip install the wheel"
            " that `make wheel` builds, which carries it, or in a checkout run"
            " `make install PREFIX=$HOME/.local`. subgroups() and quotients() work without it"
        )
    return found


def _pieces(descriptor: int) -> Iterator[str]:
    """Each line, and each drawing of the bar, which ends in \\033[K."""
    rest = b""
    while True:
        try:
            more = os.read(descriptor, 1 << 16)
        except OSError as error:
            if error.errno != errno.EIO:  # how a terminal ends
                raise
            more = b""
        *pieces, rest = re.split(rb"(?<=\n)|(?<=\033\[K)", rest + (more or b"\n"))
        yield from (piece.decode(errors="replace").strip("\r\n") for piece in pieces)
        if not more:
            return


def _channel(bar: Bar) -> tuple[int, int]:
    if bar.is_shown:
        with contextlib.suppress(OSError):
            return os.openpty()
    return os.pipe()


def _follow(descriptor: int, bar: Bar, said: list[str]) -> None:
    for piece in _pieces(descriptor):
        if piece.endswith("\033[K"):
            bar.show(piece.removesuffix("\033[K"))
        elif piece:
            said.append(piece.removeprefix("stallings: "))
            if re.match(r"job \d+: ", said[-1]):  # where there is no terminal to be had
                bar.show(said[-1])


def _wait_for(
    command: list[str], given: Any, printed: IO[bytes], bar: Bar
) -> tuple[int, list[str]]:
    """The exit status, and the lines of stderr. Nothing is left running, whatever is raised."""
    said: list[str] = []
    ours, theirs = _channel(bar)
    try:
        try:
            child = subprocess.Popen(
                command,
                stdin=given or subprocess.DEVNULL,
                stdout=printed,
                stderr=theirs,
                env={**os.environ, "TERM": "xterm"},
            )
        finally:
            os.close(theirs)
        try:
            _follow(ours, bar, said)
            return child.wait(), said
        except BaseException:
            child.terminate()
            _follow(ours, bar, said)
            child.wait()
            raise
    finally:
        os.close(ours)


def call(command: list[str], given: IO[bytes] | None, names: list[str], bar: Bar) -> Outcome:
    """Runs a command whose input, if given, has a group of each name to a line.

    Notes become warnings, and bad input a ValueError.
    """
    with tempfile.TemporaryFile() as printed:
        status, said = _wait_for(command, given, printed, bar)
        printed.seek(0)
        output = printed.read()
    bar.show("")
    jobs = re.findall(r"^(?:resuming )?job (\d+)", "\n".join(said), re.MULTILINE)
    said = [
        PLACE.sub(lambda place: f"group {names[int(place[1]) - 1]}", line) if names else line
        for line in said
        if not STANDING.match(line)
    ]
    notes = [line for line in said if status == 0 or (NOTE.match(line) and line is not said[-1])]
    message = "\n".join(line for line in said if line not in notes)
    if status == 2:
        raise ValueError("\n".join(said))
    warn(notes)
    if status < 0:
        return Outcome(b"", f"stallings was killed by signal {-status}", None)
    failure = (message or f"stallings exited with status {status}") if status else None
    return Outcome(output, failure, int(jobs[-1]) if jobs else None)
