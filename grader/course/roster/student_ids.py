"""Finds the members whom a roster's student ids name, though leading zeros were lost."""

from collections import Counter, defaultdict
from collections.abc import Mapping
from dataclasses import dataclass

from grader.course.roster.file.students import RosterEntry
from grader.course.roster.names import likeness
from grader.store.tables import CourseMember


@dataclass(frozen=True)
class IdMatches:
    people: dict[RosterEntry, str]
    doubtful: list[tuple[RosterEntry, str]]
    """Ids that differ only in zeros, where nothing else shows that the student is the same."""


def unpadded(student_id: str) -> str:
    """What a spreadsheet makes of the id. It leaves one with letters alone."""
    is_number = student_id.isascii() and student_id.isdigit()
    return (student_id.lstrip("0") or "0") if is_number else student_id


def differ_in_zeros(one: str, other: str) -> bool:
    return one != other and unpadded(one) == unpadded(other)


def match_ids(
    entries: list[RosterEntry], members: Mapping[str, CourseMember], holders: Mapping[str, str]
) -> IdMatches:
    """`holders` gives the person who holds each of the entries' ids exactly."""
    people = {
        entry: person_id
        for entry in entries
        if (person_id := holders.get(entry.student_id))
        and not _is_mere_alias(entry, members.get(person_id))
    }
    matched = set(people.values())
    unmatched: dict[str, list[CourseMember]] = defaultdict(list)
    for member in members.values():
        if member.student_id and member.person_id not in matched:
            unmatched[unpadded(member.student_id)].append(member)
    waiting = [entry for entry in entries if entry not in people]
    twins = [
        (entry, member)
        for entry in waiting
        if entry.student_id
        for member in unmatched.get(unpadded(entry.student_id), ())[:10]
    ]
    sure = [pair for pair in twins if _is_confirmed(*pair)]
    people |= _one_to_one(sure)
    matched = set(people.values())
    rest = [pair for pair in twins if pair[0] not in people and pair[1].person_id not in matched]
    people |= _one_to_one(
        [pair for pair in rest if _is_plausible(*pair, many=len(sure) > len(rest))]
    )
    people |= _by_login([entry for entry in waiting if entry not in people], members, people)
    matched = set(people.values())
    doubtful = [
        (entry, member.person_id)
        for entry, member in rest
        if entry not in people and member.person_id not in matched
    ]
    return IdMatches(people, doubtful)


def _is_mere_alias(entry: RosterEntry, member: CourseMember | None) -> bool:
    """A member also answers to their former ids and their LMS's, which may be another's own."""
    if member is None or member.student_id == entry.student_id:
        return False
    if differ_in_zeros(entry.student_id, member.student_id):
        return True
    strangers = ("near", "different") if member.student_id else ("different",)
    return likeness(entry, member) in strangers and not _is_confirmed(entry, member)


def _is_confirmed(entry: RosterEntry, member: CourseMember) -> bool:
    return bool(entry.email and entry.email == member.email) or likeness(entry, member) == "same"


def _is_plausible(entry: RosterEntry, member: CourseMember, *, many: bool) -> bool:
    """`many` says that the file has plainly lost or gained zeros in most of its other rows."""
    if entry.email and member.email:
        return False
    # A spreadsheet drops all of the zeros, and never some.
    is_bare = unpadded(entry.student_id) in (entry.student_id, member.student_id)
    names = likeness(entry, member)
    return is_bare and (names == "unknown" or (names == "near" and many))


def _one_to_one(pairs: list[tuple[RosterEntry, CourseMember]]) -> dict[RosterEntry, str]:
    entries = Counter(entry for entry, _ in pairs)
    people = Counter(member.person_id for _, member in pairs)
    return {
        entry: member.person_id
        for entry, member in pairs
        if entries[entry] == people[member.person_id] == 1
    }


def _by_login(
    entries: list[RosterEntry],
    members: Mapping[str, CourseMember],
    people: Mapping[RosterEntry, str],
) -> dict[RosterEntry, str]:
    """An earlier file that gave no student id left the login standing in for it."""
    matched = set(people.values())
    stand_ins = {
        member.login: member
        for member in members.values()
        if member.login and member.login == member.student_id and member.person_id not in matched
    }
    return _one_to_one([(one, stand_ins[one.login]) for one in entries if one.login in stand_ins])
