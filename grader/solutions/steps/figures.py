"""The figures of a solution."""

from collections.abc import Iterable, Mapping
from dataclasses import fields, replace
from typing import Any

from sympy import Expr, Rational, S

from grader.figures.annotation import annotate
from grader.figures.canvas import Figure
from grader.figures.diagrams import curve_plot
from grader.figures.labeller import Labeller
from grader.figures.plots import Plot, Tone, draw_plot
from grader.figures.scene import Scene
from grader.figures.structures import draw_structure
from grader.mechanics.curves.curve import Curve
from grader.mechanics.exact import polynomials
from grader.mechanics.exact.algebra import simplified
from grader.mechanics.exact.scalars import exact, expression
from grader.mechanics.model import structure as given
from grader.mechanics.model.structure import Member, Structure, X, symbol
from grader.notation.dimensions import INTENSITY, Dimension, Unit
from grader.solutions.model.loads import Action, ModelLoad, Spot
from grader.solutions.model.structure import Bar, Model, Restraint

_TONES: dict[str, Tone] = {"moment": "red", "slope": "green"}


def labeller(model: Model) -> Labeller:
    vocabulary = model.problem.vocabulary
    reactions: dict[str, Dimension] = {
        reaction_symbol(r).name: r.dimension for r in (*model.restraints, *model.thrusts)
    }
    reactions[_named(*model.ground_label).name] = INTENSITY
    return Labeller(vocabulary.working_unit, {**vocabulary.dimensions, **reactions})


def reaction_symbol(restraint: Restraint) -> Expr:
    return _named(restraint.head, restraint.subscript)


def _named(head: str, subscript: str) -> Expr:
    return symbol(f"{head}_{subscript.replace('′', '_2')}")


def in_numbers(item: Any, typical: Mapping[Expr, float]) -> Any:
    """A structure, or any part of one, with its symbols at their typical values."""
    if isinstance(item, Expr):
        numbers = {s: Rational(f"{typical.get(s, 1.0):.12g}") for s in item.free_symbols - {X}}
        return item.xreplace(numbers)
    if isinstance(item, tuple):
        return tuple(in_numbers(part, typical) for part in item)
    if isinstance(item, dict):
        return {name: in_numbers(part, typical) for name, part in item.items()}
    if hasattr(item, "__dataclass_fields__"):
        parts = {field.name: getattr(item, field.name) for field in fields(item)}
        return replace(item, **in_numbers(parts, typical))
    return item


def _sample(model: Model, structure: Structure) -> Any:
    return in_numbers(structure, {**model.region.typical, **model.problem.drawn_at})


def scene(model: Model, structure: Structure) -> Scene:
    """For a figure that is changed before it is drawn."""
    return annotate(structure, _sample(model, structure), labeller(model))


def draw(model: Model, structure: Structure, title: str, dimensions: bool = True) -> Figure:
    sample = _sample(model, structure)
    return draw_structure(
        structure, sample, labeller(model), title=title, dimensions=dimensions, rigidity=False
    )


def _points(bar: Bar) -> dict[str, Expr]:
    inside = (spot for spot in bar.points if bar.start.place <= spot.place <= bar.end.place)
    return {spot.name: expression(spot.at) for spot in inside}


def lettered(model: Model) -> tuple[Member, ...]:
    return tuple(replace(bar.member, points=_points(bar)) for bar in model.bars)


def _point_load(action: Action, size: Expr, origin: Spot | None = None) -> given.Load:
    at = expression(action.spot.at - origin.at if origin else action.spot.at)
    return given.Couple(at, size) if action.axis == "turn" else given.Force(at, size)


def _arrows(bar: int, restraints: Iterable[Restraint]) -> tuple[given.Load, ...]:
    return tuple(
        _point_load(action, reaction_symbol(restraint) * expression(action.size))
        for restraint in restraints
        for action in restraint.actions
        if action.spot.bar == bar
    )


def free_body(model: Model, bar: Bar) -> Figure:
    loads = bar.member.loads + _arrows(bar.start.bar, model.restraints)
    loads += tuple(
        given.Force(
            expression(a.spot.at), S.Zero, right=reaction_symbol(thrust) * expression(a.size)
        )
        for thrust in (model.thrusts if model.pushes else ())
        for a in thrust.actions
        if a.spot.bar == bar.start.bar
    )
    if model.ground:
        loads += (given.Distributed(S.Zero, bar.member.length, _named(*model.ground_label)),)
    member = replace(bar.member, supports=(), loads=loads, points=_points(bar))
    return draw(model, Structure((member,)), "Free-body diagram")


def released(
    model: Model,
    bar: Bar,
    kept: Iterable[Restraint],
    loads: Iterable[ModelLoad | Restraint],
    title: str,
) -> Figure:
    """A level member on the supports that are kept. A restraint among the loads is its reaction."""
    index = bar.start.bar
    ways: dict[given.Support, set[str]] = {}
    for restraint in kept:
        if restraint.support and restraint.spot.bar == index:
            ways.setdefault(restraint.support, set()).add(restraint.way)
    supports = []
    for support, held in ways.items():
        if support.is_built_in and len(held) == 1:
            support = replace(support, kind="guided" if "turn" in held else "pin")
        elif support.has_added_spring and len(held) == 1:
            alone = given.Support(
                "rotational_spring", support.at, stiffness=support.rotational_stiffness
            )
            support = alone if "turn" in held else replace(support, rotational_stiffness=None)
        supports.append(replace(support, settlement=S.Zero, rotation=S.Zero))
    drawn: list[given.Load] = []
    for load in loads:
        if isinstance(load, Restraint):
            drawn += _arrows(index, [load])
        elif load in model.loads:
            originals = [w for member in model.structure.members for w in member.loads]
            spot = load.spot if isinstance(load, Action) else load.start
            drawn += [originals[model.loads.index(load)]] if spot.bar == index else []
        elif isinstance(load, Action) and load.spot.bar == index:
            drawn.append(_point_load(load, expression(load.size)))
    member = replace(bar.member, supports=tuple(supports), loads=tuple(drawn), points=_points(bar))
    return draw(model, Structure((member,)), title, dimensions=False)


def part(
    model: Model, start: Spot, end: Spot, root: Spot | None, loads: Iterable[ModelLoad]
) -> Figure:
    """A stretch of a member as a cantilever held at `root`, or else as a simple span."""
    length = expression(end.at - start.at)
    supports = (given.Support("pin", S.Zero), given.Support("roller", length))
    wall = (given.Support("fixed", expression(root.at - start.at)),) if root else None
    drawn: list[given.Load] = []
    for load in loads:
        if isinstance(load, Action):
            drawn.append(_point_load(load, expression(load.size), start))
        elif load.axis == "across":
            first, last = (spot.at - start.at for spot in (load.start, load.end))
            shape = expression(polynomials.evaluated(load.intensity, exact(X) - first))
            size = simplified(shape, model.region)
            drawn.append(given.Distributed(expression(first), expression(last), size))
    inside = (s for s in model.bars[start.bar].points if start.place <= s.place <= end.place)
    points = {spot.name: expression(spot.at - start.at) for spot in inside}
    steps = (given.RigidityStep(length, model.problem.rigidity),)
    member = Member("", length, steps, wall or supports, tuple(drawn), points=points)
    return draw(model, Structure((member,)), "One part of the structure, with what acts on it")


def plot(model: Model, bar: int, quantity: str, curve: Curve, heading: str, unit: Unit) -> Plot:
    start, end = (model.spot(bar, at).place for at in (curve.breaks[0], curve.breaks[-1]))
    spots = (spot for spot in model.bars[bar].points if start <= spot.place <= end)
    drawn, _ = curve_plot(
        curve,
        heading,
        unit,
        labeller(model),
        {spot.name: expression(spot.at) for spot in spots},
        tone=_TONES.get(quantity, "blue"),
        shaded=quantity != "deflection",
        downward=quantity == "deflection" and model.sense < 0,
    )
    return drawn


def diagram(
    model: Model, bar: int, quantity: str, curve: Curve, heading: str, unit: Unit
) -> Figure:
    return draw_plot(plot(model, bar, quantity, curve, heading, unit))
