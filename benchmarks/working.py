"""How long twenty lines of working take to check, and how often the first wrong one is found.

    python -m benchmarks.working

Each piece in tests/cases is repeated to twenty lines, and checked on a variant that has not been
solved yet. The peer is writing that variant's worked solution. Times are processor times.
"""

import json
import statistics
import time
from collections.abc import Callable
from itertools import cycle, islice
from typing import Any

from grader.template_loader import MarkableVariant, load_template, read_template
from grader.worked import worked_solution
from grader.working.limits import MOST_LINES
from tests.support.cases import CASES

LINES = 20
FILES = ("working.jsonl", "working-styles.jsonl")


def fresh_variant(piece: dict[str, Any]) -> MarkableVariant:
    if "structure" in piece:
        return load_template(CASES / "structures" / f"{piece['structure']}.yaml").variant(0)
    return read_template(piece["template"], "piece").variant(0)


def seconds(action: Callable[..., object], *arguments: object) -> float:
    start = time.process_time()
    action(*arguments)
    return time.process_time() - start


def main() -> None:
    texts = (line for name in FILES for line in (CASES / name).read_text("utf-8").splitlines())
    pieces = [json.loads(text) for text in texts]
    found = blamed = 0
    times, peers = [], []
    for piece in pieces:
        verdicts = [each.verdict for each in fresh_variant(piece).check_working(piece["lines"])]
        if "incorrect" in verdicts:
            found += verdicts.index("incorrect") == piece["first_wrong"]
        pairs = zip(verdicts, piece["expect"], strict=True)
        blamed += sum(verdict == "incorrect" and "correct" in fair for verdict, fair in pairs)
        lines = list(islice(cycle(piece["lines"]), LINES))
        times.append(seconds(fresh_variant(piece).check_working, lines))
        peers.append(seconds(worked_solution, fresh_variant(piece)))
    wrong = sum(piece["first_wrong"] is not None for piece in pieces)
    print(f"First wrong line found in {found} of {wrong} pieces; {blamed} true lines blamed")
    median, peer = statistics.median(times), statistics.median(peers)
    print(f"{LINES} lines: median {median:.3f} s, slowest {max(times):.3f} s (target: under 1 s)")
    print(f"A worked solution: median {peer:.3f} s; checking takes {median / peer:.1f} times that")
    strangers = [line for piece in pieces[1:] for line in piece["lines"]]
    for count in (LINES, MOST_LINES):
        took = seconds(fresh_variant(pieces[0]).check_working, strangers[:count])
        print(f"{count} lines about other beams, so mostly false: {took:.3f} s")


if __name__ == "__main__":
    main()
