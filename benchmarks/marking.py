"""Marking a formula, beside SymPy's `parse_expr` and `simplify` on the same formulas.

Run from the project's root: python -m benchmarks.marking
It exits with 1 if a target is missed. Times are CPU time.
"""

import json
import sys
import time
import tracemalloc
from functools import partial
from pathlib import Path
from statistics import median

import sympy
from sympy.core.cache import clear_cache
from sympy.parsing.sympy_parser import convert_xor, parse_expr, standard_transformations

from grader import check
from grader.marking.answers import key_from_json, key_to_json, mark_answer
from grader.marking.formula import allowed_symbols, marker, reference
from grader.marking.key import FormulaKey, NumberKey
from grader.notation import names
from grader.notation.printing.formats import to_text
from grader.notation.tree import Call, Macaulay, Node, Number, rebuilt

CASES = Path(__file__).parents[1] / "tests" / "cases" / "answers.jsonl"
STORED_TARGET, UNSEEN_TARGET = 50, 20
REPEATS = 3
HOSTILE = {
    "9^9^9^9": "9^9^9^9",
    "400 nested brackets": "(" * 400 + "1" + ")" * 400,
    "1e999999999": "1e999999999",
    "400 kB of text": "1+" * 200_000,
}


def key_of(case):
    domain = {name: tuple(ends) for name, ends in case.get("domain", {}).items()}
    return FormulaKey(case["reference"], case["symbols"], domain)


def for_sympy(key, text):
    """SymPy cannot read what students type, so it is handed our reading, already explicit."""

    def singularity(part: Node) -> Node:
        if isinstance(part, Macaulay):
            return Call("bracket", (part.inside, Number(part.power)))
        return part

    return to_text(rebuilt(marker.read_formula(key, text).signed, singularity))


def sympy_agrees(symbols, right, answer):
    known = {name: sympy.Symbol(name, positive=True) for name in symbols}
    known["bracket"] = lambda inside, power: sympy.Heaviside(inside) * inside**power
    read = partial(parse_expr, transformations=(*standard_transformations, convert_xor))
    return sympy.simplify(read(answer, known) - read(right, known)) == 0


def forget_references():
    for cached in (reference._reference, allowed_symbols._shared, names._vocabulary):
        cached.cache_clear()


def seconds(work, before=lambda: None):
    times = []
    for _ in range(REPEATS):
        before()
        start = time.process_time()
        work()
        times.append(time.process_time() - start)
    return min(times)


def times_for(case):
    key = key_of(case)
    stored = key_to_json(key)
    explicit = for_sympy(key, case["reference"]), for_sympy(key, case["answer"])
    return (
        seconds(lambda: sympy_agrees(case["symbols"], *explicit), before=clear_cache),
        seconds(lambda: mark_answer(key_from_json(stored), case["answer"])),
        seconds(lambda: check(**case), before=forget_references),
    )


def report_hostile_text():
    keys = (NumberKey(1, "mm"), FormulaKey("P*L", {"P": "N", "L": "m"}))
    for title, text in HOSTILE.items():
        slowest = max(seconds(partial(mark_answer, key, text)) for key in keys)
        tracemalloc.start()
        verdicts = {mark_answer(key, text).verdict for key in keys}
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        print(f"{title}: {'/'.join(verdicts)} in {slowest * 1e3:.2f} ms, peak {peak / 1e3:.0f} kB")


def main():
    cases = [json.loads(line) for line in CASES.read_text(encoding="utf-8").splitlines()]
    cases = [case for case in cases if "symbols" in case and check(**case).verdict != "invalid"]
    peer, stored, unseen = zip(*map(times_for, cases), strict=True)
    print(f"{len(cases)} formulas. SymPy {sympy.__version__}: {median(peer) * 1e3:.1f} ms (median)")
    met = True
    for title, ours, target in (
        ("against a stored key", stored, STORED_TARGET),
        ("check() with an unseen reference", unseen, UNSEEN_TARGET),
    ):
        overall = sum(peer) / sum(ours)
        typical = median(theirs / own for theirs, own in zip(peer, ours, strict=True))
        print(
            f"{title}: {median(ours) * 1e3:.2f} ms (median); {overall:.0f} times as fast in all, "
            f"{typical:.0f} for the median formula (target {target})"
        )
        met = met and overall >= target
    report_hostile_text()
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())
