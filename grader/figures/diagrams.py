"""Shear, moment, slope and deflection diagrams, with their key values."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from sympy import Expr

from grader.figures.canvas import Figure
from grader.figures.key_values import CurveReader, KeyValue, trace_points
from grader.figures.labeller import Labeller
from grader.figures.lettering import literal, plain
from grader.figures.plots import Note, Plot, Tick, Tone, Trace, draw_plot
from grader.mechanics.curves.curve import Curve
from grader.mechanics.exact.symbol_ranges import Region
from grader.mechanics.queries import Convention, Queries
from grader.mechanics.solver.analysis import Analysis
from grader.notation.dimensions import FORCE, LENGTH, MOMENT, PURE, RIGIDITY, Dimension, Unit
from grader.notation.display_units import diagram_unit

__all__ = ["QUANTITIES", "curve_plot", "draw_diagram", "trace_points"]

QUANTITIES = ("shear", "moment", "slope", "deflection")

_LONGEST_LABEL = 24
_LONGEST_FOOTNOTE = 160
_SLIGHT = 0.03


@dataclass(frozen=True)
class _Style:
    name: str
    symbol: str
    dimension: Dimension
    tone: Tone


_STYLES = {
    "shear": _Style("Shear force", "$V$", FORCE, "blue"),
    "moment": _Style("Bending moment", "$M$", MOMENT, "red"),
    "slope": _Style("Slope", "$θ$", PURE, "green"),
    "deflection": _Style("Deflection", "$y$", LENGTH, "blue"),
}


def draw_diagram(
    analysis: Analysis,
    quantity: str,
    labeller: Labeller | None = None,
    convention: Convention = "up",
    unit: Unit | None = None,
    beside_estimate: bool = False,
) -> Figure:
    """One of `QUANTITIES`, for every member. `unit` is that of its values.

    Where it stands beside an estimate, as by finite differences, its heading says that it is exact.
    """
    labeller = labeller or Labeller()
    style = _STYLES[quantity]
    members = analysis.structure.members
    region = _unremarkable(analysis.region)
    drawn = []
    for index, member in enumerate(members):
        curve = replace(Queries(analysis, convention).curve(quantity, index), region=region)
        heading = f"{style.name} {style.symbol}"
        sways = quantity == "deflection" and member.direction != "right"
        if sways:
            curve, heading = replace(analysis.members[index].rightward, region=region), "Sway"
        if beside_estimate:
            heading = f"Exact {heading[0].lower()}{heading[1:]}"
        heading += f" of {literal(member.name)}" if len(members) > 1 else ""
        heading += ", positive to the right" * sways
        own_unit = unit or diagram_unit(quantity, labeller.unit_for(style.dimension))
        rigidity = member.steps[0].EI.as_coeff_Mul()[1]
        # Where only EI lacks a value, the numbers are those of EI times the curve.
        is_named = labeller.dimension(rigidity) == RIGIDITY
        if is_named and curve.symbols and not (scaled := curve.times(rigidity)).symbols:
            curve, own_unit = scaled, labeller.unit_for(style.dimension * RIGIDITY)
            heading += f", times {labeller.value(rigidity, RIGIDITY)}"
        drawn.append(
            curve_plot(
                curve,
                heading,
                own_unit,
                labeller,
                member.points,
                tone=style.tone,
                shaded=quantity != "deflection",
                # So that the line is the beam's own shape under either convention.
                downward=convention == "down" and quantity == "deflection" and not sways,
            )
        )
    plots, texts = zip(*drawn, strict=True)
    return draw_plot(*plots, title=f"{style.name} diagram", text=" ".join(texts))


def _unremarkable(region: Region) -> Region:
    """The same, but with no coincidence among its typical values, such as M = Pa."""
    symbols = sorted(region.typical, key=str)
    for reach in (0.45, 0.1, 0.01):
        point = {
            symbol: region.typical[symbol] * (1 + reach * ((0.618034 * (n + 1)) % 1 - 0.5))
            for n, symbol in enumerate(symbols)
        }
        if region.holds_at(point):
            return Region(region.inequalities, point)
    return region


def curve_plot(
    curve: Curve,
    heading: str,
    unit: Unit,
    labeller: Labeller,
    points: Mapping[str, Expr] | None = None,
    *,
    tone: Tone = "blue",
    shaded: bool = True,
    downward: bool = False,
) -> tuple[Plot, str]:
    """Any curve with its values at its breaks, named points and peaks; and the same in words."""
    reader = CurveReader(curve, unit, labeller, points or {})
    if reader.scale:
        heading += f" ({reader.scale})"
    if downward:
        heading += ", positive downward"
    values = [value for value in reader.key_values() if value.text]
    notes, footnotes = _notes(values, reader)
    trace = Trace(trace_points(reader.pieces), shaded, tone=tone)
    ticks = [Tick(*tick) for tick in reader.ticks().items()]
    plot = Plot(heading, [trace], notes, ticks, downward, footnotes)
    if not reader.peak:
        return plot, plain(f"{heading} is zero throughout.")
    listed = "; ".join(f"{'a peak of ' * v.is_peak}{v.text} {v.where}" for v in values)
    return plot, plain(f"{heading}: {listed}. It is {reader.shapes()}.")


def _notes(values: list[KeyValue], reader: CurveReader) -> tuple[list[Note], list[str]]:
    notes: list[Note] = []
    footnotes: list[str] = []
    for value in values:
        share = abs(value.size) / (reader.peak or 1)
        label = value.text
        if label == "0" or (value.is_peak and share < _SLIGHT):
            continue
        has_room = len(reader.pieces) < 6 or share > 0.99
        where = value.where if value.is_peak and has_room else ""
        length = max(len(plain(label)), len(plain(where)))
        if length > _LONGEST_FOOTNOTE:
            continue
        if length > _LONGEST_LABEL:
            label = f"({len(footnotes) + 1})"
            footnotes.append(f"{label} {value.text} {where}".strip())
        elif where:
            label += f"\n{where}"
        notes.append(Note(value.at, value.size, label, value.side, dot=not value.is_plateau))
    if not reader.peak:
        middle = (reader.pieces[0].start + reader.pieces[-1].end) / 2
        notes.append(Note(middle, 0, "zero throughout", dot=False))
    if any(" + " in value.text or " − " in value.text for value in values):
        footnotes.append("Drawn for one choice of values.")
    return notes, footnotes
