"""Times stallings.permutation_reps beside low_index's, and checks that they give the same lists.

Prints a line for each case: `tiny` or `large`, its name, our seconds and theirs, between tabs.
Ours is the call with its defaults. Theirs is the best of one thread and all, and of two ways to
divide the relators: all short, and only the shortest short. A time is the best of several runs
where they fit, so ours has the pairs of permutations that earlier calls listed, as in a loop over a
census.
"""

import itertools
import sys
import time
from functools import partial

import low_index
import snappy

import stallings

MODULAR = [(2, ["aa", "bbb"])]
FREE = [(2, [])]


def groups_of(manifolds):
    groups = [manifold.fundamental_group() for manifold in manifolds]
    return [(g.num_generators(), sorted(g.relators(), key=len)) for g in groups]


def named(name):
    return groups_of([snappy.Manifold(name)])


def cases():
    closed = groups_of(snappy.OrientableClosedCensus[i] for i in range(0, 11000, 110))
    cusped = groups_of(snappy.OrientableCuspedCensus[i] for i in range(0, 60000, 600))
    coxeter = ["aa", "bb", "cc", "dd", "acac", "adad", "bdbd", "ab" * 3, "cd" * 3, "bc" * 5]
    for degree in (1, 2, 4, 6):
        yield "tiny", "modular group", MODULAR, degree
    for degree in (2, 3):
        yield "tiny", "free group of rank 2", FREE, degree
    for degree in (2, 3, 4):
        yield "tiny", "m004", named("m004"), degree
    for degree in (2, 3):
        yield "tiny", "100 closed census groups", closed, degree
    yield "large", "free group of rank 2", FREE, 9
    yield "large", "free group of rank 3", [(3, [])], 6
    yield "large", "modular group", MODULAR, 24
    yield "large", "(2,3,7) triangle group", [(2, ["aa", "bbb", "ab" * 7])], 56
    yield "large", "Coxeter group [3,5,3]", [(4, coxeter)], 24
    yield "large", "surface group of genus 2", [(4, ["abABcdCD"])], 5
    yield "large", "m004", named("m004"), 12
    yield "large", "o9_15405", named("o9_15405"), 9
    yield "large", "K11n34", named("K11n34"), 7
    yield "large", "K12n242", named("K12n242"), 7
    yield "large", "Weeks manifold", named("m003(-3,1)"), 11
    yield "large", "100 closed census groups", closed, 5
    yield "large", "100 closed census groups", closed, 6
    yield "large", "100 cusped census groups", cusped, 6


def seconds(calls, budget):
    """The least time for all the calls, in as many runs as fit the budget, and their results."""
    best, began = float("inf"), time.perf_counter()
    while best == float("inf") or time.perf_counter() - began < budget:
        results = None
        start = time.perf_counter()
        results = [call() for call in calls]
        best = min(best, time.perf_counter() - start)
    return best, results


def calls(function, groups, degree, short=99, **options):
    return [partial(function, n, r[:short], r[short:], degree, **options) for n, r in groups]


def compare(groups, degree, budget):
    """Our seconds and their best."""
    ours, lists = seconds(calls(stallings.permutation_reps, groups, degree), budget)
    digest, lists = hash(str(lists)), None
    # With relators that are all short, leaving some until the table is complete never ends.
    splits = (99, 1) if any(len(r) > 1 and len(r[-1]) > 14 for _, r in groups) else (99,)
    theirs = []
    for short, threads in itertools.product(splits, (1, 0)):
        their_calls = calls(low_index.permutation_reps, groups, degree, short, num_threads=threads)
        took, lists = seconds(their_calls, budget)
        if hash(str(lists)) != digest:
            sys.exit(f"{groups[0]}, degree {degree}: the lists differ")
        lists = None
        theirs.append(took)
    return ours, min(theirs)


def main():
    for size, name, groups, degree in cases():
        # Tiny calls are timed by the hundred, and in turns, so that a slow spell hits both.
        copies, turns, budget = (100 // len(groups), 10, 0.01) if size == "tiny" else (1, 1, 0.5)
        times = [compare(groups * copies, degree, budget) for _ in range(turns)]
        ours, theirs = (min(column) / copies for column in zip(*times))
        print(size, f"{name}, degree {degree}", ours, theirs, sep="\t", flush=True)


if __name__ == "__main__":
    main()
