"""Random terms, played against a simple model of who owns what and what each has earned.

The model knows only the handbook's -PL³/3EI, what each student was first shown, and the rules.
"""

from dataclasses import dataclass, field
from datetime import datetime
from itertools import count
from math import isclose

import pytest
from hypothesis import HealthCheck, Phase, seed, settings
from hypothesis import strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    initialize,
    invariant,
    rule,
    run_state_machine_as_test,
)

from grader.course.attempts import extensions, submissions, variants
from grader.course.people import members, people
from grader.course.roster import roster
from grader.course.service.errors import Conflict, NotFound
from grader.course.service.service import Service
from tests.support.classroom import DAY, UNREADABLE, Classroom, migrated_settings, warm_sandbox
from tests.support.regrading import confirm, preview

MILLIMETRES = {"mm": 1, "cm": 10, "m": 1000}
NAMES = ("Alpha", "Bravo", "Charlie")


@dataclass(frozen=True)
class Version:
    load: str
    question: str
    rigidity: str
    unit: str
    factor: int
    """The key is this many times the truth."""

    @property
    def source(self):
        return f"""\
title: Tip
parameters:
  L: {{min: 2, max: 6, step: 0.25, unit: m}}
  {self.load}: {{min: 6, max: 90, step: 1, unit: kN}}
  EI: {self.rigidity}
beam:
  length: L
  EI: EI
  supports: [{{type: fixed, at: 0}}]
  loads: [{{type: force, at: L, down: {self.load}}}]
questions:
  {self.question}: {{ask: {self.factor}*deflection(L), unit: {self.unit}}}
"""


VERSIONS = st.builds(
    Version,
    load=st.sampled_from("PF"),
    question=st.sampled_from(["tip", "end"]),
    rigidity=st.sampled_from(["65 MN*m^2", "80 MN*m^2", "{choices: [30, 40], unit: MN*m^2}"]),
    unit=st.sampled_from(list(MILLIMETRES)),
    factor=st.sampled_from([1, 2]),
)
STUDENTS = st.sampled_from(NAMES)


@dataclass
class Attempt:
    factor: int
    sent_at: datetime
    due_then: datetime
    penalty: float
    kept_from: set = field(default_factory=set)
    """The versions under which it was right, and which were left with `never_lower`."""


@dataclass
class Student:
    number: int
    email: str
    person_id: str = ""
    active: bool = True
    variant_id: str = ""
    shown: tuple = ()
    had: list = field(default_factory=list)
    attempts: list = field(default_factory=list)
    sent: int = 0
    extra_attempts: int = 0
    due_at: datetime | None = None


class Term(RuleBasedStateMachine):
    def __init__(self, folder):
        super().__init__()
        service = Service(migrated_settings(folder))
        service.sandbox = warm_sandbox()
        self.room = Classroom(service)
        self.staff = (service, self.room.instructor)
        self.students = {
            name: Student(101 + n, f"{name.lower()}@example.edu") for n, name in enumerate(NAMES)
        }
        self.spare_address = "spare@example.edu"
        self.versions = {}

    def teardown(self):
        self.room.service.database.close()

    @initialize(version=VERSIONS, scoring=st.sampled_from(["best", "last"]))
    def begin(self, version, scoring):
        self.pinned = self.save(version)
        self.scoring, self.penalty, self.due_at = scoring, 0.5, self.room.now + DAY
        self.assignment = self.room.assign(
            due_at=self.due_at, late_penalty=self.penalty, max_attempts=2, scoring=scoring
        )
        self.import_roster(zeros=True, absent=None)
        for one in members.list_members(*self.staff, self.room.course_id, role="student").items:
            self.students[one.surname].person_id = one.person_id

    def save(self, version):
        self.room.save_problem("tip", version.source)
        number = len(self.versions) + 2
        self.versions[number] = version
        return number

    @rule(zeros=st.booleans(), absent=st.none() | STUDENTS)
    def import_roster(self, zeros, absent):
        rows = [
            f"{name},Student,{'00' * zeros}{one.number},{one.email}"
            for name, one in self.students.items()
            if name != absent
        ]
        text = "\n".join(["Surname,Forename,Student ID,E-mail", *rows])
        roster.import_roster(*self.staff, self.room.course_id, text.encode(), drop_absent=True)
        for name, one in self.students.items():
            one.active = name != absent

    @rule(name=STUDENTS)
    def correct_an_address(self, name):
        """To the one that was last let go, which may have been a classmate's."""
        student = self.students[name]
        student.email, self.spare_address = self.spare_address, student.email
        self.import_roster(zeros=True, absent=None)

    @rule(name=STUDENTS, factor=st.sampled_from([1, 1, 2, 7, None]), with_unit=st.booleans())
    def answer(self, name, factor, with_unit):
        student, version = self.students[name], self.versions[self.pinned]
        if not student.active:
            return
        actor = people.actor_by_email(self.room.service, student.email)
        variant = self.room.draw(actor, self.assignment)
        if not student.variant_id:
            student.variant_id, student.had = variant.id, [self.pinned]
            student.shown = self.values_in(variant)
        length, load, rigidity = student.shown
        typed = UNREADABLE
        if factor:
            meant = -factor * load * length**3 / (3 * rigidity)
            typed = f"{meant:.5g} mm" if with_unit else f"{meant / MILLIMETRES[version.unit]:.5g}"
        if len(student.attempts) >= 2 + student.extra_attempts:
            with pytest.raises(Conflict, match="no attempts"):
                self.room.submit(actor, variant, **{version.question: typed})
            return
        self.room.answer(actor, variant, **{version.question: typed})
        student.sent += 1
        if factor:
            student.attempts.append(
                Attempt(factor, self.room.now, student.due_at or self.due_at, self.penalty)
            )

    @rule(version=VERSIONS, never_lower=st.booleans())
    def correct_the_problem(self, version, never_lower):
        self.regrade(self.save(version), never_lower, recompute_penalties=False)

    @rule(choice=st.integers(0, 9), recompute_penalties=st.booleans())
    def return_to_a_version(self, choice, recompute_penalties):
        self.regrade(2 + choice % len(self.versions), False, recompute_penalties)

    def regrade(self, target, never_lower, recompute_penalties):
        options = {"never_lower": never_lower, "recompute_penalties": recompute_penalties}
        previewed = preview(self.room, self.assignment, version=target, **options)
        self.each_has_what_they_earned()
        assert confirm(self.room, previewed).status == "applied"
        for student in self.students.values():
            if target not in student.had:
                student.had.append(target)
            for attempt in student.attempts:
                was_right = self.is_right(attempt, self.pinned)
                attempt.kept_from &= set(student.had[: student.had.index(target)])
                if never_lower and was_right and not self.is_right(attempt, target):
                    attempt.kept_from.add(self.pinned)
                if recompute_penalties:
                    attempt.penalty = self.penalty
        self.pinned = target

    @rule(name=STUDENTS, days=st.integers(1, 3), attempts=st.integers(0, 2))
    def extend(self, name, days, attempts):
        student = self.students[name]
        if student.active:
            student.due_at, student.extra_attempts = self.due_at + days * DAY, attempts
            extensions.grant_extension(
                *self.staff,
                self.assignment,
                student.person_id,
                due_at=student.due_at,
                extra_attempts=attempts,
            )

    @rule(penalty=st.sampled_from([0.05, 0.5]))
    def a_day_passes(self, penalty):
        self.room.now += DAY * 1.1
        self.penalty = penalty
        self.room.change(self.assignment, late_penalty=penalty)

    def values_in(self, variant):
        names = ("L", self.versions[self.pinned].load, "EI")
        return tuple(variant.parameters[name]["value"] for name in names)

    def is_right(self, attempt, version):
        return bool(attempt.kept_from) or attempt.factor == self.versions[version].factor

    def earned(self, student, attempt):
        is_late = attempt.sent_at > max(attempt.due_then, student.due_at or self.due_at)
        return self.is_right(attempt, self.pinned) * (1 - attempt.penalty * is_late)

    @invariant()
    def each_has_what_they_earned(self):
        for student in self.students.values():
            if not student.variant_id:
                continue
            variant = variants.get_variant(*self.staff, student.variant_id)
            (question,) = variant.questions.values()
            scores = [self.earned(student, attempt) for attempt in student.attempts]
            assert self.values_in(variant) == student.shown
            assert question.attempts_left == max(0, 2 + student.extra_attempts - len(scores))
            assert submissions.list_submissions(*self.staff, variant.id).total == student.sent
            if scores:
                assert isclose(variant.score, max(scores) if self.scoring == "best" else scores[-1])
            else:
                assert variant.score is None

    @invariant()
    def each_owns_their_work_and_no_other(self):
        service = self.room.service
        listed = members.list_members(*self.staff, self.room.course_id, role="student").items
        assert {(one.person_id, one.email) for one in listed if one.active} == {
            (one.person_id, one.email) for one in self.students.values() if one.active
        }
        with pytest.raises(NotFound):
            people.actor_by_email(service, self.spare_address)
        for student in self.students.values():
            actor = people.actor_by_email(service, student.email)
            assert actor.person_id == student.person_id
            for owner in self.students.values():
                if owner.variant_id and not (owner is student and student.active):
                    with pytest.raises(NotFound):
                        variants.get_variant(service, actor, owner.variant_id)


def test_a_term_leaves_each_student_with_their_own_work_and_what_it_earned(tmp_path):
    folders = (tmp_path / str(number) for number in count())
    run_state_machine_as_test(
        seed(11)(lambda: Term(next(folders))),
        settings=settings(
            max_examples=20,
            stateful_step_count=30,
            deadline=None,
            database=None,
            # A term takes a second to play, so shrinking one would take minutes.
            phases=[Phase.generate],
            suppress_health_check=list(HealthCheck),
        ),
    )
