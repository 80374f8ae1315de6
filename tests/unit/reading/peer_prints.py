"""Prints groups as SnapPy, Regina, SymPy and GAP print them, as JSON Lines.

A line has the `source`, the printed `text`, and the `rank` and `relators` that the program holds.
Usage: peer_prints.py SEED, or peer_prints.py short for the cases of tests/data/printed.jsonl.
"""

import json
import random
import subprocess
import sys
from collections.abc import Iterator

import regina  # type: ignore[import]
import snappy  # type: ignore[import]
from sympy.combinatorics.fp_groups import FpGroup  # type: ignore[import]
from sympy.combinatorics.free_groups import free_group  # type: ignore[import]

Words = list[list[int]]
Case = tuple[str, str, int, Words]


def spell(word: list[int], rank: int) -> str:
    kept: list[int] = []
    for x in word:
        if kept and kept[-1] == -x:
            kept.pop()
        else:
            kept.append(x)
    names = (f"x{abs(x)}" if rank > 26 else chr(96 + abs(x)) for x in kept)
    return "".join(n.upper() if x < 0 else n for x, n in zip(kept, names)) or "1"


def random_words(rank: int, count: int, length: int) -> Words:
    """Words with no letter beside its inverse, and with runs, which print as powers."""
    words = []
    for _ in range(count if rank else 0):
        word: list[int] = []
        for _ in range(random.randint(1, length)):
            x = random.choice((1, -1)) * random.randint(1, rank)
            if not word or word[-1] != -x:
                word += [x] * random.choice((1, 1, 1, 2, 12))
        words.append(word * random.choice((1, 1, 3)) if word[0] != -word[-1] else word)
    return words


def from_snappy(short: bool) -> Iterator[Case]:
    groups = [snappy.Manifold(name).fundamental_group() for name in ("m004", "m004(1,0)")]
    if not short:
        census = snappy.OrientableCuspedCensus
        groups += [census[random.randrange(len(census))].fundamental_group() for _ in range(20)]
        for degree in (3, 20, 40):
            cover = snappy.Manifold("m004").covers(degree, cover_type="cyclic")[0]
            groups.append(cover.fundamental_group(simplify_presentation=False))
    for g in groups:
        for text in (str(g), g.gap_string(), g.magma_string()):
            yield "SnapPy", text, g.num_generators(), g.relators(as_int_list=True)


def from_regina(rank: int, words: Words) -> Iterator[Case]:
    g = regina.GroupPresentation(rank)
    for word in words:
        relator = regina.GroupExpression()
        for x in word:
            relator.addTermLast(abs(x) - 1, 1 if x > 0 else -1)
        relator.simplify(False)
        g.addRelation(relator)
    for text in (str(g), repr(g), g.detail(), g.gap(), g.tex()):
        yield "Regina", text, rank, words


def from_sympy(rank: int, words: Words) -> Iterator[Case]:
    free, *generators = free_group([f"x_{i}" for i in range(rank)])
    relators = []
    for word in words:
        relators.append(free.identity)
        for x in word:
            relators[-1] *= generators[abs(x) - 1] ** (1 if x > 0 else -1)
    # The constructor starts a rewriting system, which long relators make slow.
    g = FpGroup(free, [])
    if rank <= 30:  # past that SymPy does not name the generators
        yield "SymPy", f"{g}\n{relators}", rank, words


def from_gap(groups: list[tuple[int, Words]]) -> Iterator[Case]:
    script = ""
    for i, (rank, words) in enumerate(groups):
        stem = ', "F"' if i % 2 else ""
        script += (
            f"F := FreeGroup({rank}{stem});; family := FamilyObj(One(F));;\n"
            f"G := F / List({words}, w -> AssocWordByLetterRep(family, w));;\n"
            'Display(G); Print("@\\n");\n'
            'View(G); Print("\\n", RelatorsOfFpGroup(G), "\\n@\\n");\n'
        )
    gap = subprocess.run(["gap", "-q"], input=script, text=True, capture_output=True, check=True)
    texts = gap.stdout.split("@\n")
    for i, (rank, words) in enumerate(groups):
        yield "GAP", texts[2 * i], rank, words
        yield "GAP", texts[2 * i + 1], rank, words


def main() -> None:
    short = sys.argv[1] == "short"
    random.seed(sys.argv[1])
    shapes = [(0, 0, 0), (2, 0, 0), (3, 2, 9), (28, 2, 3)]
    if not short:
        shapes += [(r, n, 60) for r in (1, 2, 3, 5, 26, 27, 120) for n in (0, 1, 2, 7)]
    groups = [(rank, random_words(rank, count, length)) for rank, count, length in shapes]
    cases = [*from_snappy(short), *from_gap(groups)]
    for rank, words in groups:
        cases += [*from_regina(rank, words), *from_sympy(rank, words)]
    for source, text, rank, words in cases:
        relators = ",".join(spell(word, rank) for word in words)
        print(json.dumps({"source": source, "text": text, "rank": rank, "relators": relators}))


if __name__ == "__main__":
    main()
