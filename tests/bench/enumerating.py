"""libsemigroups' side of enumerating.sh: enumerating.py RANK RELATORS SECONDS.

Prints the time of the better of its HLT and Felsch strategies on the trivial subgroup, and the
index; or nothing, if neither ends within SECONDS.
"""

import string
import sys
import time
from datetime import timedelta

import libsemigroups_pybind11 as peer


def monoid(rank: int, relators: list[str]) -> peer.Presentation:
    """The group as a monoid, in which an involution is its own inverse."""
    generators = string.ascii_lowercase[:rank]
    involutions = "".join(g for g in generators if g + g in relators)
    inverses = "".join(g.upper() for g in generators if g not in involutions)
    spelling = str.maketrans(involutions.upper(), involutions)
    result = peer.Presentation(generators + inverses)
    result.contains_empty_word(True)
    cancelling = [pair for x in inverses for pair in (x + x.lower(), x.lower() + x)]
    for word in cancelling + relators:
        peer.presentation.add_rule(result, word.translate(spelling), "")
    return result


def main() -> None:
    peer.ReportGuard(False)
    group = monoid(int(sys.argv[1]), sys.argv[2].split(","))
    best, index = float(sys.argv[3]), None
    strategies = peer.ToddCoxeter.options.strategy
    for strategy in strategies.felsch, strategies.hlt:
        enumeration = peer.ToddCoxeter(peer.congruence_kind.onesided, group)
        enumeration.strategy(strategy)
        start = time.perf_counter()
        enumeration.run_for(timedelta(seconds=best))
        took = time.perf_counter() - start
        if enumeration.finished() and took < best:
            best, index = took, enumeration.number_of_classes()
    if index is not None:
        print(f"{best:.6f} {index}")


if __name__ == "__main__":
    main()
