"""Finds pairs of students in a course who are probably one person. It joins nobody."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations, permutations

from sqlalchemy import exists, or_, select

from grader.course.people.name_order import BY_NAME
from grader.course.people.people import EMAIL, course_scope
from grader.course.roster.names import likeness, own_name
from grader.course.roster.student_ids import differ_in_zeros, unpadded
from grader.course.service.access import INSTRUCTORS, Actor, require_role
from grader.course.service.service import Service, Transaction
from grader.store.tables import (
    Assignment,
    CourseMember,
    Credential,
    Identity,
    IssuedVariant,
    Person,
)

ZEROS = "Their student ids differ only in leading zeros."

_MOST_ALIKE = 25
"""A clue that more students share than this tells nothing."""
_WORDS_COMPARED = 5


@dataclass(frozen=True)
class RosterStudent:
    person_id: str | None
    """Null in a preview, for someone who is yet to be added."""
    name: str
    student_id: str
    email: str
    section: str
    in_use: bool
    """They have a password, have signed in, or have work in this course."""


@dataclass(frozen=True)
class LikelyDuplicate:
    keep: RosterStudent
    """The one in use, where only one is."""
    duplicate: RosterStudent
    reason: str


def list_duplicates(service: Service, actor: Actor, course_id: str) -> list[LikelyDuplicate]:
    with service.read() as tx:
        require_role(tx, actor, course_id, INSTRUCTORS)
        query = select(CourseMember).filter_by(course_id=course_id, role="student", active=True)
        students = tx.session.scalars(query.order_by(*BY_NAME)).all()
        pairs = likely_pairs(students)
        used = people_in_use(tx, course_id) if pairs else set()
        return [
            as_duplicate(
                roster_student(one, one.person_id in used),
                roster_student(other, other.person_id in used),
                reason,
            )
            for one, other, reason in pairs
        ]


def roster_student(member: CourseMember, in_use: bool, *, is_stored: bool = True) -> RosterStudent:
    person_id = member.person_id if is_stored else None
    details = (member.name, member.student_id, member.email, member.section)
    return RosterStudent(person_id, *details, in_use)


def as_duplicate(one: RosterStudent, other: RosterStudent, reason: str) -> LikelyDuplicate:
    # One with no id made the account themselves, and knows how to sign in to it.
    keep, duplicate = sorted((one, other), key=lambda one: (not one.in_use, bool(one.student_id)))
    return LikelyDuplicate(keep, duplicate, reason)


def people_in_use(tx: Transaction, course_id: str) -> set[str]:
    theirs = CourseMember.person_id
    signs = (
        exists().where(Person.id == theirs, Person.password_hash.is_not(None)),
        exists().where(Credential.person_id == theirs, Credential.kind.in_(("session", "token"))),
        exists().where(
            Identity.person_id == theirs,
            Identity.scope != EMAIL,
            ~Identity.scope.startswith(course_scope("")),
        ),
        exists().where(
            IssuedVariant.person_id == theirs,
            IssuedVariant.assignment_id == Assignment.id,
            Assignment.course_id == course_id,
            or_(IssuedVariant.opened_at.is_not(None), IssuedVariant.score.is_not(None)),
        ),
    )
    return set(
        tx.session.scalars(select(theirs).where(CourseMember.course_id == course_id, or_(*signs)))
    )


def likely_pairs(students: Sequence[CourseMember]) -> list[tuple[CourseMember, CourseMember, str]]:
    """Compares only those who share a clue, so that a large class costs little."""
    all_have_ids = all(student.student_id for student in students)
    sharing: dict[str, list[int]] = defaultdict(list)
    for at, student in enumerate(students):
        for clue in {unpadded(student.student_id)} if all_have_ids else set(_clues(student)):
            sharing[clue].append(at)
    compared = {
        pair
        for group in sharing.values()
        if len(group) <= _MOST_ALIKE
        for pair in combinations(group, 2)
    }
    return [
        (students[one], students[other], reason)
        for one, other in sorted(compared)
        if (reason := _reason(students[one], students[other]))
    ]


def _clues(student: CourseMember) -> Iterator[str]:
    yield from _handles(student) | _spellings(student)
    words = own_name(student)[:_WORDS_COMPARED]
    yield " ".join(sorted(words))
    yield from (f"{word} {other[0]}." for word, other in permutations(words, 2))


def _reason(one: CourseMember, other: CourseMember) -> str:
    if one.student_id and other.student_id:
        twins = differ_in_zeros(one.student_id, other.student_id)
        return ZEROS if twins and likeness(one, other) in ("same", "unknown") else ""
    if one.email and one.email == other.email:
        return "They have the same address."
    names = likeness(one, other)
    if names == "same":
        return "Their names match."
    if _handles(one) & _handles(other):
        return "The address of one matches the address, login or id of the other."
    if _handles(one) & _spellings(other) or _handles(other) & _spellings(one):
        return "The address of one spells the name of the other."
    return ""


def _handles(student: CourseMember) -> set[str]:
    """`a.sample+beams@example.edu` gives `asample`, and `s00101@example.edu` gives `101` too."""
    texts = (student.email, student.login, student.student_id)
    handles = {re.sub(r"[+@].*|[\W_]", "", text.casefold()) for text in texts}
    numbers = {found[1] for one in handles if (found := re.fullmatch(r"[a-z]?(\d{5,})", one))}
    return {unpadded(handle) for handle in handles | numbers if len(handle) > 2}


def _spellings(student: CourseMember) -> set[str]:
    words = own_name(student)
    return {words[0] + words[-1], words[-1] + words[0]} if len(words) > 1 else set()
