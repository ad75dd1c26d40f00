"""Writes a drawn problem as YAML, laid out like the bank's templates."""

import textwrap
from collections.abc import Iterator
from decimal import Decimal
from typing import assert_never

from grader.generator import prose
from grader.generator.asking import Asked
from grader.generator.draft import Draft
from grader.generator.layout import GridLoad
from grader.generator.sizing import Range
from grader.generator.wish import TOPICS

_WIDTH = 92
_MILLION = 10**6


def template_text(draft: Draft) -> str:
    lines = [
        f"title: {prose.title(draft.layout)}",
        f"topic: {TOPICS[draft.layout.kind]}",
        f"difficulty: {draft.difficulty}",
        f"method: {draft.method}",
        "parameters:",
        *_indented(_parameters(draft)),
        "statement: >-",
        *_indented(iter(textwrap.wrap(prose.statement(draft), _WIDTH, break_on_hyphens=False))),
        "beam:",
        *_indented(_beam(draft)),
        "questions:",
        *_indented(_question(draft, asked) for asked in draft.questions),
    ]
    return "\n".join(lines) + "\n"


def _indented(lines: Iterator[str]) -> list[str]:
    return [f"  {line}" for line in lines]


def _parameters(draft: Draft) -> Iterator[str]:
    sizes = draft.sizes
    yield _parameter("L", sizes.cell.times(draft.layout.main_cells))
    yield from map(_parameter, draft.load_names, sizes.loads)
    if sizes.modulus:
        yield f"E: {sizes.modulus}"
    yield _parameter("I" if sizes.modulus else "EI", sizes.stiffness)


def _parameter(name: str, values: Range) -> str:
    least, most, step = map(_number, (values.least, values.most, values.step))
    return f"{name}: {{min: {least}, max: {most}, step: {step}, unit: {values.unit}}}"


def _number(value: Decimal) -> str:
    if value >= _MILLION:
        return f"{_number(value / _MILLION)}e6"
    return f"{value.normalize():f}"


def _beam(draft: Draft) -> Iterator[str]:
    layout, point = draft.layout, draft.points
    yield f"length: {draft.distance(layout.cells)}"
    if layout.stiffened:
        steps = (
            f"{{to: {point[end]}, value: {'EI' if times == 1 else f'{times}*EI'}}}"
            for end, times in layout.rigidities
        )
        yield f"EI: [{', '.join(steps)}]"
    else:
        yield f"EI: {'E*I' if draft.sizes.modulus else 'EI'}"
    yield f"points: {{{', '.join(f'{name}: {draft.distance(at)}' for at, name in point.items())}}}"
    yield "supports:"
    yield from (f"  - {{type: {holding}, at: {point[at]}}}" for at, holding in layout.supports)
    yield "loads:"
    for load, name in zip(layout.loads, draft.load_names, strict=True):
        yield f"  - {{{_load(load, name, point[load.start], point[load.end])}}}"


def _load(load: GridLoad, name: str, start: str, end: str) -> str:
    spread = f"type: distributed, from: {start}, to: {end}, down:"
    match load.shape:
        case "force":
            return f"type: force, at: {start}, {'up' if load.is_reversed else 'down'}: {name}"
        case "couple":
            sense = "counterclockwise" if load.is_reversed else "clockwise"
            return f"type: couple, at: {start}, {sense}: {name}"
        case "uniform":
            return f"{spread} {name}"
        case "rising":
            return f"{spread} [0, {name}]"
        case "falling":
            return f"{spread} [{name}, 0]"
        case _:
            assert_never(load.shape)


def _question(draft: Draft, asked: Asked) -> str:
    units, effect = draft.sizes.units, asked.effect
    point = "" if asked.node is None else draft.points[asked.node]
    unit = {
        "reaction": units.force,
        "moment": units.moment,
        "slope": "rad",
        "deflection": units.deflection,
    }[effect]
    match asked.form:
        case "value":
            return f"{effect}_{point}: {{ask: {effect}({point}), unit: {unit}}}"
        case "estimate":
            ask = f"'fd_{effect}({point}, {draft.layout.cells})'"
            return f"{effect}_{point}: {{ask: {ask}, unit: {unit}}}"
        case "position":
            return f"lowest_point: {{ask: max_{effect}_at(), unit: {units.length}}}"
        case "formula":
            rigidity = ["E", "I"] if draft.sizes.modulus else ["EI"]
            symbols = [*draft.load_names, "L", *(rigidity if effect == "deflection" else ())]
            return f"formula: {{ask: {effect}({point}), in_terms_of: [{', '.join(symbols)}]}}"
        case _:
            assert_never(asked.form)
