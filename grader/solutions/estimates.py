"""Sets an estimate by finite differences beside the exact value, and gives its error."""

from collections.abc import Callable
from functools import partial

from sympy import S

from grader.figures.canvas import Figure
from grader.figures.inline import quantity
from grader.figures.key_values import trace_points
from grader.figures.plots import Note, Plot, Tick, Trace, draw_plot
from grader.mechanics.exact.scalars import Scalar
from grader.mechanics.queries import Stretch
from grader.notation.dimensions import Dimension
from grader.notation.printing.formats import rounded
from grader.notation.tree import Node
from grader.solutions.curves.curves import curve_of, usual_unit
from grader.solutions.gaps import settled_model
from grader.solutions.method import Method
from grader.solutions.methods.finite_differences import FiniteDifferences
from grader.solutions.methods.integration.macaulay import MacaulayMethod
from grader.solutions.sheet import maths
from grader.solutions.sheet.document import Sheet, Stage
from grader.solutions.steps.working import Working


def compare(
    grid: FiniteDifferences,
    name: Node,
    estimate: Scalar,
    dimension: Dimension,
    exactly: Callable[[Method], Scalar],
) -> None:
    """`exactly` finds the same quantity by an exact method, whose working is not shown."""
    sheet, write = grid.sheet, grid.write
    if sheet.is_muted:
        return
    method = MacaulayMethod(Working(settled_model(grid.model.problem), Sheet()))
    method.sheet.is_muted = True
    true = exactly(method)
    sheet.step("The error of the estimate", Stage.ANSWER)
    values = [maths.inline(name, write.quantity(each, dimension)) for each in (estimate, true)]
    sheet.say(
        f"The grid gives {values[0]}, and exact integration gives {values[1]}. "
        f"{_error(grid, estimate, true)}"
    )
    if not any(map(write.has_symbols, grid.node_deflections().values())):
        sheet.add_once(("estimate", len(grid.node_deflections())), partial(_both, grid, method))


def _error(grid: FiniteDifferences, estimate: Scalar, true: Scalar) -> str:
    if not estimate - true:
        return "Here the estimate is exact."
    if not true or grid.write.has_symbols(ratio := estimate / true):
        return "The difference is the error of the estimate."
    excess = 100 * (grid.write.size(ratio) - 1)
    size = quantity(rounded(abs(excess), 3), "%")
    return f"The estimate is {size} too {'large' if excess > 0 else 'small'} in size."


def _both(grid: FiniteDifferences, method: Method) -> Figure:
    unit, bar = usual_unit(method, "deflection"), method.model.bars[0]
    curve = curve_of(method, "deflection", Stretch(0, S.Zero, bar.member.length))
    exact = [(at, value / unit.size) for at, value in trace_points(curve.floats())]
    nodes = [
        (node.place, grid.write.size(value) / unit.size)
        for node, value in grid.node_deflections().items()
    ]
    at, largest = max(nodes, key=lambda node: abs(node[1]))
    notes = [
        Note(*node, f"estimate {quantity(rounded(largest), unit.text)}" * (node[0] == at))
        for node in nodes
    ]
    plot = Plot(
        "Deflection $y$: the exact curve, and the estimate at each node",
        [
            Trace(exact, shaded=False, label="exact"),
            Trace(nodes, shaded=False, dashed=True, tone="red"),
        ],
        notes,
        [Tick(place, str(index)) for index, (place, _) in enumerate(nodes)],
        downward=method.model.sense < 0,
    )
    listed = ", ".join(quantity(rounded(value), unit.text) for _, value in nodes)
    text = f"The exact deflected shape, and a dashed line through the nodes' estimates: {listed}."
    return draw_plot(plot, title="The estimate and the exact deflection", text=text)
