"""Builds the structure, by putting values into the formulas that describe it."""

from collections.abc import Mapping, Sequence
from typing import cast

from sympy import Expr, S

from grader.mechanics.exact.algebra import factored
from grader.mechanics.model import structure as model
from grader.mechanics.model.errors import MechanicsError
from grader.mechanics.model.support_kinds import SupportName
from grader.mechanics.sections.geometry import Geometry
from grader.notation.tree import Node
from grader.templates.faults import Origin
from grader.templates.sections import SectionStep
from grader.templates.structure import BeamPlan, ItemPlan, LinkPlan
from grader.variants.sections import Evaluate, geometry_of

_MOST_RADIANS = 7


def build_structure(
    beams: Sequence[BeamPlan],
    links: Sequence[LinkPlan],
    evaluate: Evaluate,
    geometries: Mapping[Origin, Geometry],
) -> model.Structure:
    members = tuple(_member(beam, evaluate, geometries) for beam in beams)
    return model.Structure(members, tuple(_link(link, members) for link in links))


def _member(
    beam: BeamPlan, evaluate: Evaluate, geometries: Mapping[Origin, Geometry]
) -> model.Member:
    def value(formula: Node, origin: Origin) -> Expr:
        try:
            return evaluate(formula)
        except MechanicsError as error:
            raise type(error)(error.message, error.origin or origin) from None

    def values(item: ItemPlan) -> dict[str, Expr]:
        return {key: value(formula, item.origin) for key, formula in item.fields.items()}

    def step(item: ItemPlan) -> model.RigidityStep:
        given = values(item)
        return model.RigidityStep(given["to"], given["value"], item.origin)

    def rigidity(item: SectionStep) -> Expr | None:
        if (geometry := geometry_of(item, geometries)) is None:
            return None
        E = value(item.E, (*beam.origin, "E")) if item.E else geometry.section.modulus
        return None if E is None else E * factored(geometry.second_moment, geometry.region)

    length = value(beam.length, (*beam.origin, "length"))
    rigidities = list(map(rigidity, beam.sections))
    steps = tuple(map(step, beam.steps)) + tuple(
        model.RigidityStep(value(item.end, item.origin), S.One if EI is None else EI, item.origin)
        for item, EI in zip(beam.sections, rigidities, strict=True)
    )
    return model.Member(
        name=beam.name,
        length=length,
        points={n: value(at, (*beam.origin, "points", n)) for n, at in beam.points.items()},
        steps=steps or (model.RigidityStep(length, S.One),),
        has_rigidity=bool(steps) and None not in rigidities,
        awaits_section=any(item.E and not item.section for item in beam.sections),
        supports=tuple(
            model.Support(cast(SupportName, item.kind), **values(item), origin=item.origin)
            for item in beam.supports
        ),
        loads=tuple(_load(item, values(item)) for item in beam.loads),
        hinges=tuple(values(item)["at"] for item in beam.hinges),
        direction=beam.direction,
        EA=None if beam.EA is None else value(beam.EA, (*beam.origin, "EA")),
        origin=beam.origin,
    )


def _force(item: ItemPlan, given: dict[str, Expr]) -> model.Force:
    if (angle := given.get("angle")) is not None:
        # A long fraction is a root that `solve` is trying, and not what the author typed.
        if (10 * angle).is_Integer and abs(angle) > _MOST_RADIANS:
            message = f"this angle is {float(angle):g} radians; for degrees, give it the unit `deg`"
            raise MechanicsError(message, (*item.origin, "angle"))
        return model.Force.inclined(given["at"], given["size"], angle, item.origin)
    up, right = (
        given.get(one, S.Zero) - given.get(other, S.Zero)
        for one, other in (("up", "down"), ("right", "left"))
    )
    return model.Force(given["at"], up, item.origin, right)


def _load(item: ItemPlan, given: dict[str, Expr]) -> model.Load:
    if item.kind == "force":
        return _force(item, given)
    if item.kind == "couple":
        moment = -given["clockwise"] if "clockwise" in given else given["counterclockwise"]
        return model.Couple(given["at"], moment, item.origin)
    if item.kind == "thermal":
        start, end = given.pop("from"), given.pop("to")
        return model.Thermal(start, end, **given, origin=item.origin)
    size = given["up" if "up" in given else "down"]
    if "ramp_end" in given and given["to"] != given["from"]:
        gradient = (given["ramp_end"] - size) / (given["to"] - given["from"])
        size += gradient * (model.X - given["from"])
    upward = size if "up" in given else -size
    return model.Distributed(given["from"], given["to"], upward, item.origin)


def _link(link: LinkPlan, members: Sequence[model.Member]) -> model.MemberLink:
    first, second = (
        model.Place(end.member, members[end.member].points[end.name])
        for end in (link.first, link.second)
    )
    return model.MemberLink(
        "rigid" if link.kind == "rigid" else "contact", first, second, link.origin
    )
