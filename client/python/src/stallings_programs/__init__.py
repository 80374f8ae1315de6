"""The programs of stallings, laid out as under a prefix. Only `make wheel` packs this folder.

It is apart from the package `stallings` so that a command starts without importing that.
"""

import os
import signal
import sys

PREFIX = os.path.dirname(os.path.abspath(__file__))


def _become(name: str) -> None:
    for number in (signal.SIGPIPE, signal.SIGXFSZ):  # which Python ignores, and exec would keep so
        signal.signal(number, signal.SIG_DFL)
    os.execv(os.path.join(PREFIX, "bin", name), [name, *sys.argv[1:]])


def stallings() -> None:
    _become("stallings")


def stallingsd() -> None:
    _become("stallingsd")


def stallings_worker() -> None:
    _become("stallings-worker")
