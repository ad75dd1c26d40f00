"""How often generated templates pass strict lint, how their layouts vary, and what they cost.

    python -m benchmarks.generator [--first-seed 0] [--linted 26] [--layouts 30]

The linted templates take each method in turn, with kind, difficulty and units turning too. The
peer is the full lint of the same template, which an author would run on one of their own.
Layouts are counted among practice problems, which are drawn alike and linted over one seed.
"""

import argparse
import statistics
import time
from collections.abc import Iterator
from itertools import cycle

from grader.generator.generate import generate, generate_for_practice
from grader.generator.methods import METHODS
from grader.generator.wish import DIFFICULTIES, TOPICS, UNIT_SYSTEMS, Wish, kinds_for
from grader.lint import lint
from grader.template_loader import read_template

TARGET_RATIO = 0.5
TARGET_SHARE = 0.8


def wishes() -> Iterator[Wish]:
    for turn, method in enumerate(cycle(METHODS)):
        kinds = kinds_for(method)
        units = UNIT_SYSTEMS[turn // 2 % 2]
        yield Wish(kinds[turn % len(kinds)], method, DIFFICULTIES[turn % 3], units)


def layout_of(source: str) -> tuple[frozenset[object], frozenset[object]]:
    """Each support and load: with its place as a share of the length, and with only its order."""
    structure = read_template(source, "generated").variant(0).structure
    assert structure is not None
    beam = structure.members[0]
    items = [(each.kind, (each.at,)) for each in beam.supports]
    items += [
        ("triangle" if getattr(each, "is_triangle", False) else each.noun, each.positions)
        for each in beam.loads
    ]
    order = sorted({0, beam.length, *(at for _, places in items for at in places)})
    return (
        frozenset((name, *(at / beam.length for at in places)) for name, places in items),
        frozenset((name, *map(order.index, places)) for name, places in items),
    )


def report_lint(seeds: range) -> None:
    clean, making, practising, linting = 0, [], [], []
    for seed, wish in zip(seeds, wishes(), strict=False):
        start = time.process_time()
        source = generate(wish, seed)
        made = time.process_time()
        findings = lint(read_template(source, "generated"))
        linted = time.process_time()
        generate_for_practice(wish, seed)
        practising.append(time.process_time() - linted)
        making.append(made - start)
        linting.append(linted - made)
        clean += not findings
        verdict = " ".join(finding.message for finding in findings) or "clean"
        print(f"{source.splitlines()[0]}: {verdict}", flush=True)
    template, practice, peer = map(statistics.median, (making, practising, linting))
    print(f"{clean} of {len(seeds)} pass strict lint over 200 seeds")
    print(f"a template {template:.2f} s (at most {max(making):.2f} s), its lint {peer:.2f} s")
    print(f"ratio {template / peer:.2f} (target {TARGET_RATIO}); for practice {practice:.2f} s")


def report_layouts(seeds: range) -> None:
    print(f"{'kind':<15}{'by place':>9}{'by order':>10}  (target {TARGET_SHARE * len(seeds):g})")
    for kind in TOPICS:
        layouts = [layout_of(generate_for_practice(Wish(kind), seed)) for seed in seeds]
        by_place, by_order = (len(set(each)) for each in zip(*layouts, strict=True))
        print(f"{kind:<15}{by_place:>9}{by_order:>10}", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--first-seed", type=int, default=0)
    parser.add_argument("--linted", type=int, default=26)
    parser.add_argument("--layouts", type=int, default=30)
    options = parser.parse_args()
    if options.linted:
        report_lint(range(options.first_seed, options.first_seed + options.linted))
    if options.layouts:
        report_layouts(range(options.first_seed, options.first_seed + options.layouts))


if __name__ == "__main__":
    main()
