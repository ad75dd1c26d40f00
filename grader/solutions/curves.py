"""Whole curves from a method's formulas: their diagrams, their maxima and their integrals."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

from grader.mechanics import polynomials
from grader.mechanics.curve import Curve
from grader.mechanics.extremes import extreme, float_candidates
from grader.mechanics.queries import Stretch
from grader.mechanics.scalars import ZERO, Scalar, exact
from grader.notation.dimensions import LENGTH, MOMENT, PURE, RIGIDITY, Unit
from grader.notation.tree import Name, Node, Quotient
from grader.notation.units import parse_unit
from grader.solutions import maths, pictures
from grader.solutions.algebra import area_under, coefficients, derivative
from grader.solutions.document import Stage, equation
from grader.solutions.loading import Spot
from grader.solutions.method import Method
from grader.solutions.values import with_unit
from grader.solutions.working import DIMENSIONS, LETTERS, MOVEMENTS, WORDS, Quantity

_X = Name("x")
_GRADIENTS = {"deflection": "slope", "slope": "curvature", "moment": "shear force", "shear": "load"}
_SHAPES = ("constant", "straight", "a parabola", "a cubic")


def ends_of(method: Method, stretch: Stretch) -> tuple[Spot, Spot]:
    model = method.model
    return model.spot(stretch.member, stretch.start), model.spot(stretch.member, stretch.end)


def segments_of(method: Method, stretch: Stretch) -> list[int]:
    first, last = ends_of(method, stretch)
    segments = enumerate(method.model.bars[stretch.member].segments)
    return [
        n for n, (start, end) in segments if end.place > first.place and start.place < last.place
    ]


def pieces_of(method: Method, stretch: Stretch) -> list[tuple[int, Spot, Spot]]:
    """Each segment of a stretch, and its ends within the stretch."""
    first, last = ends_of(method, stretch)
    segments, bar = segments_of(method, stretch), method.model.bars[stretch.member]
    ends = [first, *(bar.stations[n] for n in segments[1:]), last]
    return list(zip(segments, ends, ends[1:], strict=False))


def curve_of(method: Method, quantity: Quantity, stretch: Stretch) -> Curve:
    method.prepare(quantity)
    pieces = pieces_of(method, stretch)
    local = [
        polynomials.shifted(coefficients(method.formula(quantity, stretch.member, n)), start.at)
        for n, start, _ in pieces
    ]
    return Curve([pieces[0][1].at, *(end.at for _, _, end in pieces)], local, method.model.region)


def usual_unit(method: Method, quantity: Quantity) -> Unit:
    unit = method.write.unit(DIMENSIONS[quantity])
    if quantity in ("deflection", "sway"):
        return parse_unit("in" if unit.text in ("ft", "in") else "mm")
    return parse_unit("rad") if quantity == "slope" else unit


def draw(method: Method, quantity: Quantity, bar: int, curve: Curve, unit: Unit | None) -> None:
    heading = f"{WORDS[quantity].capitalize()} ${LETTERS[quantity]}$"
    shown = unit or usual_unit(method, quantity)
    method.sheet.illustrate(
        partial(pictures.diagram, method.model, bar, quantity, curve, heading, shown)
    )


def _formula_line(method: Method, quantity: Quantity, value: Scalar) -> tuple[Node, Scalar]:
    """A quantity's name and value, times EI if it is a movement."""
    name = maths.letter(LETTERS[quantity])
    if quantity in MOVEMENTS:
        return method.work.with_rigidity(name), value * method.model.rigidity
    return name, value


def maximum(method: Method, quantity: Quantity, stretch: Stretch) -> tuple[Spot, Scalar]:
    """Where the value of greatest size is, and that value."""
    work, sheet, bar = method.work, method.sheet, method.model.bars[stretch.member]
    curve = curve_of(method, quantity, stretch)
    peak = extreme(curve)
    spot, value = method.model.spot(stretch.member, peak.at), exact(peak.value)
    is_end = any(spot.is_at(end) for end in [*bar.stations, *ends_of(method, stretch)])
    if is_end:
        left, right = curve.sides(spot.at)
        side = 0 if not left - right else -1 if not left - value else 1
        ends = ends_of(method, stretch)
        if not side and any(spot.is_at(s) for s in bar.stations[1:-1]):
            side = 1 if spot.is_at(ends[0]) else -1 if spot.is_at(ends[1]) else 0
        spot = replace(spot, side=side if quantity != "deflection" else 0)
        value = method.value(quantity, spot)
    else:
        method.write_formulas(quantity, stretch.member, [bar.segment_of(spot)])
    word = WORDS[quantity]
    sheet.step(
        f"Largest {word}",
        Stage.MOVEMENT,
        f"The {word} is largest in size either where the {_GRADIENTS[quantity]} passes through "
        "zero, or at an end, a support or a load. Find those places and compare.",
    )
    if not is_end:
        _turning_point(method, quantity, spot, value)
    _compare(method, quantity, stretch, curve)
    draw(method, quantity, stretch.member, curve, None)
    sheet.say(f"So the largest in size is the one {work.where(spot)}:")
    result = method.write.result(value, DIMENSIONS[quantity], is_angle=quantity == "slope")
    sheet.show(maths.letter(LETTERS[quantity], "max"), result)
    return spot, value


def _turning_point(method: Method, quantity: Quantity, spot: Spot, value: Scalar) -> None:
    work, write, bar = method.work, method.write, method.model.bars[spot.bar]
    segment = bar.segment_of(spot)
    ends = bar.segments[segment]
    work.anywhere(*ends)
    name, formula = _formula_line(method, quantity, method.formula(quantity, spot.bar, segment))
    dimension = DIMENSIONS[quantity] * (RIGIDITY if quantity in MOVEMENTS else PURE)
    gradient: Node = maths.primed(maths.letter(LETTERS[quantity]), 1)
    if quantity in MOVEMENTS:
        gradient = work.with_rigidity(gradient)
    method.sheet.say(f"The {_GRADIENTS[quantity]} changes sign {work.between(*ends)}. There,")
    method.sheet.show(name, write.polynomial(formula, dimension))
    method.sheet.show(
        gradient, write.polynomial(derivative(formula), dimension / LENGTH), maths.NOUGHT
    )
    method.sheet.say("Take the root that lies in this stretch, and put it back in:")
    method.sheet.show(_X, write.quantity(spot.at, LENGTH))
    _, scaled = _formula_line(method, quantity, value)
    method.sheet.show(name, write.quantity(scaled, dimension))
    if quantity in MOVEMENTS:
        method.divide(maths.letter(LETTERS[quantity]), scaled, quantity)


def _key_values(
    method: Method, quantity: Quantity, stretch: Stretch, curve: Curve, unit: Unit | None
) -> list[list[str | Node]]:
    write, dimension = method.write, DIMENSIONS[quantity]
    pieces = pieces_of(method, stretch)
    rows: list[list[str | Node]] = []
    for spot in [pieces[0][1], *(end for _, _, end in pieces)]:
        left, right = curve.sides(spot.at)
        for side, value in [(-1, left), (1, right)] if left - right else [(0, left)]:
            shown = write.quantity(value, dimension, unit)
            rows.append([method.work.where(replace(spot, side=side)), shown])
    return rows


def _turning_points(
    method: Method, quantity: Quantity, curve: Curve, unit: Unit | None
) -> list[list[str | Node]]:
    """In decimals, so only for a curve that holds no symbol."""
    write = method.write
    if any(write.has_symbols(c) for piece in [*curve.polynomials, curve.stations] for c in piece):
        return []
    floats, rows = curve.floats(), list[list[str | Node]]()
    shown, metres = unit or write.unit(DIMENSIONS[quantity]), write.unit(LENGTH)
    for each in float_candidates(curve):
        if 1e-4 < each.fraction < 1 - 1e-4:
            piece = floats[each.piece]
            at = piece.start + each.fraction * (piece.end - piece.start)
            place = maths.inline(_X, with_unit(at / metres.size, metres))
            rows.append([f"turning point at {place}", with_unit(each.value / shown.size, shown)])
    return rows


def _compare(method: Method, quantity: Quantity, stretch: Stretch, curve: Curve) -> None:
    unit = parse_unit("rad") if quantity == "slope" else None
    rows = _key_values(method, quantity, stretch, curve, unit)
    method.sheet.say("Worked out in the same way, the values to compare are:")
    method.sheet.table(
        ["Where", WORDS[quantity].capitalize()],
        rows + _turning_points(method, quantity, curve, unit),
    )


def sketch(method: Method, quantity: Quantity, stretch: Stretch, unit: Unit | None) -> Curve:
    work, sheet = method.work, method.sheet
    method.write_formulas(quantity, stretch.member, segments_of(method, stretch))
    curve = curve_of(method, quantity, stretch)
    unit = unit or usual_unit(method, quantity)
    sheet.step(
        f"Sketch the {WORDS[quantity]}",
        Stage.MOVEMENT,
        f"Mark the value on each side of every key point, and any turning point, which is where "
        f"the {_GRADIENTS[quantity]} is zero. The highest power of {maths.inline(_X)} in each "
        "stretch gives the shape that joins them.",
    )
    rows = _key_values(method, quantity, stretch, curve, unit)
    sheet.table(
        ["Where", WORDS[quantity].capitalize()],
        rows + _turning_points(method, quantity, curve, unit),
    )
    shapes = []
    for (_, start, end), piece in zip(pieces_of(method, stretch), curve.polynomials, strict=True):
        degree = max((n for n, c in enumerate(piece) if c), default=0)
        shape = _SHAPES[degree] if degree < len(_SHAPES) else f"a curve of degree {degree}"
        shapes.append(f"{shape} {work.between(start, end)}")
    sheet.say(f"The line is {'; '.join(shapes)}.")
    heading = f"{WORDS[quantity].capitalize()} ${LETTERS[quantity]}$"
    sheet.add(
        partial(pictures.diagram, method.model, stretch.member, quantity, curve, heading, unit)
    )
    return curve


def strain_energy(method: Method, stretches: list[Stretch]) -> Scalar:
    write, model = method.write, method.model
    for stretch in stretches:
        method.write_formulas("moment", stretch.member, segments_of(method, stretch))
    twice = maths.product(maths.whole(2), maths.letter("EI"))
    law = maths.integral(Quotient(maths.power(maths.letter("M"), 2), twice), _X)
    method.sheet.step(
        "Strain energy",
        Stage.MOVEMENT,
        "Each short length of beam stores half its moment times the angle through which it bends. "
        "Add this up along the beam, one stretch at a time:",
        equation(maths.letter("U"), law),
    )
    shares = []
    for stretch in stretches:
        for segment, start, end in pieces_of(method, stretch):
            moment = method.formula("moment", stretch.member, segment)
            rigidity = model.rigidity / model.bars[stretch.member].ratios[segment]
            shares.append(area_under(moment * moment, start.at, end.at) / rigidity / 2)
            below = maths.times(maths.whole(2), write.number(rigidity, RIGIDITY))
            body = Quotient(maths.power(write.polynomial(moment, MOMENT), 2), below)
            area = maths.integral(body, _X, (write.length(start.at), write.length(end.at)))
            method.sheet.show(area, write.quantity(shares[-1], MOMENT))
    energy = sum(shares, ZERO)
    terms = [write.number(share, MOMENT) for share in shares] if len(shares) > 1 else []
    method.sheet.show(
        maths.letter("U"), *([maths.total(terms)] if terms else []), write.quantity(energy, MOMENT)
    )
    return energy


def shortening(method: Method, stretch: Stretch) -> Scalar:
    write, half = method.write, Quotient(maths.UNITY, maths.whole(2))
    method.write_formulas("slope", stretch.member, segments_of(method, stretch))
    law = maths.product(half, maths.integral(maths.power(maths.letter("θ"), 2), _X))
    method.sheet.step(
        "Shortening",
        Stage.MOVEMENT,
        "The bent beam keeps its length, so its ends draw together. A short piece at a small slope "
        "falls short of its own length by half the slope squared:",
        equation(maths.letter("λ"), law),
    )
    terms, value = [], ZERO
    for segment, start, end in pieces_of(method, stretch):
        slope = method.formula("slope", stretch.member, segment)
        body = maths.power(write.polynomial(slope, PURE), 2)
        limits = write.length(start.at), write.length(end.at)
        terms.append(maths.product(half, maths.integral(body, _X, limits)))
        value += area_under(slope * slope, start.at, end.at) / 2
    method.sheet.show(maths.letter("λ"), maths.total(terms), write.quantity(value, LENGTH))
    return value
