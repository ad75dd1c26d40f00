"""The step that draws how a frame deforms, which no one member's diagram can show."""

from functools import partial

from grader.figures.deformed import draw_deformed
from grader.figures.labeller import Labeller
from grader.results.entry import Entry
from grader.solutions.sheet.document import Stage
from grader.worked.part_working import PartWorking


def show_deformed_frame(lesson: PartWorking, asked: list[Entry]) -> None:
    """Only in numbers: with a symbol left there is no one shape."""
    scope, template = lesson.scope, lesson.scope.template
    if scope.open_names or scope.trial or not any(each.needs_movement for each in asked):
        return
    if scope.structure.is_frame:
        labeller = Labeller(template.unit_for, template.dimensions)
        lesson.sheet.step("The deformed frame", Stage.ANSWER)
        lesson.sheet.say(
            "Rigid joints keep their angles, so a column that bends makes the frame sway."
        )
        lesson.sheet.add(partial(draw_deformed, scope.analysis, labeller))
