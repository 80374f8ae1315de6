"""subgroups(), against the reference cases, the command line and the programs that it reads."""

import random
from collections import Counter

import pytest
import regina
import snappy
from sympy import Integer
from sympy.combinatorics import SymmetricGroup
from sympy.combinatorics.fp_groups import FpGroup
from sympy.combinatorics.free_groups import free_group

import stallings
from stallings import Subgroup, subgroups
from support import SEED, cases, run


def by_index(found):
    return sorted(map(list, Counter(h.index for h in found).items()))


@pytest.mark.parametrize(
    "options",
    [
        {"group": "<s,t | s^2, t^3>", "max_index": 12, "excluding": "s,t"},
        {"group": "aaabABBAb", "max_index": 8, "min_index": 5},
        {"group": "1", "rank": 2, "max_index": 6, "containing": "abAB", "up_to_conjugacy": True},
        {"group": "1", "rank": 2, "passport": "3.2.1_4.2_6", "up_to_conjugacy": True},
        {"group": "u^2, v^3", "alphabet": "u,v", "max_index": 400, "normal": True},
    ],
)
def test_the_same_as_a_job(options, tmp_path):
    flags = []
    for name, value in options.items():
        flags.append("--" + name.replace("_", "-").replace("group", "relators"))
        flags += [] if value is True else [str(value)]
    run("stallings", "run", "index", *flags, cwd=tmp_path)
    rows = stallings.connect(tmp_path / "census.db").execute(
        "SELECT canonical, rank, finite_index, is_normal FROM subgroups ORDER BY canonical"
    )
    stored = rows.fetchall()
    assert stored
    for threads in (1, 3):
        found = subgroups(**options, num_threads=threads)
        assert sorted((h.canonical, h.rank, h.index, h.is_normal) for h in found) == stored


def test_invariants_of_the_reference_covers():
    for case in cases("covers.jsonl"):
        options = dict(case["options"])
        group = options.pop("relators", None)
        found = subgroups(group, **options, up_to_conjugacy=True)
        ours = Counter(
            (h.index, str(h.homology()), str(h.passport()), h.genus())
            + (str(h.monodromy_order()), h.cover_type())
            for h in found
        )
        theirs = {
            (index, homology.replace(",", ", "), passport.replace(",", ", "), *rest): count
            for index, homology, passport, *rest, count in case["classes"]
        }
        assert ours == theirs, case["options"]


def test_normal_subgroups_of_large_index():
    case = cases("normal.jsonl")[0]
    for threads in (1, 4):
        found = subgroups(case["relators"], case["max_index"], normal=True, num_threads=threads)
        assert by_index(found) == case["counts"]


def check_covers(count, max_index):
    draw = random.Random(SEED)
    for census in (snappy.OrientableClosedCensus, snappy.OrientableCuspedCensus):
        for i in draw.sample(range(len(census)), count):
            m = census[i]
            found = list(subgroups(m.fundamental_group(), max_index, up_to_conjugacy=True))
            assert sum(h.index == max_index for h in found) == len(m.covers(max_index)), m
            for h in found:
                assert m.cover(h.graph).homology().elementary_divisors() == h.homology(), (m, h)


def test_snappy_builds_covers_with_our_homology():
    check_covers(25, 5)


@pytest.mark.long
def test_snappy_builds_many_covers_with_our_homology():
    check_covers(200, 6)


def test_groups_of_other_programs():
    want = set(subgroups("aaabABBAb", 6))
    free, x, y = free_group("x, y")
    word = x**3 * y * x**-1 * y**-2 * x**-1 * y
    for group in (
        snappy.Manifold("m004"),
        snappy.Manifold("m004").fundamental_group(),
        regina.GroupPresentation(2, ["aaabABBAb"]),
        FpGroup(free, [word]),
        ["aaabABBAb"],
        [[1, 1, 1, 2, -1, -2, -2, -1, 2]],
        [word],
    ):
        assert set(subgroups(group, 6)) == want, group
    assert by_index(subgroups(free, 3)) == [[1, 1], [2, 3], [3, 13]]
    knot = subgroups(regina.Example3.figureEight(), 6)
    assert by_index(knot) == by_index(want)


@pytest.mark.parametrize("names", ["b, a", "x1, x0", "a, A", "e, e2", "gamma, β", "s_1, t'"])
def test_sympy_generators_keep_their_order(names):
    free, x, y = free_group(names)
    found = subgroups(FpGroup(free, [x**2, y**3]), 6, containing=x, excluding=[y])
    assert set(found) == set(subgroups("aa,bbb", 6, containing="a", excluding="b"))


def test_integers_that_are_not_int():
    one, two, three = map(Integer, (1, 2, 3))
    found = subgroups([[one, one]], three, rank=two, containing=[two, one], min_index=two)
    assert set(found) == set(subgroups("<a,b | aa>", 3, containing="ba", min_index=2))
    assert len(stallings.permutation_reps(two, [[one, one]], [], two)) == 4
    assert len(list(subgroups(None, passport=[[three], [three], None]))) == 2


def test_words_use_the_names_of_the_group():
    free, t, s = free_group("t, s")
    found = list(subgroups(FpGroup(free, [t**2, s**3]), 3, containing="s"))
    assert by_index(found) == [[1, 1], [2, 1]]
    assert all("s" in h and s in h and [2] in h for h in found)


def test_generators_that_no_relator_uses_and_none_at_all():
    assert len(list(subgroups(regina.GroupPresentation(3, ["a"]), 2))) == 4
    assert len(list(subgroups(regina.GroupPresentation(28), 1))) == 1
    sphere = snappy.Manifold("m004(1,0)").fundamental_group()
    assert [h.homology() for h in subgroups(sphere, 5)] == [[]]


def test_pasted_presentations(recwarn):
    for case in cases("pastes.jsonl"):
        if "refused" in case:
            with pytest.raises(ValueError):
                subgroups(case["text"], 1)
            continue
        (whole,) = subgroups(case["text"], 1)
        assert whole.ambient_rank == case["rank"], case
        if case.get("note"):
            assert str(recwarn.pop(stallings.ReadingNote).message).startswith("reading")
        recwarn.clear()


def test_a_note_points_at_the_caller():
    with pytest.warns(stallings.ReadingNote, match="no relator uses") as notes:
        subgroups("a^2, c^5", 2)
    assert notes[0].filename == __file__


def test_it_is_a_lazy_iterator():
    endless = subgroups("<a,b | >", 200)
    assert iter(endless) is endless
    assert next(endless) == Subgroup("a,b")
    assert len({next(endless) for _ in range(1000)}) == 1000
    short = subgroups("aa", 1)
    assert len(list(short)) == 1
    assert next(short, None) is None


@pytest.mark.parametrize(
    ("args", "options", "kind", "says"),
    [
        (("<a,b | c>", 2), {}, ValueError, "column 8"),
        (("aa,bbb", 0), {}, ValueError, "at least 1"),
        (("aa,bbb", 256), {}, ValueError, "limit of 255"),
        (("aa,bbb", 20001), {"normal": True}, ValueError, "limit of 20000"),
        (("aa,bbb", 10**30), {}, ValueError, "limit of 255"),
        (("aa,bbb", 2), {"min_index": 3}, ValueError, "min_index"),
        (("aa,bbb", 2), {"containing": "c"}, ValueError, "outside rank 2"),
        (("aa,bbb", 2), {"excluding": [[0]]}, ValueError, "0 is no generator"),
        (("aa,bbb", 2), {"rank": 0}, ValueError, "rank must be"),
        (("aa,bbb", 2), {"num_threads": -1}, ValueError, "threads"),
        (("aa,bbb",), {"passport": [[2], [2]]}, ValueError, "cycle types"),
        (("aa,bbb",), {}, TypeError, "max_index"),
        (("aa,bbb", 2.5), {}, TypeError, "integer"),
        ((SymmetricGroup(3), 2), {}, TypeError, "not PermutationGroup"),
        ((object(), 2), {}, TypeError, "expected a presentation"),
    ],
)
def test_bad_input_is_refused_at_the_call(args, options, kind, says):
    with pytest.raises(kind, match=says):
        subgroups(*args, **options)


def test_fillings_that_regina_leaves_out_are_noted():
    knot = regina.SnapPeaTriangulation(regina.Example3.figureEight())
    assert next(subgroups(knot, 1)).homology() == [0]
    knot.fill(5, 1)
    with pytest.warns(stallings.ReadingNote, match="fundamentalGroupFilled"):
        assert next(subgroups(knot, 1)).homology() == [0]
    assert next(subgroups(knot.fundamentalGroupFilled(), 1)).homology() == [5]


def test_cycles_torsion_and_orbits_in_pythons_forms():
    origamis = {"group": None, "max_index": 5, "min_index": 5, "up_to_conjugacy": True}
    found = set(subgroups(**origamis, cycles="abAB=3"))
    assert found == set(subgroups(**origamis, cycles={(1, 2, -1, -2): [3, 1, 1]}))
    assert len(found) == 27  # in two orbits, of 18 and 9
    assert len(list(subgroups(**origamis, cycles="abAB=3", up_to=[["a", "ab"], "ab,b"]))) == 2
    modular = "<s,t | s^2, t^3>"
    assert set(subgroups(modular, 12, torsion_free=True, num_threads=2)) == set(
        subgroups(modular, 12, excluding="s,t")
    )
    with pytest.raises(ValueError, match="excluding"):
        subgroups("aaabABBAb", 3, torsion_free=True)


@pytest.mark.parametrize(
    "conditions",
    [{}, {"containing": "t"}, {"excluding": [[1]]}, {"torsion_free": True}, {"cycles": "s=2.2"}],
)
def test_subgroups_of_a_subgroup(conditions):
    group = "<s,t | s^2, t^3>"
    count = 0
    for h in subgroups(group, 3):
        whole = [k for k in subgroups(group, 4 * h.index, **conditions) if k <= h]
        found = list(subgroups(h, 4, **conditions))
        assert Counter(found) == Counter(whole)
        assert all(k.relators == h.relators for k in found)
        count += len(found)
    assert count > 0


def test_conjugacy_and_normality_are_taken_in_the_subgroup():
    h = Subgroup("aa,bab")
    assert len(list(subgroups(h, 3, up_to_conjugacy=True))) == 1 + 3 + 7
    assert [k.rank for k in subgroups(h, 3, min_index=3, normal=True) if k <= h] == [4] * 4
    for refused in ({"up_to": "mirror"}, {"excluding": "a"}):
        with pytest.raises(ValueError):
            subgroups(h, 3, **refused)
