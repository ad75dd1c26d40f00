"""The title and the statement of a drawn problem. The figure gives the other dimensions."""

from collections import Counter
from typing import assert_never

from grader.figures.description import listed
from grader.generator.draft import Draft
from grader.generator.layout import GridLoad, Layout
from grader.generator.methods import METHODS

_NUMBERS = ("no", "one", "two", "three", "four", "five", "six", "seven", "eight")
_LOAD_NOUNS = {
    "force": "point load",
    "couple": "couple",
    "uniform": "uniform load",
    "rising": "triangular load",
    "falling": "triangular load",
}


def title(layout: Layout) -> str:
    counts = Counter(_LOAD_NOUNS[load.shape] for load in layout.loads)
    loads = [f"a {noun}" if n == 1 else f"{_NUMBERS[n]} {noun}s" for noun, n in counts.items()]
    subject = f"{'stepped ' if layout.stiffened else ''}{_noun(layout)}".capitalize()
    return f"{subject} with {listed(loads) if len(loads) < 3 else 'mixed loads'}"


def statement(draft: Draft) -> str:
    loads = [
        _load_phrase(draft, load, name)
        for load, name in zip(draft.layout.loads, draft.load_names, strict=True)
    ]
    sentences = [_opening(draft), f"It carries {listed(loads)}.", _stiffness(draft)]
    teaching = METHODS[draft.method]
    if teaching.on_grid:
        segments = _NUMBERS[draft.layout.cells]
        sentences.append(f"Use {teaching.instruction} on {segments} equal segments.")
    elif draft.names_method:
        sentences.append(f"Use {teaching.instruction}.")
    return " ".join(sentences)


def _noun(layout: Layout) -> str:
    match layout.kind:
        case "cantilever":
            return "cantilever"
        case "simple":
            return "simple span"
        case "overhang":
            return "overhanging beam"
        case "indeterminate":
            return "fixed-ended beam" if len(layout.walls) == 2 else "propped cantilever"
        case "continuous":
            return f"{_NUMBERS[len(layout.spans)]}-span beam"
        case _:
            assert_never(layout.kind)


def _opening(draft: Draft) -> str:
    layout, point = draft.layout, draft.points
    ends = point[0] + point[layout.cells]
    beam = f"The {draft.sizes.material} beam {ends}"
    walls = listed([point[node] for node in layout.walls]) if layout.walls else ""
    props = [point[node] for node in layout.held if node not in layout.walls]
    tips = listed([point[node] for node in layout.tips]) if layout.tips else ""
    overhangs = f", and overhangs to {tips}" if tips else ""
    match layout.kind:
        case "cantilever":
            return (
                f"The {draft.sizes.material} cantilever {ends} is {{L}} long and fixed at {walls}."
            )
        case "simple":
            return f"{beam} is simply supported over a span of {{L}}."
        case "overhang":
            return f"{beam} rests on supports at {listed(props)}, {{L}} apart{overhangs}."
        case "indeterminate" if props:
            return f"{beam} is fixed at {walls} and propped at {props[0]}, {{L}} away{overhangs}."
        case "indeterminate":
            return f"{beam} spans {{L}} and is fixed at both ends."
        case "continuous":
            held = f"fixed at {walls} and supported" if walls else "supported"
            spans = _NUMBERS[len(layout.spans)]
            return (
                f"{beam} is continuous over {spans} spans. "
                f"It is {held} at {listed(props)}{overhangs}."
            )
        case _:
            assert_never(layout.kind)


def _load_phrase(draft: Draft, load: GridLoad, name: str) -> str:
    start, end, size = draft.points[load.start], draft.points[load.end], f"{{{name}}}"
    match load.shape:
        case "force":
            return f"{'an upward' if load.is_reversed else 'a point'} load of {size} at {start}"
        case "couple":
            sense = "counterclockwise" if load.is_reversed else "clockwise"
            return f"a {sense} couple of {size} at {start}"
        case "uniform":
            is_whole = load.end - load.start == draft.layout.cells
            where = "over its whole length" if is_whole else f"from {start} to {end}"
            return f"a uniform load of {size} {where}"
        case "rising":
            return f"a load that rises linearly from zero at {start} to {size} at {end}"
        case "falling":
            return f"a load that falls linearly from {size} at {start} to zero at {end}"
        case _:
            assert_never(load.shape)


def _stiffness(draft: Draft) -> str:
    if draft.sizes.modulus:
        return "Take $E$ = {E} and $I$ = {I}."
    if draft.layout.stiffened is None:
        return "Take $EI$ = {EI} throughout."
    start, end = (draft.points[node] for node in draft.layout.stiffened)
    return f"The rigidity is $2EI$ from {start} to {end} and $EI$ elsewhere, with $EI$ = {{EI}}."
