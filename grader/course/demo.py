"""An assignment for the first instructor to try, in a course of its own."""

from grader.authoring.bank import BankEntry, bank
from grader.course.assignments import add_assignment, set_problems
from grader.course.courses import add_course
from grader.course.members import enrol
from grader.course.people import first_instructor
from grader.course.rules import Rules
from grader.course.service import Service
from grader.store.tables import InstallationValue

_MARKER = "demo-assignment"
_RULES = Rules(hints="always", solutions="always", practice="always", carried_errors=True)
_TOPICS_SHOWN = 3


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
            set_problems(tx, instructor, assignment, _problems())
            marker.value = assignment.id
        return marker.value


def _problems() -> list[str]:
    """The easiest problem of each of a few topics, then one that asks for a sketch."""
    easiest_first = sorted(bank().values(), key=lambda entry: (entry.difficulty or 1, entry.id))
    by_topic: dict[str | None, str] = {}
    for entry in easiest_first:
        if entry.method and not _has_sketch(entry):
            by_topic.setdefault(entry.topic, entry.id)
    sketches = [entry.id for entry in easiest_first if _has_sketch(entry)]
    return list(by_topic.values())[:_TOPICS_SHOWN] + sketches[:1]


def _has_sketch(entry: BankEntry) -> bool:
    return b"sketch:" in entry.path.read_bytes()
