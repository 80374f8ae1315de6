"""Usage: snappy_census.py SEED FILE. Writes some census groups to FILE, and prints their covers."""

import json
import random
import sys

import snappy

draw = random.Random(int(sys.argv[1]))
censuses = (snappy.OrientableClosedCensus, snappy.OrientableCuspedCensus[:5000])
with open(sys.argv[2], "w", encoding="utf-8") as groups:
    for census in censuses:
        for number in draw.sample(range(len(census)), 60):
            manifold = census[number]
            group = manifold.fundamental_group()
            print(
                f"{manifold}\t<{','.join(group.generators())} | {','.join(group.relators())}>",
                file=groups,
            )
            for degree in range(2, 7):
                for cover in manifold.covers(degree):
                    factors = [int(n) for n in cover.homology().elementary_divisors()]
                    homology = json.dumps(factors, separators=(",", ":"))
                    print(manifold, degree, homology, cover.cover_info()["type"], sep="|")
