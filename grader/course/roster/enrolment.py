"""Gives each row of a roster to the right person, or says why that cannot be done."""

from dataclasses import dataclass
from typing import Literal

from sqlalchemy import exists, select

from grader.course.people.address_changes import correct_address
from grader.course.people.addresses import listed_as, taken, typed_by_holder
from grader.course.people.members import rename
from grader.course.people.merging import merge_people
from grader.course.people.name_order import BY_NAME
from grader.course.people.people import EMAIL, course_scope, find_person
from grader.course.roster.duplicates import ZEROS, people_in_use
from grader.course.roster.file.students import RosterEntry, RosterFile
from grader.course.roster.file.table import roster_refusal
from grader.course.roster.names import likeness
from grader.course.roster.student_ids import differ_in_zeros, match_ids
from grader.course.scoring.scores import chunks
from grader.course.service.access import Actor
from grader.course.service.errors import Conflict, Fault
from grader.course.service.service import Transaction
from grader.store.base import new_id
from grader.store.tables import CourseMember, Identity, IssuedVariant, Person

_DETAILS = {
    "name": "Name",
    "surname": "Surname",
    "student_id": "Student id",
    "email": "Address",
    "section": "Section",
    "login": "Login",
    "lms_id": "LMS id",
}
_IF_ONE = "Correct the row or, if they are one person, change the details on their page first."


@dataclass(frozen=True)
class TakenRow:
    line: int
    member: CourseMember
    action: Literal["add", "update", "unchanged"]
    note: str = ""


class Enrolment:
    """Looks everyone up at the start and adds them at the end, so that the lock is brief."""

    def __init__(self, tx: Transaction, actor: Actor, course_id: str, roster: RosterFile) -> None:
        self._tx, self._actor, self._course_id, self._roster = tx, actor, course_id, roster
        query = select(CourseMember).where(CourseMember.course_id == course_id)
        members = tx.session.scalars(query.order_by(*BY_NAME))
        self._members = {member.person_id: member for member in members}
        self._before = {key: _details(member) for key, member in self._members.items()}
        self.were_members = frozenset(self._members)
        self.in_use = people_in_use(tx, course_id)
        self._id_holders = self._holders([*roster.entries, *roster.leavers])
        self._by_id: dict[RosterEntry, str] = {}
        self._by_email: dict[str, str] = {}
        self._taken: set[str] = set()
        self._listed: dict[str, int] = {}
        self._new_people: list[Person] = []
        self._new_rows: list[CourseMember | Identity] = []
        self.rows: list[TakenRow] = []
        self.skipped: list[Fault] = []
        self.warnings: list[str] = []
        self.doubts: list[tuple[CourseMember, CourseMember, str]] = []
        """Pairs whom the file suggests are one person, and who were left apart."""

    def take_rows(self) -> None:
        entries = self._roster.entries
        matches = match_ids(entries, self._members, self._id_holders)
        self._by_id = matches.people
        faults = [
            Fault(message, "file", entry.line)
            for entry, person_id in self._by_id.items()
            if (message := self._why_not_theirs(entry, self._members.get(person_id)))
        ]
        if faults:
            raise roster_refusal(faults)
        self._free_moved_addresses()
        addresses = [entry.email for entry in entries]
        self._by_email = listed_as(self._tx, self._actor, self._course_id, addresses)
        self._taken = taken(self._tx, addresses)
        for entry in entries:
            try:
                self._take(entry)
            except Conflict as conflict:
                faults.append(Fault(conflict.message, "file", entry.line))
        if faults:
            raise roster_refusal(faults)
        on_line = {row.line: row.member for row in self.rows}
        self.doubts += [
            (on_line[entry.line], self._members[person_id], ZEROS)
            for entry, person_id in matches.doubtful
            if entry.line in on_line
            and person_id in self._members
            and person_id not in self._listed
        ]

    def students(self) -> list[CourseMember]:
        """Those who are enrolled, with the ones just added."""
        return [one for one in self._members.values() if one.role == "student" and one.active]

    def leavers(self) -> dict[str, int]:
        """The line that says so, for each student who has left and whom no other row enrols."""
        absent = {
            one.person_id: one for one in self.students() if one.person_id not in self._listed
        }
        by_id = match_ids(self._roster.leavers, absent, self._id_holders).people
        by_email = {member.email: person_id for person_id, member in absent.items() if member.email}
        return {
            person_id: entry.line
            for entry in self._roster.leavers
            if (person_id := by_id.get(entry) or by_email.get(entry.email, "")) in absent
        }

    def save(self) -> None:
        self._tx.session.add_all(self._new_people)
        self._tx.session.flush()
        self._tx.session.add_all(self._new_rows)

    def _holders(self, entries: list[RosterEntry]) -> dict[str, str]:
        query = select(Identity.value, Identity.person_id).filter_by(
            scope=course_scope(self._course_id)
        )
        return {
            value: person_id
            for some in chunks([entry.student_id for entry in entries])
            for value, person_id in self._tx.session.execute(query.where(Identity.value.in_(some)))
        }

    def _why_not_theirs(self, entry: RosterEntry, member: CourseMember | None) -> str:
        """A mistyped or shifted id would hand one student's account and work to another."""
        if member is None or member.role != "student" or _share_address(entry, member):
            return ""
        names = likeness(entry, member)
        if names not in ("near", "different"):
            return ""
        holds = f"The student id {entry.student_id} is that of {member.name}"
        if self._roster.shape.layout.ids_count_rows and not (entry.email and names == "near"):
            return f"{holds}, and this column seems only to number the rows. {_IF_ONE}"
        is_readdressed = bool(entry.email and member.email)
        if names == "different" and is_readdressed and member.person_id in self.in_use:
            return f"{holds}, but the name and the address are someone else's. {_IF_ONE}"
        if names == "different" or is_readdressed:
            self.warnings.append(f"Line {entry.line}: {holds}, who becomes {entry.name}.")
        return ""

    def _free_moved_addresses(self) -> None:
        """An address that the file moves to another row must not lead there to its old holder."""
        wanted = {entry.email for entry in self._roster.entries} - {""}
        for entry, person_id in list(self._by_id.items()):
            member = self._members.get(person_id)
            if member is None or member.role != "student" or member.email not in wanted:
                continue
            if entry.email not in ("", member.email):
                self._by_id[entry] = self._readdress(member, "").person_id
        self._tx.session.flush()

    def _take(self, entry: RosterEntry) -> None:
        person_id, may_readdress = self._whose(entry)
        if (first := self._listed.setdefault(person_id, entry.line)) != entry.line:
            raise Conflict(f"Line {first} is the same person.")
        member = self._members.get(person_id)
        if member is None:
            member = self._add(person_id, entry)
            self.rows.append(TakenRow(entry.line, member, "add"))
        elif member.role != "student":
            self.skipped.append(Fault(f"{member.name} is on the staff.", line=entry.line))
            return
        else:
            if may_readdress and self._is_new_address(entry, member):
                member = self._readdress(member, entry.email)
            note = _update(member, entry, self._before[member.person_id])
            self.rows.append(TakenRow(entry.line, member, "update" if note else "unchanged", note))
        if entry.student_id and entry.student_id == member.student_id:
            self._give_id(entry.student_id, member.person_id)

    def _whose(self, entry: RosterEntry) -> tuple[str, bool]:
        """The person whom the row means, and whether they may be given its address."""
        by_id, by_email = self._by_id.get(entry), self._by_email.get(entry.email)
        if by_id is None:
            if by_email is not None:
                _check_same_student(entry, self._members.get(by_email))
            return by_email or self._new_person(entry), True
        if by_email is None or by_email == by_id:
            return by_id, True
        first, second = self._members.get(by_id), self._members.get(by_email)
        is_free = second is None or (second.role == "student" and not second.student_id)
        if first is None or first.role != "student" or not is_free:
            raise _two_people(entry)
        if self._has_only_an_id(by_id) and not self._is_unproven_claim(by_id, by_email):
            self._join(by_id, by_email)
            return by_email, True
        if second is None:
            return by_id, True
        self.doubts.append(
            (first, second, "One row has the id of one and the address of the other.")
        )
        return by_id, False

    def _has_only_an_id(self, person_id: str) -> bool:
        scopes = self._tx.session.scalars(select(Identity.scope).filter_by(person_id=person_id))
        return set(scopes) == {course_scope(self._course_id)} and person_id not in self._listed

    def _is_unproven_claim(self, by_id: str, by_email: str) -> bool:
        """Anyone could have typed the address, so it must not bring them a student's work."""
        has_work = self._tx.session.scalar(select(exists().where(IssuedVariant.person_id == by_id)))
        return bool(has_work) and typed_by_holder(self._tx, by_email)

    def _join(self, by_id: str, by_email: str) -> None:
        """The row says that a student known only by id is the holder of an account."""
        merge_people(self._tx, self._course_id, by_email, by_id, with_sign_ins=False)
        self._follow(by_id, self._tx.session.get_one(CourseMember, (self._course_id, by_email)))

    def _is_new_address(self, entry: RosterEntry, member: CourseMember) -> bool:
        if entry.email in ("", member.email):
            return False
        # Two entries that were joined sign in with both addresses, and may rely on either.
        holders = {find_person(self._tx, EMAIL, one) for one in (entry.email, member.email)}
        return holders != {member.person_id}

    def _readdress(self, member: CourseMember, address: str) -> CourseMember:
        person_id = member.person_id
        corrected = correct_address(self._tx, self._actor, member, address)
        if corrected.person_id != person_id:
            self._follow(person_id, corrected)
        return corrected

    def _follow(self, former_id: str, member: CourseMember) -> None:
        """An entry has passed to another person, with its ids and its work."""
        person_id = member.person_id
        del self._members[former_id]
        self._members[person_id] = member
        self._before[person_id] = self._before[former_id]
        self._id_holders |= {
            key: person_id for key, one in self._id_holders.items() if one == former_id
        }
        self._by_id |= {key: person_id for key, one in self._by_id.items() if one == former_id}
        if former_id in self._listed:
            self._listed[person_id] = self._listed.pop(former_id)

    def _new_person(self, entry: RosterEntry) -> str:
        person = Person(id=new_id(), name=_name(entry), created_at=self._tx.now)
        self._new_people.append(person)
        if entry.email and entry.email not in self._taken:
            self._new_rows.append(Identity(scope=EMAIL, value=entry.email, person_id=person.id))
        return person.id

    def _add(self, person_id: str, entry: RosterEntry) -> CourseMember:
        member = self._members[person_id] = CourseMember(
            course_id=self._course_id,
            person_id=person_id,
            role="student",
            active=True,
            joined_at=self._tx.now,
            **{detail: getattr(entry, detail) for detail in _DETAILS} | {"name": _name(entry)},
        )
        self._new_rows.append(member)
        return member

    def _give_id(self, student_id: str, person_id: str) -> None:
        holder, scope = self._id_holders.get(student_id), course_scope(self._course_id)
        if holder == person_id:
            return
        if holder is not None:
            # It was only a classmate's alias, and a student's own id comes first.
            self._tx.session.delete(self._tx.session.get_one(Identity, (scope, student_id)))
        self._new_rows.append(Identity(scope=scope, value=student_id, person_id=person_id))


def _name(entry: RosterEntry) -> str:
    return entry.name or entry.email or entry.student_id


def _details(member: CourseMember) -> dict[str, str]:
    return {detail: getattr(member, detail) for detail in _DETAILS}


def _share_address(entry: RosterEntry, member: CourseMember) -> bool:
    return bool(entry.email) and entry.email == member.email


def _two_people(entry: RosterEntry) -> Conflict:
    return Conflict(
        f"The student id {entry.student_id} and the address {entry.email} belong to two "
        "people. Correct the row or, if they are one, join them."
    )


def _check_same_student(entry: RosterEntry, member: CourseMember | None) -> None:
    """With another id and another name, an address does not make the row its holder's."""
    if member is None or member.role != "student" or not (entry.student_id and member.student_id):
        return
    if entry.student_id != entry.login and likeness(entry, member) in ("near", "different"):
        raise Conflict(
            f"The address {entry.email} is that of {member.name}, whose student id is "
            f"{member.student_id}. {_IF_ONE}"
        )


def _update(member: CourseMember, entry: RosterEntry, before: dict[str, str]) -> str:
    """Says what changed. A blank cell erases nothing, and a dropped student comes back."""
    notes = [] if member.active else ["Enrolled again."]
    member.active = True
    if entry.name:
        rename(member, entry.name)
    for detail in ("surname", "section", "login", "lms_id"):
        setattr(member, detail, getattr(entry, detail) or getattr(member, detail))
    lost_zeros = differ_in_zeros(entry.student_id, member.student_id) and (
        len(entry.student_id) < len(member.student_id)
    )
    if entry.student_id and not lost_zeros:
        member.student_id = entry.student_id
    notes += [
        f"{_DETAILS[detail]} was {before[detail] or 'blank'}."
        for detail, value in _details(member).items()
        if value != before[detail]
    ]
    return " ".join(notes)
