"""Exporting and erasing what is stored about one person."""

from collections import defaultdict
from datetime import datetime
from typing import Any

from sqlalchemy import ColumnElement, Select, delete, func, select, tuple_, update

from grader.course.people.members import MEMBER_COLUMNS, lock_roster
from grader.course.people.people import course_scope, has_own_things
from grader.course.rules.rules import terms_of
from grader.course.service.access import INSTRUCTORS, Actor, require_member, require_role
from grader.course.service.errors import Conflict, NotFound
from grader.course.service.inputs import checked_id
from grader.course.service.service import Service, Transaction
from grader.store.lms_tables import LtiContext, LtiMember
from grader.store.tables import (
    AssignedProblem,
    Assignment,
    Course,
    CourseMember,
    Credential,
    Draft,
    Extension,
    Identity,
    IssuedVariant,
    MarkQuery,
    Override,
    Person,
    PoolDraw,
    ProblemVersion,
    Regrade,
    Submission,
    VariantContent,
    WorkingCheck,
)
from grader.store.write_ahead import empty_log

Record = dict[str, Any]

_ERASED = "(erased)"


def export_person(service: Service, person_id: str) -> Record:
    """Ready for JSON, and fit to hand to the person: it holds no key, seed or secret."""
    with service.read() as tx:
        person = _person(tx, person_id)
        identities = select(Identity.scope, Identity.value).where(Identity.person_id == person_id)
        courses = tx.session.scalars(
            select(CourseMember.course_id).where(CourseMember.person_id == person_id)
        )
        return {
            "id": person.id,
            "name": person.name,
            "created_at": person.created_at.isoformat(),
            "identities": _records(tx, identities),
            "courses": [_course_record(tx, course_id, person_id) for course_id in courses.all()],
        }


def _versions_once_set(tx: Transaction, owner_id: str) -> set[str]:
    """A later regrade reads every version that a student has had."""
    owned = set(tx.session.scalars(select(ProblemVersion.id).filter_by(owner=owner_id)))
    regraded = select(VariantContent.editions).where(VariantContent.editions.is_not(None))
    had = tx.session.scalars(regraded.execution_options(yield_per=500)) if owned else ()
    return {version_id for editions in had for version_id in owned.intersection(editions or ())}


def export_member(service: Service, actor: Actor, course_id: str, person_id: str) -> Record:
    """One course's part of `export_person`."""
    with service.read() as tx:
        require_role(tx, actor, course_id, INSTRUCTORS)
        require_member(tx, course_id, person_id)
        return _course_record(tx, course_id, person_id)


def erase_person(service: Service, person_id: str) -> None:
    """Removes the account and its work in every course. Problems that are assigned stay."""
    with service.write() as tx:
        person = _person(tx, person_id)
        _refuse_last_instructor(tx, person_id)
        tx.session.execute(
            update(Override).where(Override.author_id == person_id).values(author_name=_ERASED)
        )
        tx.session.execute(
            update(MarkQuery).where(MarkQuery.replier_id == person_id).values(replier_name=_ERASED)
        )
        tx.session.execute(
            delete(ProblemVersion).where(
                ProblemVersion.owner == person_id,
                ProblemVersion.id.not_in(_versions_once_set(tx, person_id)),
                *(
                    ProblemVersion.id.not_in(select(user.version_id))
                    for user in (AssignedProblem, IssuedVariant, Regrade)
                ),
            )
        )
        tx.session.delete(person)
    empty_log(service.database)


def erase_member(service: Service, actor: Actor, course_id: str, person_id: str) -> None:
    """Removes a student and their work from one course; the account too, if that was all it had."""
    with service.write() as tx:
        lock_roster(tx, actor, course_id)
        member = require_member(tx, course_id, person_id)
        if member.role != "student":
            raise Conflict("Only a student can be erased. Staff can be dropped.")
        tx.session.execute(update(LtiMember).where(*_in_lms(course_id, person_id)).values(email=""))
        assignments = select(Assignment.id).where(Assignment.course_id == course_id)
        problems = select(AssignedProblem.id).where(AssignedProblem.assignment_id.in_(assignments))
        for table, in_course in (
            (PoolDraw, PoolDraw.assigned_problem_id.in_(problems)),
            (IssuedVariant, IssuedVariant.assignment_id.in_(assignments)),
            (Extension, Extension.assignment_id.in_(assignments)),
            (Identity, Identity.scope == course_scope(course_id)),
            (Credential, Credential.course_id == course_id),
            (CourseMember, CourseMember.course_id == course_id),
        ):
            tx.session.execute(delete(table).where(table.person_id == person_id, in_course))
        elsewhere = tx.session.scalar(
            select(func.count()).where(CourseMember.person_id == person_id)
        )
        if not elsewhere and not has_own_things(tx, person_id):
            tx.session.execute(delete(Person).where(Person.id == person_id))
    empty_log(service.database)


def _person(tx: Transaction, person_id: str) -> Person:
    person = tx.session.get(Person, checked_id(person_id, "person"))
    if person is None:
        raise NotFound("person")
    return person


def _refuse_last_instructor(tx: Transaction, person_id: str) -> None:
    teaches = (CourseMember.role == "instructor", CourseMember.active.is_(True))
    theirs = select(CourseMember.course_id).where(*teaches, CourseMember.person_id == person_id)
    shared = select(CourseMember.course_id).where(*teaches, CourseMember.person_id != person_id)
    peopled = select(CourseMember.course_id).where(CourseMember.person_id != person_id)
    alone = (Course.id.in_(theirs), Course.id.not_in(shared))
    title = tx.session.scalar(select(Course.title).where(*alone, Course.id.in_(peopled)).limit(1))
    if title is not None:
        raise Conflict(f"They are the only instructor of “{title}”. Add another first.")


def _in_lms(course_id: str, person_id: str) -> tuple[ColumnElement[bool], ...]:
    identities = select(Identity.scope, Identity.value).where(Identity.person_id == person_id)
    return (
        tuple_(LtiMember.scope, LtiMember.sub).in_(identities),
        LtiMember.context_id.in_(select(LtiContext.id).where(LtiContext.course_id == course_id)),
    )


def _course_record(tx: Transaction, course_id: str, person_id: str) -> Record:
    member = select(*MEMBER_COLUMNS, CourseMember.time_factor, CourseMember.joined_at).where(
        CourseMember.course_id == course_id, CourseMember.person_id == person_id
    )
    extensions = (
        select(Assignment.title.label("assignment"), *Extension.__table__.columns)
        .join(Extension, Extension.assignment_id == Assignment.id)
        .where(Assignment.course_id == course_id, Extension.person_id == person_id)
    )
    in_lms = select(LtiMember.role, LtiMember.email, LtiMember.launched_at)
    return {
        "course_id": course_id,
        "title": tx.session.get_one(Course, course_id).title,
        "member": _records(tx, member)[0],
        "lms": _records(tx, in_lms.where(*_in_lms(course_id, person_id))),
        "extensions": _records(tx, extensions),
        "variants": _as_shown(tx, course_id, person_id, _variant_records(tx, course_id, person_id)),
    }


def _as_shown(
    tx: Transaction, course_id: str, person_id: str, variants: list[Record]
) -> list[Record]:
    """Without the marks that are withheld from the person, or a test that they have not seen."""
    terms = {
        one.id: terms_of(one, tx.session.get(Extension, (one.id, person_id)))
        for one in tx.session.scalars(select(Assignment).filter_by(course_id=course_id)).all()
    }
    shown = []
    for variant in variants:
        own = terms[variant["assignment_id"]]
        if own.is_test and variant["opened_at"] is None and variant["score"] is None:
            continue
        if own.withholds_marks(tx.now):
            unmarked = dict.fromkeys(("status", "marks", "score", "original"))
            submissions = [one | unmarked for one in variant["submissions"]]
            variant |= {"score": None, "regraded_at": None, "withheld": True}
            variant |= {"overrides": [], "working_checks": [], "queries": []}
            variant["submissions"] = submissions
        shown.append(variant)
    return shown


def _variant_records(tx: Transaction, course_id: str, person_id: str) -> list[Record]:
    variants = _records(
        tx,
        select(
            IssuedVariant.id,
            IssuedVariant.assignment_id,
            Assignment.title.label("assignment"),
            AssignedProblem.problem,
            (IssuedVariant.practice_number > 0).label("practice"),
            IssuedVariant.created_at,
            IssuedVariant.opened_at,
            IssuedVariant.solution_read_at,
            IssuedVariant.regraded_at,
            IssuedVariant.score,
            IssuedVariant.hints_shown,
            IssuedVariant.part_hints,
            VariantContent.presentation["statement"].as_string().label("statement"),
            Draft.answers.label("draft"),
        )
        .join(Assignment, Assignment.id == IssuedVariant.assignment_id)
        .join(AssignedProblem, AssignedProblem.id == IssuedVariant.assigned_problem_id)
        .join(VariantContent, VariantContent.variant_id == IssuedVariant.id)
        .outerjoin(Draft, Draft.variant_id == IssuedVariant.id)
        .where(IssuedVariant.person_id == person_id, Assignment.course_id == course_id)
        .order_by(IssuedVariant.created_at, IssuedVariant.id),
    )
    own = select(IssuedVariant.id).where(IssuedVariant.person_id == person_id)
    submissions = _by_variant(
        tx,
        Submission,
        own,
        ("id", "received_at", "status", "answers", "marks", "score", "original"),
    )
    overrides = _by_variant(
        tx, Override, own, ("created_at", "question", "score", "reason", "author_name")
    )
    checks = _by_variant(tx, WorkingCheck, own, ("created_at", "is_guided", "lines"))
    asked = ("created_at", "question", "message", "reply", "score", "replier_name", "replied_at")
    parts = {
        "submissions": submissions,
        "overrides": overrides,
        "working_checks": checks,
        "queries": _by_variant(tx, MarkQuery, own, asked),
    }
    return [one | {name: part[one["id"]] for name, part in parts.items()} for one in variants]


def _by_variant(
    tx: Transaction,
    table: type[Submission] | type[Override] | type[WorkingCheck] | type[MarkQuery],
    variant_ids: Select[str],
    names: tuple[str, ...],
) -> dict[str, list[Record]]:
    columns: list[ColumnElement[Any]] = [getattr(table, name) for name in ("variant_id", *names)]
    query = select(*columns).where(table.variant_id.in_(variant_ids)).order_by(table.number)
    grouped: dict[str, list[Record]] = defaultdict(list)
    for record in _records(tx, query):
        grouped[record.pop("variant_id")].append(record)
    return grouped


def _records(tx: Transaction, query: Select[*tuple[Any, ...]]) -> list[Record]:
    return [
        {
            str(name): value.isoformat() if isinstance(value, datetime) else value
            for name, value in row.items()
        }
        for row in tx.session.execute(query).mappings()
    ]
