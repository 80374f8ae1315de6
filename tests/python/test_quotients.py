"""quotients, beside the normal subgroups, the reference counts and a job."""

import itertools
import pickle
from collections import Counter

import pytest
from sympy.combinatorics import Permutation, PermutationGroup

import stallings
from stallings import Subgroup, quotients, subgroups

HURWITZ = "<s,t | s^2, t^3, (st)^7>"


def test_the_kernels_are_the_normal_subgroups():
    for group, order in [("aa,bbb", 60), (None, 12), ("aaabABBAb", 24)]:
        found = list(quotients(group, order, num_threads=2))
        assert Counter(q.kernel() for q in found) == Counter(subgroups(group, order, normal=True))
        for q in found:
            assert (q.name, q.kernel().index, q.images) == (None, q.order, q.kernel().graph)
            assert q.betti() == q.kernel().homology().count(0)


def test_named_targets():
    found = sorted(quotients(HURWITZ, 1100, simple=True), key=lambda q: q.order)
    assert [q.name for q in found] == ["PSL(2,7)", "PSL(2,8)"] + ["PSL(2,13)"] * 3
    assert {q.kernel() for q in found} == set(subgroups(HURWITZ, 1100, normal=True, min_index=2))
    for q in found:
        assert PermutationGroup(*map(Permutation, q.images)).order() == q.order
        assert q.betti() == 2 + q.order // 42  # twice the genus
        assert Subgroup("1", relators=f"aa,bbb,(ab)^7,{q.relators}") == q.kernel()
        assert pickle.loads(pickle.dumps(q)).images == q.images
    onto = Counter(q.name for q in quotients(None, onto=["A5", "(1,2),(3,4,5)"]))
    assert onto == {"A5": 19, "(1,2),(3,4,5)": 12}  # Hall's 19


def test_conditions_are_on_the_kernel():
    conditions = {"containing": "s^2", "excluding": [[2]], "cycles": {"t": [3] * 8}}
    found = {q.kernel() for q in quotients(None, 24, alphabet="s,t", **conditions)}
    assert found == set(subgroups(None, 24, alphabet="s,t", normal=True, **conditions)) != set()
    assert len(list(quotients(None, onto="A5", up_to="sl2z"))) == 2  # orbits of 9 and 10


def test_it_is_lazy():
    assert len(list(itertools.islice(quotients(None, 500_000), 3))) == 3
    assert len(list(itertools.islice(quotients(None, 1_000_000, simple=True), 5))) == 5


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"max_order": 500_001}, "limit of 500000"),
        ({"max_order": 10**30, "simple": True}, "limit of 1000000"),
        ({"max_order": -1}, "at least 1"),
        ({"max_order": 5, "min_order": 6}, "min_order"),
        ({"onto": "A5", "simple": True}, "do not go together"),
        ({"onto": "Monster"}, "Monster"),
    ],
)
def test_bad_input_is_refused_at_once(options, message):
    with pytest.raises(ValueError, match=message):
        quotients("aa,bbb", **options)


def test_a_job_gives_the_same_in_a_frame(tmp_path):
    groups = {"Hurwitz": HURWITZ, "modular": "aa,bbb"}
    options = {"simple": True, "max_order": 700}
    job = stallings.run(
        "quotients", groups=groups, invariants="betti_number", db=tmp_path / "q.db", **options
    )
    frame = job.quotients()
    rows = zip(frame.name, frame.quotient, frame.finite_index, frame.betti, frame.images)
    assert sorted(rows) == sorted(
        (name, q.name, q.order, q.betti(), q.images)
        for name, group in groups.items()
        for q in quotients(group, **options)
    )
    assert job.counts()["count"].sum() == job.total == len(frame) > 5
