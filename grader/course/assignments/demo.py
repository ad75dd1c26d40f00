"""An assignment for the first instructor to try, in a course of its own."""

from grader.course.assignments.assignments import add_assignment, set_problems
from grader.course.people.courses import add_course
from grader.course.people.members import enrol
from grader.course.people.people import first_instructor
from grader.course.rules.rules import Rules
from grader.course.service.service import Service
from grader.store.tables import InstallationValue

_MARKER = "demo-assignment"
_RULES = Rules(
    hints="always",
    working="always",
    guided_steps="always",
    solutions="always",
    practice="always",
    carried_errors=True,
)
_PROBLEMS = (
    "cantilever-tip-load",
    "simple-span-uniform-load",
    "simple-span-load-stopping-short",
    "propped-cantilever-uniform-load",
)


def load_demo(service: Service) -> str:
    """Returns the demo assignment's id. It is made only once, so deleting it is for good."""
    instructor = first_instructor(service)
    with service.write() as tx:
        tx.session.execute(
            service.database.insert(InstallationValue)
            .values(name=_MARKER, value="")
            .on_conflict_do_nothing()
        )
        marker = tx.session.get_one(InstallationValue, _MARKER, with_for_update=True)
        if not marker.value:
            course = add_course(tx, "Demo course")
            enrol(tx, course.id, instructor.person_id, "instructor", instructor.name)
            assignment = add_assignment(tx, course.id, "Demo assignment", _RULES)
            set_problems(tx, instructor, assignment, _PROBLEMS)
            marker.value = assignment.id
        return marker.value
