"""Finding a person across every course, which only the operator may do."""

from dataclasses import dataclass

from sqlalchemy import and_, or_, select

from grader.course.people.people import EMAIL
from grader.course.service.inputs import storable
from grader.course.service.service import Service
from grader.store.tables import Course, CourseMember, Identity, Person


@dataclass(frozen=True)
class Match:
    person_id: str
    name: str
    courses: list[str]


def find_people(service: Service, identifier: str) -> list[Match]:
    """By our own id, an e-mail address, a student id or an LMS's id. Never by name.

    Two courses may use one student id for different people, so there may be several.
    """
    identifier = storable(identifier).strip()
    known_as = select(Identity.person_id).where(
        or_(
            Identity.value == identifier,
            and_(Identity.scope == EMAIL, Identity.value == identifier.lower()),
        )
    )
    listed_as = select(CourseMember.person_id).where(
        CourseMember.email != "", CourseMember.email == identifier.lower()
    )
    with service.read() as tx:
        rows = tx.session.execute(
            select(Person.id, Person.name, Course.title)
            .outerjoin(CourseMember, CourseMember.person_id == Person.id)
            .outerjoin(Course, Course.id == CourseMember.course_id)
            .where(or_(Person.id == identifier, Person.id.in_(known_as), Person.id.in_(listed_as)))
            .order_by(Person.created_at, Course.title)
        )
        matches: dict[str, Match] = {}
        for person_id, name, title in rows:
            match = matches.setdefault(person_id, Match(person_id, name, []))
            if title is not None:
                match.courses.append(title)
    return list(matches.values())
