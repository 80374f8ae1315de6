"""A job of a database, and its results as pandas frames."""

from __future__ import annotations

import contextlib
import json
import os
import sqlite3
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ._database import connect
from ._subgroup import integer, integers

if TYPE_CHECKING:
    import pandas

# Each names the job as :job, and its rows as `r`.
NAMED = """SELECT r.line, g.name, {} LEFT JOIN job_groups AS g
    ON g.job_id = :job AND g.line = r.line"""
SUBGROUP = "s.rank, s.is_normal, s.conjugates, s.canonical, s.graph"
OF_JOB = " WHERE r.job_id = :job"
QUERIES = {
    "totals": "SELECT 1 AS line, NULL AS name, r.* FROM job_counts AS r" + OF_JOB,
    "counts": NAMED.format("r.* FROM cover_counts AS r") + OF_JOB,
    "subgroups": f"""SELECT 1 AS line, NULL AS name, r.subgroup_id, s.finite_index, {SUBGROUP}
        FROM job_subgroups AS r CROSS JOIN subgroups AS s ON s.id = r.subgroup_id {OF_JOB}""",
    "covers": NAMED.format(
        f"r.*, {SUBGROUP} FROM covers AS r CROSS JOIN subgroups AS s ON s.id = r.subgroup_id"
    )
    + OF_JOB,
    "packed": NAMED.format("{} FROM stallings_subgroups(:job) AS r"),
    "quotients": NAMED.format("r.* FROM quotients AS r") + OF_JOB,
}
PACKED_COLUMNS = ["number", "finite_index", "rank", "is_normal", "conjugates", "canonical", "graph"]
ALWAYS_KEPT = {"name", "finite_index", "conjugates"}  # where NULL means something


class JobError(RuntimeError):
    """A job did not finish. `job` is the Job, if it was queued."""

    __module__ = "stallings"

    def __init__(self, message: str | None, job: Job | None = None) -> None:
        super().__init__(message)
        self.job = job


class Job:
    """A job as it stood when this was made. Job(id, db) takes up one that was run before.

    state       "done", or why it is not: "paused", "failed" and so on
    total       the number of its results, or None unless it is done
    unfinished  its paused and failed groups, each as a dict of line, name, state and error

    The frames have a column for each invariant that the job has, and of a job that is not done
    they hold only the groups that are.
    """

    __module__ = "stallings"

    def __init__(self, id: int, db: str | os.PathLike[str] = "census.db") -> None:
        self.id, self.db = id, Path(db).absolute()
        self.total: int | None = None
        self.unfinished: list[dict[str, Any]] = []
        with self._reading() as reader:
            reader.row_factory = sqlite3.Row
            row = reader.execute("SELECT * FROM jobs WHERE id = ?", [id]).fetchone()
            if not row:
                raise ValueError(f"{self.db} has no job {id}")
            self._options = dict(row)
            self.state: str = row["state"]
            if self.state == "done":
                counts = reader.execute("SELECT count FROM job_counts WHERE job_id = ?", [id])
                self.total = sum(count for (count,) in counts)
            elif _has(reader, "group_states"):
                query = """SELECT line, name, state, error FROM group_states
                    WHERE job_id = ? AND state IN ('paused', 'failed') ORDER BY line"""
                self.unfinished = [dict(group) for group in reader.execute(query, [id])]

    def counts(self) -> pandas.DataFrame:
        """The totals by group, index and invariants."""
        return self._frame("counts" if self._has_covers() else "totals")

    def covers(self) -> pandas.DataFrame:
        """A row for each subgroup. Its `graph` is what SnapPy's `cover` takes."""
        self._check_rows("covers", self._options["kind"] != "quotients")
        if self._options.get("packed"):
            return self._frame("packed", ", ".join(f"r.{c}" for c in self._packed_columns()))
        return self._frame("covers" if self._has_covers() else "subgroups")

    def quotients(self) -> pandas.DataFrame:
        """A row for each kernel that a job of kind "quotients" found."""
        self._check_rows("quotients", self._options["kind"] == "quotients")
        return self._frame("quotients")

    def __repr__(self) -> str:
        total = "" if self.total is None else f", total {self.total}"
        return f"<Job {self.id} of {self.db.name}: {self.state}{total}>"

    @contextlib.contextmanager
    def _reading(self) -> Iterator[sqlite3.Connection]:
        self.db.stat()
        with contextlib.closing(connect(f"{self.db.as_uri()}?mode=rw", uri=True, timeout=60)) as db:
            db.execute("BEGIN")
            yield db

    def _has_covers(self) -> bool:
        query = """SELECT 1 FROM cover_counts WHERE job_id = ?1
            UNION ALL SELECT 1 FROM job_groups WHERE job_id = ?1 LIMIT 1"""
        with self._reading() as reader:
            return _has(reader, "cover_counts") and bool(
                self._options["invariants"] or reader.execute(query, [self.id]).fetchone()
            )

    def _packed_columns(self) -> list[str]:
        """The table would compute every invariant, and not only those of the job."""
        counted = list(self.counts().columns) if self._options["invariants"] else []
        ours = {"line", "name", "count", "quotient", "orbit_size", "fixed_by", *PACKED_COLUMNS}
        return PACKED_COLUMNS + [column for column in counted if column not in ours]

    def _check_rows(self, what: str, is_of_kind: bool) -> None:
        if not is_of_kind:
            raise ValueError(f"job {self.id} is of kind {self._options['kind']}, and has no {what}")
        if self._options["count_only"]:
            raise ValueError(f"job {self.id} was run with count_only, and has only counts()")

    def _frame(self, which: str, *columns: str) -> pandas.DataFrame:
        try:
            import pandas
        except ImportError as error:
            raise ImportError(
                "a Job's frames need pandas: pip install pandas."
                " Without it, read the database with stallings.connect"
            ) from error
        with self._reading() as reader:
            cursor = reader.execute(QUERIES[which].format(*columns), {"job": self.id})
            names = [column[0] for column in cursor.description]
            rows = self._of_done_groups(cursor.fetchall(), reader)
        table: dict[str, Any] = {}
        for name, cells in zip(names, zip(*rows) if rows else [()] * len(names)):
            is_empty = bool(cells) and cells.count(None) == len(cells)
            if name not in table and name != "job_id" and (name in ALWAYS_KEPT or not is_empty):
                values, kind = _column(name, cells)
                table[name] = pandas.Series(values, dtype=kind)
        order = [name for name in ("line", "finite_index", "number", "canonical") if name in table]
        return pandas.DataFrame(table).sort_values(order, kind="stable", ignore_index=True)

    def _of_done_groups(self, rows: list[Any], reader: sqlite3.Connection) -> list[Any]:
        (state,) = reader.execute("SELECT state FROM jobs WHERE id = ?", [self.id]).fetchone()
        if state == "done":
            return rows
        query = "SELECT line FROM group_states WHERE job_id = ? AND state = 'done'"
        has_states = _has(reader, "group_states")
        done = {line for (line,) in reader.execute(query, [self.id])} if has_states else set()
        if not done:
            raise JobError(f"job {self.id} is {state}, and none of its groups is done", self)
        return [row for row in rows if row[0] in done]


def _has(reader: sqlite3.Connection, table: str) -> bool:
    """A database of an earlier format lacks some."""
    return bool(reader.execute("SELECT 1 FROM sqlite_master WHERE name = ?", [table]).fetchone())


def _column(name: str, cells: Sequence[Any]) -> tuple[Sequence[Any], str | None]:
    """The values, and their type where pandas should not guess it."""
    if name == "homology":
        decoded = {text: integers(text) for text in set(cells)}
        return [decoded[text].copy() for text in cells], "object"
    if name in ("graph", "images", "passport", "fixed_by"):
        return json.loads(f"[{','.join(cell or 'null' for cell in cells)}]"), "object"
    if name == "monodromy_order" and str in map(type, cells):
        return [integer(str(cell)) for cell in cells], "object"
    if name in ("is_normal", "is_primitive"):
        return cells, "bool"
    return cells, "Int64" if name in ("finite_index", "conjugates") and None in cells else None
