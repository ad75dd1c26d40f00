"""Brings a course's students into line with a roster file."""

from dataclasses import dataclass

from sqlalchemy import select
from sqlalchemy.exc import IntegrityError

from grader.course.access import INSTRUCTORS, Actor, require_role
from grader.course.errors import Conflict, Fault
from grader.course.members import lock_roster
from grader.course.merging import merge_people
from grader.course.people import EMAIL, belongs_wholly_to, course_scope, email_of
from grader.course.roster_file import RosterEntry, read_roster
from grader.course.roster_table import roster_refusal
from grader.course.scores import chunks
from grader.course.service import Service, Transaction
from grader.store.base import new_id
from grader.store.tables import Identity, Member, Person

_DETAILS = ("name", "student_id", "email", "section", "login", "lms_id", "surname")


@dataclass(frozen=True)
class RosterImport:
    added: int
    updated: int
    unchanged: int
    dropped: int
    skipped: list[Fault]
    """Rows that are not students, each with its line and the reason."""


def import_roster(
    service: Service, actor: Actor, course_id: str, data: bytes, *, drop_absent: bool = False
) -> RosterImport:
    """All rows or none. People are matched by student id and by address, never by name."""
    with service.read() as tx:
        require_role(tx, actor, course_id, INSTRUCTORS)
    roster = read_roster(data)
    try:
        with service.write() as tx:
            lock_roster(tx, actor, course_id)
            run = _Import(tx, actor, course_id, roster.entries)
            outcomes = [run.take(entry) for entry in roster.entries]
            if run.faults:
                raise roster_refusal(run.faults)
            dropped = run.drop_absent() if drop_absent else 0
            run.save()
    except IntegrityError as error:
        raise Conflict("Someone joined while this was being imported. Try again.") from error
    counts = [outcomes.count(outcome) for outcome in ("added", "updated", "unchanged")]
    return RosterImport(counts[0], counts[1], counts[2], dropped, roster.skipped + run.skipped)


class _Import:
    """Looks everyone up at the start and adds them at the end, so that the lock is brief."""

    def __init__(
        self, tx: Transaction, actor: Actor, course_id: str, entries: list[RosterEntry]
    ) -> None:
        self._tx, self._actor, self._course_id = tx, actor, course_id
        members = tx.session.scalars(select(Member).where(Member.course_id == course_id))
        self._members = {member.person_id: member for member in members}
        self._by_id = self._holders(course_scope(course_id), [one.student_id for one in entries])
        self._by_email = self._holders(EMAIL, [one.email for one in entries])
        self._listed: dict[str, int] = {}
        self._new_people: list[Person] = []
        self._new_rows: list[Member | Identity] = []
        self.faults: list[Fault] = []
        self.skipped: list[Fault] = []

    def take(self, entry: RosterEntry) -> str | None:
        by_id, by_email = self._by_id.get(entry.student_id), self._by_email.get(entry.email)
        if by_id and by_email and by_id != by_email and not self._join(entry, by_id, by_email):
            return None
        known = by_email or by_id
        person_id = known or self._new_person(entry)
        if (first := self._listed.setdefault(person_id, entry.line)) != entry.line:
            self.faults.append(Fault(f"Line {first} is the same person.", "file", entry.line))
            return None
        member = self._members.get(person_id)
        if member is not None and member.role != "student":
            self.skipped.append(Fault(f"{member.name} is on the staff.", line=entry.line))
            return None
        if entry.student_id and not by_id:
            self._add_identity(course_scope(self._course_id), entry.student_id, person_id)
        if entry.email and not by_email and (not known or self._may_set_email(person_id)):
            self._add_identity(EMAIL, entry.email, person_id)
        if member is None:
            self._new_member(person_id, entry)
            return "added"
        return "updated" if _update(member, entry) else "unchanged"

    def drop_absent(self) -> int:
        absent = [
            member
            for person_id, member in self._members.items()
            if member.role == "student" and member.active and person_id not in self._listed
        ]
        for member in absent:
            member.active = False
        return len(absent)

    def save(self) -> None:
        self._tx.session.add_all(self._new_people)
        self._tx.session.flush()
        self._tx.session.add_all(self._new_rows)

    def _holders(self, scope: str, values: list[str]) -> dict[str, str]:
        query = select(Identity.value, Identity.person_id).where(Identity.scope == scope)
        return {
            value: person_id
            for some in chunks(values)
            for value, person_id in self._tx.session.execute(query.where(Identity.value.in_(some)))
        }

    def _join(self, entry: RosterEntry, by_id: str, by_email: str) -> bool:
        """The row says that a student known only by id is the holder of an account."""
        tx, first, second = self._tx, self._members.get(by_id), self._members.get(by_email)
        scopes = set(tx.session.scalars(select(Identity.scope).where(Identity.person_id == by_id)))
        only_an_id = scopes == {course_scope(self._course_id)} and by_id not in self._listed
        account_is_free = second is None or (second.role == "student" and not second.student_id)
        if not (only_an_id and account_is_free and first and first.role == "student"):
            message = (
                f"The student id {entry.student_id} and the address {entry.email} belong to two "
                "people. Correct the row or, if they are one, join them."
            )
            self.faults.append(Fault(message, "file", entry.line))
            return False
        merge_people(tx, self._course_id, by_email, by_id, with_sign_ins=False)
        del self._members[by_id]
        self._members[by_email] = tx.session.get_one(Member, (self._course_id, by_email))
        self._by_id |= {key: by_email for key, holder in self._by_id.items() if holder == by_id}
        return True

    def _may_set_email(self, person_id: str) -> bool:
        """An address to sign in with is given only to those who have none."""
        has_none = email_of(self._tx, person_id) is None
        return has_none and belongs_wholly_to(self._tx, self._actor, person_id)

    def _new_person(self, entry: RosterEntry) -> str:
        person = Person(id=new_id(), name=_name(entry), created_at=self._tx.now)
        self._new_people.append(person)
        return person.id

    def _new_member(self, person_id: str, entry: RosterEntry) -> None:
        details = {detail: getattr(entry, detail) for detail in _DETAILS} | {"name": _name(entry)}
        self._new_rows.append(
            Member(
                course_id=self._course_id,
                person_id=person_id,
                role="student",
                joined_at=self._tx.now,
                **details,
            )
        )

    def _add_identity(self, scope: str, value: str, person_id: str) -> None:
        self._new_rows.append(Identity(scope=scope, value=value, person_id=person_id))


def _name(entry: RosterEntry) -> str:
    return entry.name or entry.email or entry.student_id


def _update(member: Member, entry: RosterEntry) -> bool:
    """A blank cell erases nothing. A student who was dropped comes back."""
    changed = not member.active
    member.active = True
    for detail in _DETAILS:
        value = getattr(entry, detail)
        if value and value != getattr(member, detail):
            setattr(member, detail, value)
            changed = True
    return changed
