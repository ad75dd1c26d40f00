"""Shows students the marks that were withheld, or withholds them again."""

from grader.course.assignments.overview import AssignmentDetail, get_assignment
from grader.course.scoring.scores import report_scores
from grader.course.service.access import INSTRUCTORS, Actor, require_assignment
from grader.course.service.service import Service


def set_released(
    service: Service, actor: Actor, assignment_id: str, released: bool
) -> AssignmentDetail:
    """A repeat changes nothing, and nor does releasing marks that are not withheld."""
    with service.write() as tx:
        assignment, _ = require_assignment(tx, actor, assignment_id, INSTRUCTORS, lock=True)
        if assignment.feedback != "immediate" and released != bool(assignment.released_at):
            assignment.released_at = tx.now if released else None
            report_scores(tx, assignment, None)
    return get_assignment(service, actor, assignment_id)
