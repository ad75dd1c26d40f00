"""Builds cross-sections, by putting values into the formulas that describe them."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise

from sympy import Expr, S

from grader.mechanics.model.cross_section import CrossSection, Profile, SectionPart
from grader.mechanics.model.errors import MechanicsError
from grader.mechanics.model.structure import Structure
from grader.mechanics.queries import Stretch
from grader.mechanics.sections.geometry import Geometry
from grader.mechanics.sections.rolled import profile_named, sizes_of
from grader.mechanics.sections.stresses import SectionSpan
from grader.notation.tree import Node
from grader.templates.faults import Origin
from grader.templates.sections import PartPlan, SectionStep
from grader.templates.structure import BeamPlan
from grader.templates.template import Template

Evaluate = Callable[[Node], Expr]


def build_sections(
    template: Template, evaluate: Evaluate, labels: Mapping[str, str], trial: Profile | None
) -> dict[Origin, CrossSection]:
    sections = {}
    for plan in template.sections:
        parts = tuple(_part(part, evaluate, labels) for part in plan.parts)
        actions = _values(plan.actions, plan.origin, evaluate)
        moment, shear = actions.get("moment"), actions.get("shear")
        sections[plan.origin] = CrossSection(parts, moment, shear, plan.origin)
    if trial is None:
        return sections
    if not sections or any(not step.section for b in template.beams for step in b.sections):
        sections[()] = CrossSection(())
    rolled = SectionPart("i", sizes_of(trial), profile=trial)
    return {
        origin: replace(section, parts=(replace(rolled, E=section.modulus),))
        for origin, section in sections.items()
    }


def geometry_of(step: SectionStep, geometries: Mapping[Origin, Geometry]) -> Geometry | None:
    return geometries.get(step.section.origin if step.section else ())


def spans_of(
    beams: Sequence[BeamPlan], structure: Structure, geometries: Mapping[Origin, Geometry]
) -> list[SectionSpan]:
    spans = []
    for index, (beam, member) in enumerate(zip(beams, structure.members, strict=True)):
        ends = pairwise((S.Zero, *(step.end for step in member.steps)))
        for step, (start, end) in zip(beam.sections, ends, strict=False):
            if geometry := geometry_of(step, geometries):
                spans.append(SectionSpan(Stretch(index, start, end), geometry))
    return spans


def _values(fields: Mapping[str, Node], origin: Origin, evaluate: Evaluate) -> dict[str, Expr]:
    values = {}
    for key, formula in fields.items():
        try:
            values[key] = evaluate(formula)
        except MechanicsError as error:
            raise type(error)(error.message, error.origin or (*origin, key)) from None
    return values


def _part(plan: PartPlan, evaluate: Evaluate, labels: Mapping[str, str]) -> SectionPart:
    sizes = _values(plan.fields, plan.origin, evaluate)
    bottom, offset = sizes.pop("bottom", S.Zero), sizes.pop("offset", S.Zero)
    E = sizes.pop("E", None)
    name = plan.rolled_in(labels)
    profile = profile_named(name) if name else None
    if name and not profile:
        raise MechanicsError(f"there is no rolled section `{name}`", plan.origin)
    sizes = sizes_of(profile) if profile else sizes
    return SectionPart(
        plan.shape, sizes, bottom, offset, plan.flip, plan.hole, E, profile, plan.origin
    )
