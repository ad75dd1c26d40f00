"""The axes and the list of values under a figure."""

from collections.abc import Sequence

from grader.figures.canvas import (
    FAINT,
    INK,
    SMALL_FONT_SIZE,
    Canvas,
    Label,
    LabelSpot,
    arc,
    left_of,
    right_of,
)
from grader.figures.lettering import wrap
from grader.mechanics.queries import Convention

_AXES_WIDTH = 78
_ARM = 34


def draw_caption(
    canvas: Canvas, items: Sequence[str], convention: Convention | None, left: float
) -> None:
    """`left` is where x is zero."""
    bounds = canvas.bounds()
    top = bounds.bottom + 9
    if convention is not None:
        _axes(canvas, left, top + 4, convention)
        left += _AXES_WIDTH
    width = max(bounds.right - left, 300)
    lines = _lines(items, width)
    if lines:
        label = Label("\n".join(lines), INK, SMALL_FONT_SIZE)
        height = label.box(LabelSpot(0, 0, 0, 0)).bottom
        slack = max(0.0, _ARM + 10 - height) / 2 if convention else 0
        canvas.write(label, LabelSpot(left, top + slack, 0, 0))


def _axes(canvas: Canvas, x: float, top: float, convention: Convention) -> None:
    sign = 1 if convention == "up" else -1
    y = top + (_ARM if sign > 0 else 6)
    canvas.arrow([(x, y), (x + _ARM + 6, y)], FAINT)
    canvas.arrow([(x, y), (x, y - sign * _ARM)], FAINT)
    canvas.arrow(arc((x, y), 19, sign * 6, sign * 78), FAINT, 1, 6)
    canvas.write(Label("$x$", FAINT, SMALL_FONT_SIZE), right_of(x + _ARM + 9, y - 1))
    canvas.write(Label("$y$", FAINT, SMALL_FONT_SIZE), left_of(x - 6, y - sign * (_ARM - 6) - 2))
    canvas.write(Label("$θ$", FAINT, SMALL_FONT_SIZE), right_of(x + 20, y - sign * 22))


def _lines(items: Sequence[str], width: float) -> list[str]:
    """An item is broken only when it is longer than a whole line."""
    lines: list[str] = []
    for index, item in enumerate(items):
        text = item if index == len(items) - 1 else f"{item};"
        if lines and Label(f"{lines[-1]} {text}", size=SMALL_FONT_SIZE).width <= width:
            lines[-1] += f" {text}"
        else:
            lines += wrap(text, SMALL_FONT_SIZE, width)
    return lines
