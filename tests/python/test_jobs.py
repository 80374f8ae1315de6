"""run, find and distinguish, and a Job's frames."""

import json
import os
import signal
import sqlite3
import subprocess
import sys
from collections import Counter

import pandas
import pytest
import regina
import snappy
from sympy.combinatorics.free_groups import free_group

import stallings
from support import python, run

KNOTS = {"trefoil": "<s,t | sts = tst>", "figure eight": "aaabABBAb"}
CLASSES = {"max_index": 5, "up_to_conjugacy": True}


@pytest.fixture(autouse=True)
def elsewhere(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_a_census_of_snappy_gives_its_covers():
    census = snappy.OrientableCuspedCensus[:6]
    job = stallings.run("index", groups=census, invariants=["homology", "passport"], **CLASSES)
    covers = job.covers()
    assert (job.id, job.state, job.total) == (1, "done", len(covers))
    assert list(covers.name.unique()) == [manifold.name() for manifold in census]
    for row in covers.itertuples():
        cover = snappy.Manifold(row.name).cover(row.graph)
        assert row.homology == cover.homology().elementary_divisors()
        assert sum(row.passport[0]) == row.finite_index
    totals = Counter()
    for name, homology, count in job.counts()[["name", "homology", "count"]].to_numpy():
        totals[name, str(homology)] += count
    assert totals == Counter(zip(covers.name, covers.homology.map(str)))
    assert "genus" not in covers and stallings.Job(1).covers().equals(covers)


def test_each_form_of_groups(tmp_path):
    _, x, y = free_group("x y")
    (tmp_path / "-groups.tsv").write_text("one\t<a,b | aba = bab>\n")
    table = pandas.DataFrame({"name": ["one"], "relators": ["abaBAB"]})
    closed = snappy.OrientableClosedCensus[0]
    for groups, name in [
        ("-groups.tsv", "one"),
        (tmp_path / "-groups.tsv", "one"),
        ({'it\'s, "so"\té': [[1, 2, 1, -2, -1, -2]]}, 'it\'s, "so"\té'),
        ({7: [x**2 * y**-3]}, "7"),
        (table, "one"),
        (table.set_index("name").relators, "one"),
        (iter([regina.Example3.trefoil()]), None),
        ([snappy.Manifold("3_1")], "3_1"),
    ]:
        job = stallings.run("index", groups=groups, **CLASSES)
        assert (job.total, set(job.counts().name)) == (9, {name})
    assert set(stallings.run("index", groups=[closed], **CLASSES).counts().name) == {"m003(-3,1)"}


@pytest.mark.parametrize(
    "options",
    [
        {"relators": "<s,t | s^2, t^3>", "max_index": 12, "excluding": [[1], [2]]},
        {"relators": [[1, 1]], "rank": 2, "max_index": 5, "containing": ["ab"], "normal": False},
        {"relators": "1", "rank": 2, "passport": [[3, 2, 1], [4, 2], None]},
        {"relators": "aa,bbb," + "ab" * 70_000, "max_index": 8, "excluding": []},
        {"relators": snappy.Manifold("m004"), "max_index": 24, "normal": True},
    ],
)
def test_options_mean_what_they_do_in_a_search(options):
    covers = stallings.run("index", **options).covers()
    keywords = {name: value for name, value in options.items() if name != "relators"}
    found = stallings.subgroups(options["relators"], **keywords)
    assert sorted(covers.graph) == sorted(h.graph for h in found) != []


def test_jobs_of_other_kinds(tmp_path):
    job = stallings.run("words", length=3, db=tmp_path / "a?b#.db")
    counts = job.counts()
    assert job.total == counts["count"].sum() == len(job.covers()) == 1512
    assert counts.finite_index.isna().any()
    (tmp_path / "list.txt").write_text("aa,b,abA\n")
    assert list(stallings.run("list", file="list.txt").covers().canonical) == ["b,aa,abA"]
    shards = [stallings.run("index", max_index=6, shard=(i, 2), count_only=True) for i in (0, 1)]
    assert shards[0].total + shards[1].total == 3996
    with pytest.raises(ValueError, match="count_only"):
        shards[0].covers()
    with pytest.raises(ValueError, match="no quotients"):
        job.quotients()
    assert stallings.run("index", relators="a^5", min_index=2, max_index=3).covers().empty


def test_large_orders_are_integers():
    job = stallings.run(
        "index", relators="aa,bbb", min_index=22, max_index=22, up_to_conjugacy=True,
        invariants="monodromy_order", count_only=True
    )  # fmt: skip
    assert job.counts().monodromy_order.max() == 1124000727777607680000  # 22!


@pytest.mark.parametrize(
    ("options", "error", "message"),
    [
        ({"max_index": 400}, ValueError, "over the limit of 255"),
        ({"max_indx": 3}, ValueError, "did you mean --max-index"),
        ({"groups": {"good": "aa", "bad": "b^"}, "max_index": 2}, ValueError, "group bad: missing"),
        ({"groups": ["aa", 3], "max_index": 2}, TypeError, "group 2: expected a presentation"),
        ({"groups": 3, "max_index": 2}, TypeError, "groups must be"),
        ({"groups": [], "max_index": 2}, ValueError, "no groups"),
        ({"groups": "missing.tsv", "max_index": 2}, ValueError, "missing.tsv"),
        ({"format": "text"}, TypeError, "format"),
    ],
)
def test_bad_input_is_an_exception_and_queues_nothing(options, error, message):
    with pytest.raises(error, match=message):
        stallings.run("index", **options)
    assert not os.path.exists("census.db")


def test_notes_are_warnings():
    with pytest.warns(stallings.ReadingNote, match="reading") as notes:
        stallings.run("index", relators="a,b", max_index=2)
    assert notes[0].filename == __file__


def test_without_the_programs_or_pandas(monkeypatch):
    job = stallings.run("index", max_index=3)
    monkeypatch.setitem(sys.modules, "pandas", None)
    assert stallings.Job(job.id).total == 17
    with pytest.raises(ImportError, match="pip install pandas"):
        job.counts()
    monkeypatch.setenv("PATH", "/nowhere")
    with pytest.raises(FileNotFoundError, match="make wheel"):
        stallings.run("index", max_index=3)
    assert python("import stallings, sys; print('pandas' in sys.modules)") == "False\n"


ENDLESS = """
import signal, stallings
signal.signal(signal.SIGINT, signal.default_int_handler)
try:
    stallings.run("index", relators="aaabABBAb", max_index=40, count_only=True, force=True,
                  up_to_conjugacy=True, workers=1, progress=True)
except KeyboardInterrupt:
    print("stopped")
"""


@pytest.mark.parametrize("send", [os.kill, os.killpg])
def test_ctrl_c_stops_the_programs_and_the_same_call_resumes(send):
    for _ in range(2):
        child = subprocess.Popen(
            [sys.executable, "-c", ENDLESS],
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            start_new_session=True,
        )
        assert child.stderr.read(2) == b"\r["  # the bar
        send(child.pid, signal.SIGINT)
        assert child.communicate(timeout=60)[0] == b"stopped\n"
        with pytest.raises(ProcessLookupError):
            os.killpg(child.pid, 0)
    assert sqlite3.connect("census.db").execute("SELECT count(*) FROM jobs").fetchone() == (1,)
    job = stallings.Job(1)
    assert job.total is None
    with pytest.raises(stallings.JobError, match="none of its groups is done"):
        job.counts()


def test_distinguish_gives_the_json_of_the_command():
    groups = {**KNOTS, "torus knot": "x^3 = y^2"}
    answer = stallings.distinguish(groups, 4)
    assert answer["tied"] == [["trefoil", "torus knot"]]
    lines = "".join(f"{name}\t{group}\n" for name, group in groups.items())
    command = "stallings distinguish - --max-index 4 --format json --db other.db"
    assert answer == json.loads(run(*command.split(), input=lines))


def test_find_gives_subgroups_that_meet_the_condition():
    answer = stallings.find({**KNOTS, "A5": "aa,bbb,(ab)^5"}, "betti > 1", 5)
    assert answer["missing"] == ["A5"]
    found = {
        h["name"]: stallings.Subgroup.from_graph(h["graph"], KNOTS[h["name"]])
        for h in answer["found"]
    }
    assert {name: (h.index, h.betti()) for name, h in found.items()} == {
        "trefoil": (3, 2),
        "figure eight": (4, 2),
    }
    with pytest.raises(ValueError, match="nonsense"):
        stallings.find(KNOTS, "nonsense > 1", 3)


def test_a_packed_job_gives_the_same_covers():
    options = {"groups": KNOTS, "invariants": "homology", **CLASSES}
    plain, packed = (stallings.run("index", packed=p, **options).covers() for p in (False, True))
    columns = [column for column in plain if column != "subgroup_id"]
    assert set(packed) == {"number", *columns}
    assert sorted(packed[columns].to_numpy().tolist()) == sorted(plain[columns].to_numpy().tolist())
    row = packed.iloc[-1]
    query = "SELECT stallings_find(2, ?, ?)", [json.dumps(row.graph), int(row.line)]
    assert stallings.connect("census.db").execute(*query).fetchone() == (row.number,)


def test_groups_have_their_own_options_and_fates():
    table = pandas.DataFrame(
        {"name": ["easy", "hard"], "relators": ["aa,bbb", "aaabABBAb"], "max_index": [None, 40]}
    )
    options = {"per_group": ["max_index"], "count_only": True, "group_seconds": 1, **CLASSES}
    with pytest.warns(RuntimeWarning, match="hard"):
        job = stallings.run("index", groups=table, **options)
    assert (job.state, job.total) == ("paused", None)
    assert [(group["name"], group["state"]) for group in job.unfinished] == [("hard", "paused")]
    assert set(job.counts().name) == {"easy"} and job.counts()["count"].sum() == 7


def test_a_failure_is_an_exception_with_the_job():
    groups = {"symmetric": "aa,bb", "lopsided": "aa,bbb"}
    with pytest.raises(stallings.JobError, match="lopsided") as raised:
        stallings.run("index", groups=groups, max_index=4, up_to=[["b", "a"]])
    covers = raised.value.job.covers()
    assert set(covers.name) == {"symmetric"} and set(covers.orbit_size) == {1, 2}
    assert all(row.fixed_by == [row.orbit_size == 1] for row in covers.itertuples())
