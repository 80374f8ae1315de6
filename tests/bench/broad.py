"""The peers' side of broad.sh: broad.py RELATORS INDEX PEER SECONDS.

Counts the conjugacy classes of subgroups up to the index with low_index, Regina and GAP, each on
one thread and without its start-up. PEER goes first, and each is stopped once it is slower than the
best so far, or than SECONDS. Prints the best one's name, processor time and count, or nothing.
"""

import multiprocessing
import signal
import subprocess
import sys
import time
from collections.abc import Callable
from multiprocessing.connection import Connection

import low_index
import regina

REGINA_MAX_DEGREE = 11
GAP_START_SECONDS = 2
Result = tuple[float, int]


def rank_of(relators: list[str]) -> int:
    return ord(max("".join(relators).lower())) - ord("a") + 1


def by_low_index(relators: list[str], index: int) -> int:
    return len(low_index.permutation_reps(rank_of(relators), relators, [], index, num_threads=1))


def by_regina(relators: list[str], index: int) -> int:
    group = regina.GroupPresentation(rank_of(relators), relators)
    group.simplify()
    return 1 + sum(len(group.enumerateCovers(degree)) for degree in range(2, index + 1))


def warm_regina(index: int) -> None:
    """It builds its tables of permutations on first use, which is start-up."""
    for degree in range(2, min(index, 7) + 1):
        regina.GroupPresentation(2, ["abaBAB"]).enumerateCovers(degree)


def in_child(
    count: Callable[[list[str], int], int], relators: list[str], index: int, seconds: float
) -> Result | None:
    def work(pipe: Connection) -> None:
        signal.setitimer(signal.ITIMER_PROF, seconds)
        start = time.process_time()
        classes = count(relators, index)
        pipe.send((time.process_time() - start, classes))

    ours, theirs = multiprocessing.Pipe()
    child = multiprocessing.get_context("fork").Process(target=work, args=(theirs,))
    child.start()
    child.join()
    return ours.recv() if child.exitcode == 0 else None


def by_gap(relators: list[str], index: int, seconds: float) -> Result | None:
    words = [[(ord(c.lower()) - 96) * (1 if c.islower() else -1) for c in w] for w in relators]
    program = f"""F := FreeGroup({rank_of(relators)});;
        G := F / List({words}, w -> AssocWordByLetterRep(FamilyObj(One(F)), w));;
        start := Runtime();; n := Length(LowIndexSubgroupsFpGroup(G, {index}));;
        Print(Runtime() - start, " ", n, "\\n");"""
    limit = f"ulimit -t {round(seconds + GAP_START_SECONDS)}; exec gap -q -A -o 8g --quitonbreak"
    done = subprocess.run(
        limit, shell=True, input=program, check=False, capture_output=True, text=True
    )
    fields = done.stdout.split()
    if done.returncode or len(fields) != 2 or int(fields[0]) > 1000 * seconds:
        return None
    return int(fields[0]) / 1000, int(fields[1])


def run_peer(peer: str, relators: list[str], index: int, seconds: float) -> Result | None:
    if peer == "GAP":
        return by_gap(relators, index, seconds)
    if peer == "low_index":
        return in_child(by_low_index, relators, index, seconds)
    if index > REGINA_MAX_DEGREE:
        return None
    warm_regina(index)
    return in_child(by_regina, relators, index, seconds)


def main() -> None:
    relators, index, seconds = sys.argv[1].split(","), int(sys.argv[2]), float(sys.argv[4])
    best = ""
    for peer in sorted(("low_index", "Regina", "GAP"), key=lambda name: name != sys.argv[3]):
        if result := run_peer(peer, relators, index, seconds):
            seconds = max(result[0], 0.001)
            best = f"{peer} {seconds:.6f} {result[1]}"
    print(best)


if __name__ == "__main__":
    main()
