"""A connection that has the SQL functions, with no extension loaded.

sqlite3 reports whatever a function raises as "user-defined function raised exception". So the
functions leave their exception with the connection, whose cursors raise it again.
"""

from __future__ import annotations

import functools
import os
import sqlite3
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
            raised = getattr(cursor.connection, "_raised", None)
            if not raised or "user-defined function" not in str(error):
                raise
            cause = raised.pop()
            raise FunctionError(*cause.args) if isinstance(cause, ValueError) else cause from None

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
    _raised: list[BaseException]

    def cursor(self, factory: Any = Cursor) -> Any:
        return super().cursor(factory)

    def execute(self, sql: str, parameters: Any = (), /) -> sqlite3.Cursor:
        return _cursor(self).execute(sql, parameters)

    def executemany(self, sql: str, parameters: Any, /) -> sqlite3.Cursor:
        return _cursor(self).executemany(sql, parameters)

    def executescript(self, script: str, /) -> sqlite3.Cursor:
        return _cursor(self).executescript(script)


def _noting(function: Callable[..., Any], raised: list[BaseException]) -> Callable[..., Any]:
    def call(*args: Any) -> Any:
        try:
            return function(*args)
        except BaseException as error:
            raised[:] = [error]
            raise

    return call


def connect(database: str | os.PathLike[str], **options: Any) -> sqlite3.Connection:
    """As sqlite3.connect, with the functions stallings_fold, stallings_homology and the rest."""
    connection: sqlite3.Connection = sqlite3.connect(database, **{"factory": Connection, **options})
    raised: list[BaseException] = []
    if isinstance(connection, Connection):
        connection._raised = raised
    for name, count, function in _native.sql_functions():
        connection.create_function(name, count, _noting(function, raised), deterministic=True)
    return connection
