"""Usage: covers.py regina|snappy FILE INDEX

A peer's side of covers.sh: the covers of each group in FILE with their homology, on two processes.
Prints the seconds taken, without start-up, and the number of covers with their Betti numbers' sum.
"""

import importlib
import multiprocessing
import sys
import time

peer = importlib.import_module(sys.argv[1])


def regina_bettis(line, max_index):
    generators, relators = line.split("\t")[1].strip("<>\n").split(" | ")
    group = peer.GroupPresentation(generators.count(",") + 1, relators.split(","))
    bettis = [group.abelianisation().rank()]
    for index in range(2, max_index + 1):
        group.enumerateCovers(index, lambda cover: bettis.append(cover.abelianisation().rank()))
    return bettis


def snappy_bettis(line, max_index):
    manifold = peer.Manifold(line.split("\t")[0].replace(" ", ""))
    covers = [cover for index in range(2, max_index + 1) for cover in manifold.covers(index)]
    return [cover.homology().betti_number() for cover in [manifold, *covers]]


if __name__ == "__main__":
    with open(sys.argv[2], encoding="utf-8") as lines:
        tasks = [(line, int(sys.argv[3])) for line in lines]
    search = regina_bettis if sys.argv[1] == "regina" else snappy_bettis
    start = time.perf_counter()
    with multiprocessing.get_context("fork").Pool(2) as pool:
        found = pool.starmap(search, tasks, chunksize=1 + len(tasks) // 300)
    print(time.perf_counter() - start, f"{sum(map(len, found))}|{sum(map(sum, found))}")
