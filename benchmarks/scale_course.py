"""A large course, made quickly: one student works through it, and SQL copies their rows."""

import secrets

from sqlalchemy import Column, Integer, MetaData, Table, Text, func, select, true

from grader.course.people import people
from grader.course.people.sign_in import credentials
from grader.course.service.service import Service
from grader.store.base import Base
from grader.store.migrate import migrate
from tests.support.classroom import CANTILEVER, Classroom, right, tip_deflection

ASSIGNMENTS, PROBLEMS_EACH, ATTEMPTS = 5, 2, 10
PROBLEMS = ASSIGNMENTS * PROBLEMS_EACH
REGRADED = "problem-0"

_COPIES = Table("copies", MetaData(), Column("number", Integer), Column("tag", Text))
# For each table that is copied: the columns that hold an id of the student's own, and the column
# that picks out their rows.
_OWN_IDS = {
    "people": (("id",), "id"),
    "identities": (("person_id",), "person_id"),
    "members": (("person_id",), "person_id"),
    "variants": (("id", "person_id"), "person_id"),
    "variant_contents": (("variant_id",), None),
    "submissions": (("id", "variant_id"), None),
}
_NUMBERED = {"name", "student_id", "value", "fingerprint"}


class StoredCourse:
    def __init__(self, settings, students):
        self.service = Service(settings)
        migrate(self.service.database)
        clock = self.service.clock
        room = Classroom(self.service)
        room.now = clock()
        self.id, self.instructor = room.course_id, room.instructor
        self.person_id = room.member(name="Student", student_id="S").person_id
        self._work(room)
        room.save_problem(REGRADED, CANTILEVER.replace("down: P", "down: 1.37*P"))
        self.service.clock = clock
        with self.service.database.write() as connection:
            self._copy(connection, students - 1)

    def _work(self, room):
        student = people.actor_for(self.service, self.person_id)
        problems = [f"problem-{number}" for number in range(PROBLEMS_EACH)]
        for problem in problems:
            room.save_problem(problem, CANTILEVER)
        for number in range(ASSIGNMENTS):
            self.assignment_id = room.assign(problems, f"Homework {number + 1}")
            for problem in problems:
                variant = room.draw(student, self.assignment_id, problem)
                self.variant_id, self.right = variant.id, right(variant)
                for answers in _attempts(variant):
                    room.answer(student, variant, **answers)

    def _copy(self, connection, count):
        _COPIES.create(connection)
        tags = [{"number": number + 1, "tag": secrets.token_hex(8)} for number in range(count)]
        connection.execute(_COPIES.insert(), tags)
        for name, (own_ids, owner) in _OWN_IDS.items():
            table = Base.metadata.tables[name]
            values = [_copied(column, own_ids) for column in table.columns]
            rows = select(*values).select_from(table.join(_COPIES, true()))
            if owner is not None:
                rows = rows.where(table.c[owner] == self.person_id)
            connection.execute(table.insert().from_select(table.columns, rows))
        _COPIES.drop(connection)
        connection.exec_driver_sql("ANALYZE")

    def sign_in(self, deployment):
        student = people.actor_for(self.service, self.person_id)
        token = credentials.create_token(self.service, self.instructor).token
        self.student_client, self.instructor_client = deployment.client(), deployment.client(token)
        for actor, client in (
            (student, self.student_client),
            (self.instructor, self.instructor_client),
        ):
            client.get(f"/link/{credentials.make_link(self.service, actor).token}")

    def close(self):
        self.service.close()


def _attempts(variant):
    if variant.problem == REGRADED:
        # The usual cause of a regrade: the student is right, and the key is not.
        return [{"tip": f"{1.37 * tip_deflection(variant.parameters):.4g} mm"}] * ATTEMPTS
    return [{"tip": f"{number} mm"} for number in range(1, ATTEMPTS)] + [right(variant)]


def _copied(column, own_ids):
    if column.name in own_ids:
        return _COPIES.c.tag + func.substr(column, 17, type_=Text)
    if column.name in _NUMBERED:
        return column + " " + _COPIES.c.number.cast(Text)
    if column.name == "seed":
        return column + _COPIES.c.number  # so that no cache takes the copies for one variant
    return column
