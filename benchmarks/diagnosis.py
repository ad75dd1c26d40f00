"""How often slips are named, and how often an arbitrary wrong value is given a name.

    python -m benchmarks.diagnosis [--beams 500] [--seed 1]

The beams are random, and the slips are worked by tests/support/slipped_beams.py, which shares no
code with the product. A slip that lands within 2% of the right answer, or on zero, is left out. One
that ties with another slip stays in, and counts as not named.
"""

import argparse
import random
import statistics
import time
from collections import Counter, defaultdict

from grader.template_loader import read_template
from tests.support.slipped_beams import random_problem, trials

FIGURES = (2, 3, 4)
ARBITRARY = "arbitrary value"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--beams", type=int, default=500)
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    chance = random.Random(options.seed)
    counts: dict[tuple[str, int], Counter[str]] = defaultdict(Counter)
    first, later, keys = [], [], []
    for _ in range(options.beams):
        problem = random_problem(chance)
        variant = read_template(problem.template(), "random").variant(0)
        start = time.process_time()
        _ = variant.answers
        keys.append(time.process_time() - start)
        seconds = []
        for mistake, answer in trials(problem, chance):
            for figures in FIGURES:
                start = time.process_time()
                mark = variant.mark({"q": f"{answer:.{figures - 1}e}"})["q"]
                seconds.append(time.process_time() - start)
                outcome = "none" if mark.mistake is None else "wrong"
                outcome = "right" if mistake and mark.mistake == mistake else outcome
                for row in (mistake, "all slips") if mistake else (ARBITRARY,):
                    counts[row, figures][outcome] += 1
        first += seconds[:1]
        later += seconds[1:]
    report(counts)
    key = statistics.median(keys)
    for name, times in (("first wrong answer", first), ("later wrong answers", later)):
        median = statistics.median(times)
        print(f"{name}: median {median * 1000:.2f} ms, {median / key:.1f} times making the key")


def report(counts: dict[tuple[str, int], Counter[str]]) -> None:
    print(f"{'named rightly / wrongly':<26}{'tried':>6}", *(f"{n:>9} figures" for n in FIGURES))
    mistakes = sorted({row for row, _ in counts} - {"all slips", ARBITRARY})
    for row in (*mistakes, "all slips", ARBITRARY):
        tallies = [counts[row, figures] for figures in FIGURES]
        cells = (f"{t['right'] / t.total():9.1%} /{t['wrong'] / t.total():6.1%}" for t in tallies)
        print(f"{row:<26}{tallies[0].total():>6}", *cells)


if __name__ == "__main__":
    main()
