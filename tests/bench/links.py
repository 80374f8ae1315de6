"""Usage: links.py regina|low_index|simplify INDEX <FILE

A peer's side of links.sh, for each line of FILE with a name, a tab and a presentation. It prints
the processor seconds for counting the classes up to INDEX, and their number. With `simplify` it
prints the line again, with the presentation as Regina simplifies it.
"""

import string
import sys
import time

import low_index
import regina


def simplified(rank: int, relators: list[str]) -> str:
    group = regina.GroupPresentation(rank, relators)
    group.simplify()
    names = string.ascii_lowercase[: group.countGenerators()]
    words = [
        "".join(
            names[term.generator] * term.exponent + names[term.generator].upper() * -term.exponent
            for term in relator.terms()
        )
        for relator in group.relations()
    ]
    return f"<{','.join(names)} | {','.join(words)}>"


def count(peer: str, rank: int, relators: list[str], index: int) -> int:
    if peer == "low_index":
        return len(low_index.permutation_reps(rank, relators, [], index, num_threads=1))
    group = regina.GroupPresentation(rank, relators)
    return 1 + sum(int(group.enumerateCovers(n, lambda _: None)) for n in range(2, index + 1))


def main() -> None:
    for line in sys.stdin:
        name, presentation = line.rstrip("\n").split("\t")
        generators, words = presentation.strip("<>").split(" | ")
        rank, relators = generators.count(",") + 1, words.split(",")
        if sys.argv[1] == "simplify":
            print(name, simplified(rank, relators), sep="\t")
            continue
        start = time.process_time()
        total = count(sys.argv[1], rank, relators, int(sys.argv[2]))
        print(f"{time.process_time() - start:f}", total)


if __name__ == "__main__":
    main()
