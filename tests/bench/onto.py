"""Usage: onto.py RANK COUNT

Prints a seeded sample of the groups in SnapPy's closed census that come with RANK generators.
"""

import random
import sys

import snappy


def main() -> None:
    rank, count = int(sys.argv[1]), int(sys.argv[2])
    census = snappy.OrientableClosedCensus
    for i in random.Random(rank - 1).sample(range(len(census)), len(census)):
        manifold = census[i]
        group = manifold.fundamental_group()
        if group.num_generators() == rank:
            print(f"{manifold}\t<{','.join(group.generators())} | {','.join(group.relators())}>")
            count -= 1
        if count == 0:
            return


if __name__ == "__main__":
    main()
