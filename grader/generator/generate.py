"""From a wish and a seed to a template: draws problems until one passes lint."""

import math
from collections.abc import Iterator

from grader.feedback import mistakes_within_tolerance
from grader.generator.arranging import draw_layout
from grader.generator.asking import draw_questions
from grader.generator.dice import Dice
from grader.generator.draft import Draft
from grader.generator.layout import Layout
from grader.generator.methods import METHODS, USUAL_METHODS
from grader.generator.sizing import Sizes, draw_sizes
from grader.generator.wish import ImpossibleWish, Wish, kinds_for
from grader.generator.writing import template_text
from grader.lint import lint
from grader.template_loader import LoadedTemplate, read_template

_USUAL_DIFFICULTIES = (1, 2, 2, 3, 3)
_MOST_LAYOUTS = 1000
_VARIANTS_GLANCED_AT = 4
_VARIANTS_LINTED = 28
"""Lint looks for mistakes that pass in its first 24 distinct variants, and these include them."""


def generate(wish: Wish, seed: int) -> str:
    """A template for a whole class. Its first line is the command that gives it again."""
    options = {**vars(wish), "seed": seed}
    command = " ".join(f"--{name} {value}" for name, value in options.items() if value is not None)
    return f"# grader generate {command}\n{_first_sound(wish, str(seed), _VARIANTS_LINTED)}"


def generate_for_practice(wish: Wish, seed: int) -> str:
    """A template of which only variant 0 is to be used. No seed of `generate` leads to it."""
    return _first_sound(wish, f"practice {seed}", 1)


def _first_sound(wish: Wish, seed: str, variants: int) -> str:
    for source in map(template_text, drafts(wish, seed)):
        template = read_template(source, "generated")
        if _lets_mistakes_pass(template, min(variants, _VARIANTS_GLANCED_AT)):
            continue
        # A time limit leaves out the worked solutions. An endless one is the same on any machine.
        if not lint(template, variants, seconds=math.inf):
            return source
    raise ImpossibleWish("No sound problem came of this seed. Try another.", "seed")


def _lets_mistakes_pass(template: LoadedTemplate, variants: int) -> bool:
    """The usual reason to fail lint, and far quicker to see."""
    return any(mistakes_within_tolerance(template.variant(seed)) for seed in range(variants))


def drafts(wish: Wish, seed: str) -> Iterator[Draft]:
    dice = Dice(f"{seed} {wish.kind} {wish.method} {wish.difficulty}")
    kind = wish.kind or dice.pick(kinds_for(wish.method))
    method = wish.method or dice.pick(USUAL_METHODS[kind])
    difficulty = wish.difficulty or dice.pick(_USUAL_DIFFICULTIES)
    for _ in range(_MOST_LAYOUTS):
        layout = draw_layout(dice, kind, METHODS[method], difficulty)
        sizes = draw_sizes(dice, layout, wish.units)
        if _has_load_of_unit_length(layout, sizes):
            continue
        if asked := draw_questions(dice, layout, sizes.response, METHODS[method], difficulty):
            yield Draft(layout, sizes, asked, method, difficulty, wish.method is not None)


def _has_load_of_unit_length(layout: Layout, sizes: Sizes) -> bool:
    """Its intensity is its total, so a student who confused the two would not find out."""
    lengths = ((load.end - load.start) * c for load in layout.loads for c in sizes.cell.values)
    return any(math.isclose(length, 1) for length in lengths)
