"""Prints the seconds of one job on 10,000 of SnapPy's groups: by the command, and by run().

The time that SnapPy takes to find the groups and to spell them is left out.
"""

import subprocess
import time
from pathlib import Path

import snappy

import stallings

OPTIONS = {"max_index": 5, "up_to_conjugacy": True, "invariants": "homology"}
FLAGS = ["--max-index=5", "--up-to-conjugacy", "--invariants=homology"]


def seconds(work, *args, **keywords) -> float:
    for old in Path().glob("overhead.db*"):
        old.unlink()
    start = time.perf_counter()
    work(*args, **keywords)
    return time.perf_counter() - start


groups = {str(M): M.fundamental_group() for M in snappy.OrientableClosedCensus[:10_000]}
with open("overhead.tsv", "w") as file:
    for name, G in groups.items():
        print(name, f"<{','.join(G.generators())} | {','.join(G.relators())}>", sep="\t", file=file)
command = ["stallings", "run", "index", "--groups=overhead.tsv", "--db=overhead.db", *FLAGS]
theirs, ours, spelling = [], [], []
for _ in range(3):
    theirs.append(seconds(subprocess.run, command, check=True, capture_output=True))
    ours.append(seconds(stallings.run, "index", groups=groups, db="overhead.db", **OPTIONS))
    spelling.append(seconds(lambda: all(G.generators() + G.relators() for G in groups.values())))
print(min(theirs), min(ours) - min(spelling))
