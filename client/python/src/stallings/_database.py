"""A connection that has the SQL functions and tables, which are compiled into the module."""

from __future__ import annotations

import functools
import os
import sqlite3
import sys
from collections.abc import Callable
from typing import Any

from . import _native


class FunctionError(sqlite3.OperationalError, ValueError):
    """An SQL function refused its arguments."""


def _explained(method: Callable[..., Any]) -> Any:
    @functools.wraps(method)
    def call(cursor: sqlite3.Cursor, *args: Any, **keywords: Any) -> Any:
        try:
            return method(cursor, *args, **keywords)
        except sqlite3.OperationalError as error:
            if str(error).endswith("interrupted"):
                _native.raise_interruption()
            elif str(error).startswith("stallings_"):
                raise FunctionError(*error.args) from None
            raise

    return call


class Cursor(sqlite3.Cursor):
    execute = _explained(sqlite3.Cursor.execute)
    executemany = _explained(sqlite3.Cursor.executemany)
    executescript = _explained(sqlite3.Cursor.executescript)
    fetchone = _explained(sqlite3.Cursor.fetchone)
    fetchmany = _explained(sqlite3.Cursor.fetchmany)
    fetchall = _explained(sqlite3.Cursor.fetchall)
    __next__ = _explained(sqlite3.Cursor.__next__)


def _cursor(connection: sqlite3.Connection) -> sqlite3.Cursor:
    return sqlite3.Connection.cursor(connection, Cursor)


class Connection(sqlite3.Connection):
    def cursor(self, factory: Any = Cursor) -> Any:
        return super().cursor(factory)

    def execute(self, sql: str, parameters: Any = (), /) -> sqlite3.Cursor:
        return _cursor(self).execute(sql, parameters)

    def executemany(self, sql: str, parameters: Any, /) -> sqlite3.Cursor:
        return _cursor(self).executemany(sql, parameters)

    def executescript(self, script: str, /) -> sqlite3.Cursor:
        return _cursor(self).executescript(script)


@functools.cache
def _watch_connections() -> None:
    module = sys.modules.get("_sqlite3")
    _native.watch_connections(os.fsencode(getattr(module, "__file__", "")))


def _has_functions(connection: sqlite3.Connection) -> bool:
    try:
        sqlite3.Cursor(connection).execute("SELECT stallings_rank(NULL)").close()
    except sqlite3.DatabaseError as error:  # any other is the file's, and waits for a query
        return "no such function" not in str(error)
    return True


def _load_functions(connection: sqlite3.Connection) -> None:
    """For a Python that has SQLite built in, and hides its names."""
    if not hasattr(connection, "enable_load_extension"):
        connection.close()
        raise sqlite3.NotSupportedError(
            "this Python's sqlite3 neither loads extensions nor uses SQLite's shared library"
        )
    connection.enable_load_extension(True)
    connection.load_extension(_native.__file__)
    connection.enable_load_extension(False)


def connect(database: str | os.PathLike[str], **options: Any) -> sqlite3.Connection:
    """As sqlite3.connect, with stallings_homology, stallings_subgroups and the rest."""
    _watch_connections()
    _native.want_extension(True)
    try:
        connection: sqlite3.Connection = sqlite3.connect(
            database, **{"factory": Connection, **options}
        )
    finally:
        _native.want_extension(False)
    if not _has_functions(connection):
        _load_functions(connection)
    return connection
