"""Everything that a course holds, as one ZIP file that can be read without this program."""

import io
import json
import re
from collections.abc import Iterator, Mapping
from datetime import datetime
from zipfile import ZIP_DEFLATED, ZipFile

from sqlalchemy import ColumnElement, and_, select, update

from grader.course.gradebook.gradebook import gradebook_csv
from grader.course.scoring.scores import chunks
from grader.course.service.access import INSTRUCTORS, Actor, require_role
from grader.course.service.service import Service, Transaction
from grader.course.service.spreadsheet import Cell, write_csv
from grader.store.base import Base
from grader.store.ownership import owned_rows
from grader.store.tables import (
    AssignedProblem,
    Assignment,
    Course,
    CourseMember,
    Credential,
    IssuedVariant,
    ProblemVersion,
    Regrade,
    Submission,
    VariantContent,
)

_Owned = Mapping[str, ColumnElement[bool]]

_SECRET_TABLES = {Credential.__tablename__}
_SECRET_COLUMNS = {Course.join_code.key}
_GUIDE = """\
gradebook.csv  Each present student's points for each assignment.
answers.csv    Every answer that was submitted, with its mark before any late penalty.
problems/      Each version of each problem that was set. A name ends in the version's id.
records/       Every stored row, one JSON object to a line: members, assignments, variants with
               their statements, figures and keys, submissions, overrides, queries and the rest.

Times are in UTC. Passwords, tokens and sign-in links are left out.
"""


def export_course(service: Service, actor: Actor, course_id: str) -> bytes:
    buffer, owned = io.BytesIO(), owned_rows(Course, course_id)
    with service.read() as tx:
        require_role(tx, actor, course_id, INSTRUCTORS)
        began = tx.now
    with ZipFile(buffer, "w", ZIP_DEFLATED) as archive:
        archive.writestr("README.txt", _GUIDE)
        archive.writestr("gradebook.csv", gradebook_csv(service, actor, course_id))
        with service.read() as tx:
            archive.writestr("answers.csv", write_csv(_answers(tx, course_id)))
            for version in _versions_set(tx, owned):
                name = re.sub(r"[^\w-]+", "-", version.problem)
                archive.writestr(f"problems/{name}-{version.id}.yaml", version.source)
            for table_name in sorted(owned.keys() - _SECRET_TABLES):
                with archive.open(f"records/{table_name}.jsonl", "w", force_zip64=True) as file:
                    file.writelines(_lines(tx, table_name, owned[table_name]))
    with service.write() as tx:
        was_archived = and_(Course.id == course_id, Course.archived_at <= began)
        tx.session.execute(update(Course).where(was_archived).values(exported_at=began))
    return buffer.getvalue()


def _lines(tx: Transaction, table_name: str, among: ColumnElement[bool]) -> Iterator[bytes]:
    table = Base.metadata.tables[table_name]
    columns = [column for column in table.columns if column.key not in _SECRET_COLUMNS]
    key, *further_keys = table.primary_key
    batches = [among]
    if not further_keys:
        # A large class's figures and keys would not fit in memory at once.
        ids = tx.connection.scalars(select(key).where(among).order_by(key)).all()
        batches = [key.in_(some) for some in chunks(ids)]
    for batch in batches:
        query = select(*columns).where(batch).order_by(*table.primary_key)
        for row in tx.connection.execute(query).mappings():
            yield json.dumps(dict(row), default=datetime.isoformat).encode() + b"\n"


def _versions_set(tx: Transaction, owned: _Owned) -> list[ProblemVersion]:
    ids: set[str] = set()
    for user in (AssignedProblem, IssuedVariant, Regrade):
        ids.update(tx.session.scalars(select(user.version_id).where(owned[user.__tablename__])))
    regraded = select(VariantContent.editions).where(owned[VariantContent.__tablename__])
    for editions in tx.session.scalars(regraded.where(VariantContent.editions.is_not(None))):
        ids.update(editions or ())
    return list(tx.session.scalars(select(ProblemVersion).where(ProblemVersion.id.in_(ids))))


def _answers(tx: Transaction, course_id: str) -> Iterator[list[Cell]]:
    yield [
        *("Name", "Student ID", "Assignment", "Problem", "Practice", "Received", "Question"),
        *("Answer", "Verdict", "Mark", "Mistake"),
    ]
    is_owner = and_(
        CourseMember.course_id == course_id, CourseMember.person_id == IssuedVariant.person_id
    )
    who = (CourseMember.name, CourseMember.student_id, Assignment.title, AssignedProblem.problem)
    sent = (Submission.received_at, Submission.answers, Submission.marks)
    query = (
        select(*who, IssuedVariant.practice_number, *sent)
        .select_from(Submission)
        .join(IssuedVariant, IssuedVariant.id == Submission.variant_id)
        .join(Assignment, Assignment.id == IssuedVariant.assignment_id)
        .join(AssignedProblem, AssignedProblem.id == IssuedVariant.assigned_problem_id)
        .join(CourseMember, is_owner)
        .where(Assignment.course_id == course_id)
        .order_by(
            CourseMember.name, CourseMember.person_id, Submission.received_at, Submission.number
        )
    )
    for row in tx.connection.execute(query):
        about: list[Cell] = [row.name, row.student_id, row.title, row.problem]
        about += ["yes" if row.practice_number else "", row.received_at.isoformat()]
        for question, answer in row.answers.items():
            mark = (row.marks or {}).get(question, {})
            yield [*about, question, answer, *map(mark.get, ("verdict", "score", "mistake"))]
