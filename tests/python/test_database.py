"""connect() has the extension's functions, and they answer as they do in SQLite's shell."""

import re
import sqlite3
import subprocess

import pytest

import stallings
from support import BUILD, SOURCE, cases, python, run

LIST = "SELECT name, narg FROM pragma_function_list WHERE name GLOB 'stallings_*' ORDER BY 1, 2"
GRAPHS = [
    "'[[0],[0]]'",
    "'[[1,0,2],[1,2,0]]'",
    "'[[1,0,2],[1,2,0]]'",
    "CAST('[[2,1,0],[0,2,1]]' AS BLOB)",
    "'[[1,0,3,2,5,4,6],[0,2,4,3,1,6,5]]'",
    "'[[0,null],[1,0]]'",
    "'[[0],[0],[0]]'",
    "'[[0,0]]'",
]
OTHERS = ["NULL", "''", "x''", "'ab'", "'aa,bbb'", "'c'", "'é'", "1", "3", "' 3 '", "2.0", "2.5"]
OTHERS += ["'0x2'", "'nan'", "x'32'"]


def in_shell(queries):
    """A line for each query: its value or its error."""
    shell = subprocess.run(
        ["sqlite3", "-cmd", f".load {BUILD}/stallings_sql", ":memory:"],
        input="".join(f"{query};\nSELECT '@';\n" for query in queries),
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
    )
    answers = shell.stdout.split("@\n")[:-1]
    return [a.split(": ", 1)[1] if a.startswith("Runtime error") else a for a in answers]


def here(db, query):
    try:
        return "".join("|".join(map(str, row)) + "\n" for row in db.execute(query))
    except ValueError as error:
        return f"{error}\n"


def test_every_function_answers_as_the_extension_does():
    db = stallings.connect(":memory:")
    values = GRAPHS + OTHERS
    queries = [LIST]
    for name, count in db.execute(LIST).fetchall():
        lists = values if count == 1 else [f"{x}, {y}" for x in values for y in values]
        lists = [f"{two}, 'a'" for two in lists] if count == 3 else lists
        queries += [f"SELECT quote({name}({arguments}))" for arguments in lists]
        for case in cases("folds.jsonl")[:60] if count == 1 else []:
            graph = f"stallings_fold('{case['words']}', {case['ambient_rank']})"
            queries += [] if name == "stallings_core" else [f"SELECT quote({name}({graph}))"]
    theirs = in_shell(queries)
    assert len(theirs) == len(queries) > 3000
    for query, answer in zip(queries, theirs):
        assert here(db, query) == answer, query


def test_a_census_is_read_with_no_extension_loaded(tmp_path):
    run("stallings", "run", "index", "--max-index", "5", cwd=tmp_path)
    db = stallings.connect(tmp_path / "census.db")
    assert isinstance(db, sqlite3.Connection)
    with pytest.raises(sqlite3.OperationalError, match="not authorized|no such function"):
        db.execute("SELECT load_extension(?)", [str(BUILD / "stallings_sql")])
    genera = "SELECT stallings_genus(graph), count(*) FROM subgroups WHERE rank = 6 GROUP BY 1"
    assert db.execute(genera).fetchall() == [(0, 288), (1, 165), (2, 8)]  # OEIS A321710
    for graph, canonical in db.execute("SELECT graph, canonical FROM subgroups"):
        assert stallings.Subgroup.from_graph(graph).canonical == canonical


def test_the_functions_may_be_indexed():
    db = stallings.connect(":memory:")
    db.executescript("CREATE TABLE t (g); CREATE INDEX i ON t (stallings_rank(g))")
    db.executemany("INSERT INTO t VALUES (stallings_fold(?))", [["a,b"], ["ab"]])
    assert db.execute("SELECT count(*) FROM t WHERE stallings_rank(g) = 2").fetchone() == (1,)


LATE = "SELECT stallings_fold(column1) FROM (VALUES ('a'), ('b'), ('a'), ('a^'))"


@pytest.mark.parametrize(
    "use",
    [
        lambda db: db.execute("SELECT stallings_fold('a^')"),
        lambda db: db.cursor().execute("SELECT stallings_fold('a^')"),
        lambda db: db.executescript("SELECT stallings_fold('a^')"),
        lambda db: db.executemany("INSERT INTO t VALUES (stallings_fold(?))", [["a"], ["a^"]]),
        lambda db: db.execute(LATE).fetchall(),
        lambda db: db.execute(LATE).fetchmany(9),
        lambda db: list(db.execute(LATE)),
        lambda db: list(iter(db.execute(LATE).fetchone, None)),
    ],
)
def test_an_error_has_our_message(use):
    db = stallings.connect(":memory:")
    db.execute("CREATE TABLE t (g)")
    with pytest.raises(sqlite3.OperationalError, match="stallings_fold: column") as raised:
        use(db)
    assert isinstance(raised.value, ValueError)
    with pytest.raises(sqlite3.OperationalError, match="no such table"):
        db.execute("SELECT * FROM missing")


def test_the_options_of_sqlite3():
    class Own(sqlite3.Connection):
        pass

    db = stallings.connect("file::memory:", uri=True, factory=Own)
    assert isinstance(db, Own)
    assert db.execute("SELECT stallings_fold('a')").fetchone() == ("[[0]]",)
    db = stallings.connect(":memory:")
    db.row_factory = sqlite3.Row
    assert db.execute("SELECT stallings_rank('[[0]]') AS r").fetchone()["r"] == 1


def test_views_need_no_trust_and_other_connections_get_nothing():
    db = stallings.connect(":memory:")
    db.execute("PRAGMA trusted_schema = OFF")
    db.execute("CREATE VIEW v AS SELECT stallings_rank(stallings_fold('a,bb'))")
    assert db.execute("SELECT * FROM v").fetchall() == [(2,)]
    with pytest.raises(sqlite3.OperationalError, match="no such function"):
        sqlite3.connect(":memory:").execute("SELECT stallings_fold('a')")


def test_where_python_hides_its_sqlite_the_module_is_loaded():
    script = """
import sqlite3, stallings
stallings._database._watch_connections = lambda: None
try:
    print(*stallings.connect(":memory:").execute("SELECT stallings_fold('a')").fetchone())
except sqlite3.NotSupportedError as error:
    print(error)
"""
    loads = hasattr(sqlite3.Connection, "enable_load_extension")
    assert ("[[0]]" if loads else "neither loads extensions") in python(script)


def test_the_stand_in_agrees_with_the_header_of_sqlite(tmp_path):
    native = SOURCE / "client/python/native"
    types = (native / "sqlite3.h").read_text()
    facts = re.findall(r"(SQLITE_\w+) =", types)
    for body, name in re.findall(r"^typedef struct {\n(.*?)^} (\w+);", types, re.S | re.M):
        fields = re.findall(r"^    (?!struct)\S.*?(\w+);", body, re.M)
        facts += [f"sizeof({name})"] + [f"offsetof({name}, {field})" for field in fields]
    for name, body in re.findall(r"^ +(struct \w+) {\n(.*?)}", types, re.S | re.M):
        facts += [f"sizeof({name})"]
        facts += [f"offsetof({name}, {field})" for field in re.findall(r"(\w+)[,;]", body)]
    facts += [f"offsetof(sqlite3_module, {x})" for x in re.findall(r"\(\*(x\w+)\)", types)]
    lines = "".join(f'printf("{fact} %ld\\n", (long)({fact}));\n' for fact in facts)
    includes = "#include <sqlite3ext.h>\n#include <stddef.h>\n#include <stdio.h>\n"
    program = f"{includes}int main() {{{lines}}}"

    def printed(*flags):
        run("cc", "-xc", "-", *flags, "-o", tmp_path / "facts", input=program)
        return run(tmp_path / "facts")

    assert len(facts) > 50 and printed(f"-I{native}") == printed()
    header = (native / "sqlite3ext.h").read_text().replace("\\\n", "")
    routines = re.findall(r"#define [a-z3]+_(\w+) +ROUTINE\((\d+), ([^,]+), (.*)\)", header)
    checks = includes + "#define sqlite3_api ((sqlite3_api_routines *)0)\n"
    checks += re.search("typedef void sqlite3_body.*\n", header)[0]
    for name, place, result, arguments in routines:
        checks += f"""_Static_assert((size_t)&sqlite3_{name} == {place} * sizeof(void *) &&
            _Generic(sqlite3_{name}, {result} (*)({arguments}): 1), "{name}");\n"""
    assert len(routines) == header.count("ROUTINE(") - 1
    run("cc", "-xc", "-", "-fsyntax-only", input=checks)
