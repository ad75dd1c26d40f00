"""The free body on one side of a cut, with the shear force and bending moment on its face."""

from dataclasses import replace

from grader.figures.canvas import GREEN, INK, Canvas, Figure, Label, LabelSpot, above, arc, below
from grader.figures.description import listed, load_phrases, place_of
from grader.figures.dimension_lines import draw_dimension_lines
from grader.figures.lettering import plain
from grader.figures.members import MemberDrawing
from grader.figures.placement import PlacedBar, Scale, fit_scales
from grader.figures.scene import DrawnMember

_FACE_TO_SHEAR = 11
_HALF_SHEAR = 21
_MOMENT_RADIUS = 32
_SHORTER = 0.8
"""Leaves room for the two arrows, so that the lettering stays as large as in other figures."""


def draw_cut(piece: DrawnMember, is_left: bool) -> Figure:
    """`piece` is level. It ends at the cut if it is the left side, and otherwise starts there."""
    across, upright = fit_scales([piece], [(0.0, 0.0)])
    if len(piece.stations) < 4:
        across = Scale(across.knots, tuple(_SHORTER * each for each in across.pixels))
    placed = PlacedBar(piece, (0.0, 0.0), (across, upright))
    peak = max((abs(value) for each in piece.spreads for value in each.intensities), default=0.0)
    canvas = Canvas()
    drawing = MemberDrawing(canvas, [placed], peak)
    drawing.draw()
    _draw_face(canvas, placed, 1 if is_left else -1)
    drawing.label(rigidities=False)
    draw_dimension_lines(canvas, [placed], canvas.bounds())
    side = "left" if is_left else "right"
    return canvas.figure(f"Free body to the {side} of the cut", _in_words(piece, is_left))


def _draw_face(canvas: Canvas, placed: PlacedBar, outward: int) -> None:
    """Both arrows point the positive way: the moment sags, and the shear turns it clockwise."""
    x, y = placed.point(placed.bar.end if outward > 0 else placed.bar.start)
    canvas.line([(x, y - 13), (x, y + 13)], INK, 1, dashed=True)
    shear = x + outward * _FACE_TO_SHEAR
    ends = [(shear, y - _HALF_SHEAR), (shear, y + _HALF_SHEAR)][::outward]
    canvas.arrow(ends, GREEN, 2, 10)
    sweep = (-48, 48) if outward > 0 else (228, 132)
    canvas.arrow(arc((x, y), _MOMENT_RADIUS, *sweep), GREEN, 2, 10)
    spots = [below(shear, y + _HALF_SHEAR + 6), above(shear, y - _HALF_SHEAR - 6)]
    canvas.place(Label("$V$", GREEN), spots, [ends[1]], side=1)
    beyond = x + outward * (_MOMENT_RADIUS + 5)
    canvas.place(Label("$M$", GREEN), [LabelSpot(beyond, y, outward < 0)], [(beyond, y)])


def _in_words(piece: DrawnMember, is_left: bool) -> str:
    end = place_of(piece, piece.start if is_left else piece.end)
    extent = f"from {end} to a cut at $x$" if is_left else f"from a cut at $x$ to {end}"
    shear, moment = ("downward", "counterclockwise") if is_left else ("upward", "clockwise")
    loads = f" It carries {listed(phrases)}." if (phrases := load_phrases(_named(piece))) else ""
    return plain(
        f"The piece of the beam {extent}.{loads} On the cut act the shear force $V$, drawn "
        f"{shear}, and the bending moment $M$, drawn {moment}."
    )


def _named(piece: DrawnMember) -> DrawnMember:
    stations = (
        each if each.names else replace(each, names=("the cut",)) for each in piece.stations
    )
    return replace(piece, stations=tuple(stations))
