"""How often slips are named, and how often an arbitrary wrong value gets a name or a suspect.

    python -m benchmarks.diagnosis [--beams 500] [--seed 1]

The beams are random, and the slips are worked by tests/support/slipped_beams.py, which shares no
code with the product. A slip that lands within 2% of the right answer, or on zero, is left out. One
that ties with another slip stays in, and counts as not named. Arbitrary values are also tried on
the bank, whose textbook problems leave room for more slips than a random beam does.
"""

import argparse
import math
import random
import statistics
import time
from collections import Counter, defaultdict
from pathlib import Path

from grader.marking.key import NumberKey
from grader.marking.mark import Mark
from grader.template_loader import load_template, read_template
from tests.support.slipped_beams import random_problem, trials

FIGURES = (2, 3, 4)
ARBITRARY = "arbitrary value"
IN_THE_BANK = "arbitrary, in the bank"
BANK = Path(__file__).parent.parent / "problems"
TRIES_PER_QUESTION = 4

Counts = dict[tuple[str, int], Counter[str]]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--beams", type=int, default=500)
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    chance = random.Random(options.seed)
    counts: Counts = defaultdict(Counter)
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
                for row in (mistake, "all slips") if mistake else (ARBITRARY,):
                    tally(counts[row, figures], mark, mistake)
        first += seconds[:1]
        later += seconds[1:]
    try_the_bank(counts, chance)
    report(counts)
    key = statistics.median(keys)
    for name, times in (("first wrong answer", first), ("later wrong answers", later)):
        median = statistics.median(times)
        print(f"{name}: median {median * 1000:.2f} ms, {median / key:.1f} times making the key")


def tally(count: Counter[str], mark: Mark, mistake: str | None) -> None:
    count["tried"] += 1
    count["right"] += bool(mistake) and mark.mistake == mistake
    count["wrong"] += mark.mistake not in (None, mistake)
    count["suspected"] += mistake in mark.suspects if mistake else bool(mark.suspects)


def try_the_bank(counts: Counts, chance: random.Random) -> None:
    for path in sorted(BANK.rglob("*.yaml")):
        variant = load_template(path).variant(0)
        for name, key in variant.answers.items():
            for _ in range(TRIES_PER_QUESTION if isinstance(key, NumberKey) and key.value else 0):
                assert isinstance(key, NumberKey)
                factor = math.exp(chance.uniform(math.log(1.03), math.log(5)))
                answer = key.value * chance.choice([factor, 1 / factor])
                for figures in FIGURES:
                    mark = variant.mark({name: f"{answer:.{figures - 1}e}"})[name]
                    tally(counts[IN_THE_BANK, figures], mark, None)


def report(counts: Counts) -> None:
    print(
        "named rightly / named wrongly / among the suspects (any suspect, for an arbitrary value)"
    )
    print(f"{'':<26}{'tried':>6}", *(f"{n:>17} figures" for n in FIGURES))
    totals = ("all slips", ARBITRARY, IN_THE_BANK)
    for row in (*sorted({row for row, _ in counts} - set(totals)), *totals):
        tallies = [counts[row, figures] for figures in FIGURES]
        cells = (
            " /".join(f"{t[what] / t['tried']:7.1%}" for what in ("right", "wrong", "suspected"))
            for t in tallies
        )
        print(f"{row:<26}{tallies[0]['tried']:>6}", *cells)


if __name__ == "__main__":
    main()
