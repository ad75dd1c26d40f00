"""A variant's cross-sections as they are drawn, labelled with the sizes that their author wrote."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from sympy import Expr, Rational

from grader.figures.scene import Scene
from grader.figures.sections.dimensioned import DrawnSection
from grader.figures.sections.outline import materials_of
from grader.mechanics.exact.approximation import approximate
from grader.mechanics.model.cross_section import SectionPart
from grader.mechanics.model.errors import MechanicsError
from grader.mechanics.sections.geometry import Geometry
from grader.notation.dimensions import LENGTH
from grader.presenting.section_words import Label, SectionWords
from grader.questions.variant import Variant
from grader.templates.sections import PartPlan, SectionPlan
from grader.variants.scope import Scope
from grader.wording.disclosure import disclosure_of
from grader.wording.rolled_words import figures_in_words, table_name, table_row

_SHAPELY = {
    "width": 1.0,
    "depth": 1.6,
    "diameter": 1.3,
    "web": 0.2,
    "flange": 0.22,
    "thickness": 0.15,
}
"""Proportions that are easy to read, towards which an unknown size is drawn."""

_STAND_INS = tuple(0.1 * 1.25**power for power in range(-20, 14))
_TABLE_KEYS = {
    "width": "flange width",
    "depth": "depth",
    "web": "web thickness",
    "flange": "flange thickness",
}


def drawn_sections(
    variant: Variant, words: SectionWords, label: Label, scene: Scene | None
) -> list[DrawnSection]:
    template = variant.template
    unknowns = _unknown_sizes(variant)
    scope = _with_stand_ins(variant.sample_scope, unknowns)
    drawn = []
    for number, plan in enumerate(template.sections, 1):
        geometry = scope.geometries[plan.origin]
        parts = geometry.section.parts
        heading = "Section" if len(template.sections) == 1 else f"Section {number}"
        if scene and len(template.sections) > 1:
            heading += f" ($EI_{{{number}}}$)" * scene.bars[0].has_rigidity
            heading += f", {words.places_of(plan, scene)}"
        used = {name for each in plan.formulas() for name in template.names.used_by(each)}
        notes = [*_notes(plan, parts, words), *words.beside_figure(plan)]
        drawn.append(
            DrawnSection(
                heading,
                geometry.outline({}),
                [_sizes(*pair, label) for pair in zip(plan.parts, parts, strict=True)],
                materials_of(geometry),
                notes + ["Not to scale."] * bool(used & set(unknowns)),
            )
        )
    return drawn


def _sizes(plan: PartPlan, part: SectionPart, label: Label) -> dict[str, str]:
    """A dimension line shows which way a part is offset, so its label needs no sign."""
    sizes = {key: label(formula) for key, formula in plan.fields.items() if key != "E"}
    for key in {"offset", "bottom"} & sizes.keys():
        outside_brackets = re.sub(r"\([^()]*\)", "", sizes[key])
        if not re.search(" [=+−] ", outside_brackets):
            sizes[key] = re.sub(r"^(\$?)−", r"\1", sizes[key])
    if part.profile:
        row = table_row(part.profile)
        sizes |= {key: row[what] for key, what in _TABLE_KEYS.items()}
    return sizes


def _notes(plan: SectionPlan, parts: Sequence[SectionPart], words: SectionWords) -> Iterator[str]:
    for number, (written, part) in enumerate(zip(plan.parts, parts, strict=True), 1):
        facts = []
        if part.profile:
            row = {what: value for what, value in table_row(part.profile).items() if "$" in what}
            facts.append(f"{table_name(part.profile)}: {_unbroken(figures_in_words(row))}")
        if part.hole:
            facts.append("a hole")
        elif E := written.fields.get("E"):
            facts.append(words.named("E", E))
        if facts:
            yield f"({number}) " * (len(parts) > 1) + "; ".join(facts)


def _unbroken(markup: str) -> str:
    return markup.replace(" = ", "\u00a0=\u00a0")


def _unknown_sizes(variant: Variant) -> list[str]:
    """The lengths that have no value, or one that the student is to find."""
    template = variant.template
    hidden = {*variant.scope().open_names, *disclosure_of(template).unknowns}
    formulas = (formula for plan in template.sections for formula in plan.formulas())
    used = {name for formula in formulas for name in template.names.used_by(formula, hidden)}
    return sorted(name for name in used & hidden if template.dimensions.get(name) == LENGTH)


def _with_stand_ins(sample: Scope, unknowns: Sequence[str]) -> Scope:
    """Chosen for their looks alone, so that no answer can be measured from the figure."""

    def scope_at(values: dict[str, Expr]) -> Scope:
        return replace(sample, values={**sample.values, **values})

    def ugliness(values: dict[str, Expr]) -> float:
        try:
            return sum(map(_ugliness, scope_at(values).geometries.values()))
        except MechanicsError:
            return math.inf

    if not unknowns:
        return sample
    sizes = [Rational(f"{size:.4g}") for size in _STAND_INS]
    # The sample comes last: it gives a real section, but may hold the true value.
    starts = [*(dict.fromkeys(unknowns, size) for size in sizes), {}]
    chosen = min(
        starts, key=lambda values: (ugliness(values) == math.inf, not values, ugliness(values))
    )
    for name in unknowns if len(unknowns) > 1 else ():
        chosen = min([*({**chosen, name: size} for size in sizes), chosen], key=ugliness)
    return scope_at(chosen)


def _ugliness(geometry: Geometry) -> float:
    """How far its sizes are from the usual proportions, whatever their scale."""
    logs = [
        math.log(approximate(size, {}) / _SHAPELY[key])
        for part in geometry.section.parts
        for key, size in part.sizes.items()
    ]
    mean = sum(logs) / len(logs)
    return sum((each - mean) ** 2 for each in logs)
