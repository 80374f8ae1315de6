"""Prints covers of census manifolds with SnapPy's answers, one JSON object to a line."""

import json
import math
import random
import sys
from typing import Any

import low_index
import snappy


def act(word: str, images: list[list[int]]) -> list[int]:
    points = list(range(len(images[0])))
    for letter in word:
        image = images[ord(letter.lower()) - ord("a")]
        points = [image[v] if letter.islower() else image.index(v) for v in points]
    return points


def factors(manifold: Any) -> list[int]:
    return [int(d) for d in manifold.homology().elementary_divisors()]


def cusps_and_filling(manifold: Any, images: list[list[int]], p: int, q: int) -> dict[str, Any]:
    """SnapPy lifts an orbifold filling to the cover, and each lifted slope is then made simple."""
    group = manifold.fundamental_group()
    meridian, longitude = group.peripheral_curves()[0]
    slope = meridian * p + longitude * q
    order = next(k for k in range(1, 13) if act(slope * k, images) == act("", images))
    orbifold = manifold.without_hyperbolic_structure()
    orbifold.dehn_fill((order * p, order * q))
    originals = [act(word, images) for word in group.original_generators()]
    words = orbifold.fundamental_group().generators_in_originals()
    cover = orbifold.cover([act(word, originals) for word in words])
    slopes = [(round(m), round(n)) for m, n in cover.cusp_info("filling")]
    cover.dehn_fill([(m // math.gcd(m, n), n // math.gcd(m, n)) for m, n in slopes])
    return {
        "peripheral": f"{meridian},{longitude}",
        "cusps": cover.num_cusps(),
        "slope": slope,
        "filled": factors(cover),
    }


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
                "homology": factors(cover),
                "cover_type": cover.cover_info()["type"],
            }
            if i % 2 == 0 and manifold.num_cusps() == 1:
                slope = chooser.choice([(1, 0), (0, 1), (1, 1), (2, 1), (1, 3)])
                answer |= cusps_and_filling(manifold, images, *slope)
            print(json.dumps(answer))


if __name__ == "__main__":
    main(int(sys.argv[1]), int(sys.argv[2]))
