"""permutation_reps gives low_index's lists, in its order."""

import inspect
import random
from concurrent.futures import ThreadPoolExecutor

import low_index
import pytest
import snappy

from stallings import permutation_reps
from support import SEED


def check(*args, **options):
    assert permutation_reps(*args, **options) == low_index.permutation_reps(*args, **options), args


def census_groups(count):
    draw = random.Random(SEED)
    for census in (snappy.OrientableClosedCensus, snappy.OrientableCuspedCensus):
        for i in draw.sample(range(len(census)), count // 2):
            yield census[i].fundamental_group()


def check_census(count, degree_by_rank):
    for group in census_groups(count):
        rank = group.num_generators()
        relators = sorted(group.relators(), key=len)
        check(rank, relators[:1], relators[1:], degree_by_rank.get(rank, 3))


def test_census_groups():
    check_census(300, {2: 6, 3: 4})


@pytest.mark.long
def test_census_groups_to_a_higher_degree():
    check_census(400, {2: 7, 3: 5, 4: 4})


def test_random_presentations():
    draw = random.Random(SEED)
    for _ in range(300):
        rank = draw.randint(1, 4)
        letters = [x for x in range(-rank, rank + 1) if x]
        relators = [
            draw.choices(letters, k=draw.randint(1, 9)) * draw.choice((1, 1, 2, 3))
            for _ in range(draw.randint(0, 3))
        ]
        check(rank, [], relators, draw.randint(1, (30, 6, 4, 3)[rank - 1]))


@pytest.mark.parametrize(
    "args",
    [
        (2, [], [], 7),
        (2, ["aa", "bbb"], [], 17),
        (2, ["aa", "bbb", "ab" * 7], [], 36),
        (3, ["aaBcbbcAc"], ["aacAbCBBaCAAbbcBc"], 6),
        (2, ["aaabABBAb"], [], 10),
    ],
)
def test_any_number_of_threads(args):
    theirs = low_index.permutation_reps(*args)
    for threads in (0, 1, 2, 7, 1000):
        assert permutation_reps(*args, num_threads=threads) == theirs


def test_calls_from_several_threads():
    calls = [(2, [word], [], 7) for word in ("aabbb", "aaabABBAb", "abAB", "aaaaaBBBabb")] * 4
    with ThreadPoolExecutor(4) as pool:
        ours = list(pool.map(lambda args: permutation_reps(*args), calls))
    assert ours == [low_index.permutation_reps(*args) for args in calls[:4]] * 4


def test_forms_of_input():
    check(2, ("aa",), (b"bbb",), 5)
    check(2, [(1, 1)], [[2, 2, 2]], 5)
    check(2, ["aAaa"], ["", "bB"], 4)
    check(2, ["aa"], [], 4, "")
    check(27, [f"x{g}X{g + 1}" for g in range(1, 27)], ["x27x27"], 2)
    check(26, [*"abcdefghijklmnopqrstuvwx", "yZ"], [], 3)
    check(1, [], [], 254)
    check(1, [], [], 0)
    check(0, [], [], 3)
    check(
        rank=2,
        short_relators=["aa"],
        long_relators=[],
        max_degree=3,
        strategy=low_index.spin_short_strategy,
        num_threads=1,
    )
    assert inspect.signature(permutation_reps).parameters["strategy"].default == "spin_short"


def test_each_list_is_its_own():
    reps = permutation_reps(2, [], [], 3)
    assert len({id(images) for rep in reps for images in rep}) == 2 * len(reps)


@pytest.mark.parametrize(
    ("args", "kind", "says"),
    [
        ((2, ["abc"], [], 2), ValueError, "column 3 of 'abc'.* a to b"),
        ((2, ["a b"], [], 2), ValueError, "column 2"),
        ((2, ["a\0"], [], 2), ValueError, "column 2"),
        ((27, ["x28"], [], 2), ValueError, "x1 to x27"),
        ((27, ["x" + "9" * 30], [], 2), ValueError, "x1 to x27"),
        ((27, ["x"], [], 2), ValueError, "x1 to x27"),
        ((2, [[3]], [], 2), ValueError, "3 is no letter"),
        ((2, [], [[0]], 2), ValueError, "0 is no letter"),
        ((2, [[2**32 + 1]], [], 2), ValueError, "no letter"),
        ((2, [], [], 256), ValueError, "limit of 255"),
        ((2, [], [], -1), ValueError, "max_degree"),
        ((-1, [], [], 2), ValueError, "rank"),
        ((2**70, [], [], 2), ValueError, "limit of 1024"),
        ((2, [], [], 2, "", -1), ValueError, "threads"),
        ((2, "aa", [], 2), TypeError, "short_relators must be a list"),
        ((2, [[1.0]], [], 2), TypeError, "integer"),
        ((2, [1], [], 2), TypeError, "iterable"),
    ],
)
def test_bad_input(args, kind, says):
    with pytest.raises(kind, match=says):
        permutation_reps(*args)
