"""Prints covers of census manifolds with SnapPy's answers, one JSON object to a line."""

import json
import random
import sys

import low_index
import snappy


def main(seed: int, count: int) -> None:
    chooser = random.Random(seed)
    for i in range(count):
        census = snappy.OrientableClosedCensus if i % 2 else snappy.OrientableCuspedCensus
        manifold = census[chooser.randrange(2000)]
        group = manifold.fundamental_group()
        rank = group.num_generators()
        degree = 7 if rank == 2 else 5
        for images in low_index.permutation_reps(rank, group.relators(), [], degree, num_threads=1):
            cover = manifold.cover(images)
            answer = {
                "relators": ",".join(group.relators()),
                "graph": images,
                "homology": [int(d) for d in cover.homology().elementary_divisors()],
                "cover_type": cover.cover_info()["type"],
            }
            print(json.dumps(answer))


if __name__ == "__main__":
    main(int(sys.argv[1]), int(sys.argv[2]))
