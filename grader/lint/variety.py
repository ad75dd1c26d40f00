"""Warnings about the variants taken together."""

from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field

from grader.feedback import mistakes_within_tolerance
from grader.lint.tally import Sighting
from grader.marking.key import NumberKey
from grader.marking.numbers import allowance
from grader.questions.variant import Variant
from grader.templates.template import Template

RARELY = 0.05
FEWEST_VARIANTS = 50
COPIED_SHARE = 0.4
OFTEN = 0.25
_FEWEST_TO_JUDGE = 12
_MOST_DIAGNOSED = 24


@dataclass
class Variety:
    template: Template
    seeds: int = 0
    tries: int = 0
    distinct: int = 0
    answers: dict[str, list[tuple[float, float]]] = field(default_factory=dict)
    """For each numeric question and seed, the answer and how far from it is still right."""
    passing_mistakes: Counter[tuple[str, str]] = field(default_factory=Counter)

    def add(self, variant: Variant, tries: int, repeated: bool) -> None:
        self.seeds += 1
        self.tries += tries
        self.distinct += not repeated
        for name, key in variant.answers.items():
            if isinstance(key, NumberKey):
                self.answers.setdefault(name, []).append((key.value, float(allowance(key))))
        if not repeated and self.distinct <= _MOST_DIAGNOSED:
            for name, mistakes in mistakes_within_tolerance(variant).items():
                self.passing_mistakes.update((name, mistake) for mistake in mistakes)

    @property
    def variants(self) -> int:
        """An estimate: the combinations of values, times the share that meets `require`."""
        return max(self.distinct, self.template.declared.combinations() * self.seeds // self.tries)

    def warnings(self) -> Iterator[Sighting]:
        if not self.seeds:
            return
        if self.seeds / self.tries < RARELY:
            yield _warning(
                "rarely-met",
                ("require",),
                f"`require` is rarely met, by about 1 draw in {self.tries // self.seeds}; "
                "narrow the ranges, or work a value out under `let`",
            )
        if self.answers and self.variants < FEWEST_VARIANTS:
            there = (
                "is only 1 variant" if self.variants == 1 else f"are only {self.variants} variants"
            )
            yield _warning(
                "few-variants",
                ("parameters",),
                f"too few distinct variants: there {there}, so students will share numbers; "
                "draw more values, or use finer steps",
            )
        if self.distinct > 1 and self.seeds >= _FEWEST_TO_JUDGE:
            yield from self._copyable()
        for (name, mistake), count in sorted(self.passing_mistakes.items()):
            if count >= OFTEN * min(self.distinct, _MOST_DIAGNOSED) and count >= min(
                self.distinct, 3
            ):
                yield _warning(
                    "mistake-passes",
                    ("questions", name, mistake),
                    f"on `{name}` the known mistake `{mistake}` often falls within tolerance of "
                    "the right answer, so it would go unnoticed; change the ranges, or tighten "
                    "`tolerance`",
                )

    def _copyable(self) -> Iterator[Sighting]:
        for name, pairs in self.answers.items():
            lows = sorted(value - slack for value, slack in pairs)
            highs = sorted(value + slack for value, slack in pairs)
            passes = max(bisect_right(lows, at) - bisect_left(highs, at) for at in lows)
            if passes > COPIED_SHARE * len(pairs) + len(pairs) ** 0.5 / 2:
                yield _warning(
                    "hardly-varies",
                    ("questions", name),
                    f"the answer to `{name}` hardly varies: one number is right for "
                    f"{passes / len(pairs):.0%} of students, so it could be copied",
                )


def _warning(code: str, origin: tuple[str, ...], message: str) -> Sighting:
    return Sighting(code, origin, message, "warning")
