"""People, courses, problems and work. Deleting a row deletes what hangs from it."""

from datetime import datetime
from typing import Any

from sqlalchemy import BigInteger, ForeignKey, Index, UniqueConstraint, false, text
from sqlalchemy.orm import Mapped, mapped_column

from grader.store.base import Base, new_id


def _owned_by(column: str) -> ForeignKey:
    return ForeignKey(column, ondelete="CASCADE")


def _index_where_set(name: str, *columns: str, unique: bool = False) -> Index:
    """An index of only the rows whose last column is set, which stays small."""
    condition = text(f"{columns[-1]} IS NOT NULL")
    return Index(name, *columns, unique=unique, sqlite_where=condition, postgresql_where=condition)


class InstallationValue(Base):
    """Set once, such as a generated secret. Kept here so that every host and backup has it."""

    __tablename__ = "installation_values"

    name: Mapped[str] = mapped_column(primary_key=True)
    value: Mapped[str]


class Person(Base):
    __tablename__ = "people"

    id: Mapped[str] = mapped_column(primary_key=True, default=new_id)
    name: Mapped[str]
    password_hash: Mapped[str | None]
    can_teach: Mapped[bool] = mapped_column(default=False)
    """May write problems and make courses."""
    failed_sign_ins: Mapped[int] = mapped_column(default=0)
    failed_sign_in_at: Mapped[datetime | None]
    created_at: Mapped[datetime]


class Identity(Base):
    """An outside name for a person: an e-mail address, a student id, an LTI `sub`."""

    __tablename__ = "identities"

    scope: Mapped[str] = mapped_column(primary_key=True)
    value: Mapped[str] = mapped_column(primary_key=True)
    person_id: Mapped[str] = mapped_column(_owned_by("people.id"), index=True)
    given_by: Mapped[str] = mapped_column(default="staff", server_default="staff")
    """Whose word an address rests on: `operator`, `staff`, or only its `holder`."""


class Course(Base):
    __tablename__ = "courses"

    id: Mapped[str] = mapped_column(primary_key=True, default=new_id)
    title: Mapped[str]
    join_code: Mapped[str | None] = mapped_column(unique=True)
    default_for_id: Mapped[str | None] = mapped_column(
        ForeignKey("people.id", ondelete="SET NULL"), unique=True
    )
    """The instructor whose assignments come here when they name no course."""
    time_zone: Mapped[str | None]
    """An IANA name. Unset, a late day is 24 hours."""
    created_at: Mapped[datetime]
    archived_at: Mapped[datetime | None]
    exported_at: Mapped[datetime | None]
    """Of the latest export since it was archived, without which it cannot be deleted."""


class Credential(Base):
    """An API token, a sign-in session or a single-use link. Only its digest is kept."""

    __tablename__ = "credentials"

    id: Mapped[str] = mapped_column(primary_key=True, default=new_id)
    digest: Mapped[str] = mapped_column(unique=True)
    kind: Mapped[str]
    person_id: Mapped[str] = mapped_column(_owned_by("people.id"), index=True)
    course_id: Mapped[str | None] = mapped_column(_owned_by("courses.id"))
    """When set, the only course that this opens."""
    can_teach: Mapped[bool] = mapped_column(default=False)
    """Whether one that opens a single course also opens the person's own problems."""
    label: Mapped[str] = mapped_column(default="")
    created_at: Mapped[datetime]
    expires_at: Mapped[datetime | None] = mapped_column(index=True)
    issuer_id: Mapped[str | None]
    issuer_course_id: Mapped[str | None]
    """With `issuer_id`, the instructor whose link this is or came from, and where they made it."""


class CourseMember(Base):
    __tablename__ = "members"

    course_id: Mapped[str] = mapped_column(_owned_by("courses.id"), primary_key=True)
    person_id: Mapped[str] = mapped_column(_owned_by("people.id"), primary_key=True, index=True)
    role: Mapped[str]
    active: Mapped[bool] = mapped_column(default=True)
    """False once dropped from the course; their work is kept."""
    name: Mapped[str]
    """As this course knows them, so that one roster cannot rename a person in another."""
    surname: Mapped[str] = mapped_column(default="", server_default="")
    """Empty where it is not known."""
    student_id: Mapped[str] = mapped_column(default="")
    email: Mapped[str] = mapped_column(default="")
    """With `student_id`, what lists and exports show. People are found by their identities."""
    section: Mapped[str] = mapped_column(default="")
    login: Mapped[str] = mapped_column(default="")
    lms_id: Mapped[str] = mapped_column(default="")
    """With `login`, what a roster file gave and the LMS's gradebook import matches on."""
    time_factor: Mapped[float] = mapped_column(default=1.0, server_default="1")
    """A standing allowance, by which each time limit in the course is multiplied."""
    joined_at: Mapped[datetime]


class ProblemVersion(Base):
    """One saved text of a problem. It never changes."""

    __tablename__ = "problem_versions"
    __table_args__ = (UniqueConstraint("owner", "problem", "version"),)

    id: Mapped[str] = mapped_column(primary_key=True, default=new_id)
    owner: Mapped[str]
    """A person's id, or `bank` for the copy of a bank problem that an assignment pinned."""
    problem: Mapped[str]
    version: Mapped[int]
    source: Mapped[str]
    title: Mapped[str]
    topic: Mapped[str | None]
    method: Mapped[str | None]
    difficulty: Mapped[int | None]
    warnings: Mapped[list[Any]]
    created_at: Mapped[datetime]


class Assignment(Base):
    __tablename__ = "assignments"
    __table_args__ = (_index_where_set("ix_assignments_prepare_at", "prepare_at"),)

    id: Mapped[str] = mapped_column(primary_key=True, default=new_id)
    course_id: Mapped[str] = mapped_column(_owned_by("courses.id"), index=True)
    title: Mapped[str]
    hidden: Mapped[bool]
    opens_at: Mapped[datetime | None]
    due_at: Mapped[datetime | None]
    closes_at: Mapped[datetime | None]
    max_attempts: Mapped[int | None]
    late_penalty: Mapped[float | None]
    late_penalty_per_day: Mapped[float]
    scoring: Mapped[str]
    hints: Mapped[str]
    working: Mapped[str] = mapped_column(server_default="never")
    guided_steps: Mapped[str] = mapped_column(server_default="never")
    working_checks: Mapped[int | None]
    solutions: Mapped[str]
    practice: Mapped[str]
    mistake_credit: Mapped[dict[str, Any]]
    carried_errors: Mapped[bool]
    time_limit_minutes: Mapped[int | None]
    access_code: Mapped[str | None]
    feedback: Mapped[str] = mapped_column(server_default="immediate")
    released_at: Mapped[datetime | None]
    added_minutes: Mapped[int] = mapped_column(default=0, server_default="0")
    """Extra time that the whole class has been given."""
    prepare_at: Mapped[datetime | None]
    """Set while a timed test's variants have yet to be made ahead of it: when to go on."""
    reports_scores: Mapped[bool] = mapped_column(default=False)
    """Set once an LMS links to it, so that other assignments do not pay for the outbox."""
    created_at: Mapped[datetime]


class AssignedProblem(Base):
    __tablename__ = "assigned_problems"
    __table_args__ = (UniqueConstraint("assignment_id", "problem"),)

    id: Mapped[str] = mapped_column(primary_key=True, default=new_id)
    assignment_id: Mapped[str] = mapped_column(_owned_by("assignments.id"))
    problem: Mapped[str]
    version_id: Mapped[str] = mapped_column(ForeignKey("problem_versions.id"))
    position: Mapped[int]
    points: Mapped[float]
    pool: Mapped[int | None]
    """The number, from 1, of the pool that it is in. Unset if every student has it."""
    pool_draw: Mapped[int] = mapped_column(default=1, server_default="1")
    pool_size: Mapped[int] = mapped_column(default=1, server_default="1")
    """Each student has `pool_draw` of the pool's `pool_size` problems."""


WORTH = AssignedProblem.points * AssignedProblem.pool_draw / AssignedProblem.pool_size
"""Summed over an assignment's problems, the most that one student can earn."""


class PoolDraw(Base):
    """A problem that a student has drawn from a pool."""

    __tablename__ = "pool_draws"

    assigned_problem_id: Mapped[str] = mapped_column(
        _owned_by("assigned_problems.id"), primary_key=True
    )
    person_id: Mapped[str] = mapped_column(_owned_by("people.id"), primary_key=True, index=True)


class Extension(Base):
    """One student's own terms. What staff grant comes before what the LMS sends."""

    __tablename__ = "extensions"

    assignment_id: Mapped[str] = mapped_column(_owned_by("assignments.id"), primary_key=True)
    person_id: Mapped[str] = mapped_column(_owned_by("people.id"), primary_key=True, index=True)
    due_at: Mapped[datetime | None]
    closes_at: Mapped[datetime | None]
    extra_attempts: Mapped[int] = mapped_column(default=0)
    reason: Mapped[str] = mapped_column(default="")
    granted_by: Mapped[str | None]
    """The name of whoever granted it; unset when staff have granted nothing."""
    extra_minutes: Mapped[int] = mapped_column(default=0, server_default="0")
    started_at: Mapped[datetime | None]
    """When the student started the test."""
    time_factor: Mapped[float] = mapped_column(default=1.0, server_default="1")
    """The standing allowance with which they sat it."""
    lms_opens_at: Mapped[datetime | None]
    lms_due_at: Mapped[datetime | None]
    lms_closes_at: Mapped[datetime | None]


class IssuedVariant(Base):
    """One student's work on one problem. Every change to that work first locks this row."""

    __tablename__ = "variants"
    __table_args__ = (
        UniqueConstraint("assigned_problem_id", "person_id", "practice_number"),
        Index(None, "person_id", "assignment_id"),
        Index(None, "assigned_problem_id", "fingerprint"),
    )

    id: Mapped[str] = mapped_column(primary_key=True, default=new_id)
    assignment_id: Mapped[str] = mapped_column(_owned_by("assignments.id"), index=True)
    assigned_problem_id: Mapped[str] = mapped_column(_owned_by("assigned_problems.id"))
    person_id: Mapped[str] = mapped_column(_owned_by("people.id"))
    practice_number: Mapped[int] = mapped_column(default=0)
    """0 for the variant that counts."""
    version_id: Mapped[str] = mapped_column(ForeignKey("problem_versions.id"))
    fingerprint: Mapped[str] = mapped_column(default="")
    """A digest of the drawn values, by which classmates are kept from drawing the same."""
    revision: Mapped[int] = mapped_column(default=0)
    """Raised when the key or the terms change, so that a mark from the old ones is not stored."""
    standing: Mapped[dict[str, Any]]
    """Attempts used and results so far. It can always be rebuilt from the submissions."""
    score: Mapped[float | None]
    """From 0 to 1; unset until there is a mark or an override."""
    submitted_at: Mapped[datetime | None]
    hints_shown: Mapped[int] = mapped_column(default=0)
    """Of those for the problem as a whole."""
    part_hints: Mapped[dict[str, Any] | None]
    """How many have been shown for each question."""
    created_at: Mapped[datetime]
    opened_at: Mapped[datetime | None]
    """Unset while only staff have drawn it, as for a printed paper."""
    solution_read_at: Mapped[datetime | None]
    regraded_at: Mapped[datetime | None]
    """When a regrade last changed its marks."""


class VariantContent(Base):
    """A variant's values and key, kept apart so that the row each submission writes stays small."""

    __tablename__ = "variant_contents"

    variant_id: Mapped[str] = mapped_column(_owned_by("variants.id"), primary_key=True)
    seed: Mapped[int] = mapped_column(BigInteger)
    drawn: Mapped[dict[str, Any]]
    answer_key: Mapped[dict[str, Any]]
    presentation: Mapped[dict[str, Any]]
    editions: Mapped[dict[str, Any] | None]
    """Once it has been regraded: each version of the problem that its student has had."""


class Draft(Base):
    """Typed and not yet submitted."""

    __tablename__ = "drafts"
    __table_args__ = (_index_where_set("ix_drafts_in_test_at", "in_test_at"),)

    variant_id: Mapped[str] = mapped_column(_owned_by("variants.id"), primary_key=True)
    answers: Mapped[dict[str, Any]]
    saved_at: Mapped[datetime]
    in_test_at: Mapped[datetime | None]
    """Set from when it is saved in a timed test until it has been handed in."""


class WorkingCheck(Base):
    """One check of a student's working, or of their guided steps. It never affects a score."""

    __tablename__ = "working_checks"

    variant_id: Mapped[str] = mapped_column(_owned_by("variants.id"), primary_key=True)
    number: Mapped[int] = mapped_column(primary_key=True, autoincrement=False)
    is_guided: Mapped[bool]
    version_id: Mapped[str]
    """The version of the problem that it was checked against."""
    lines: Mapped[dict[str, Any]]
    """Under `lines`, each as it was typed, with its verdict."""
    wrong_stage: Mapped[str | None]
    """That of its first wrong line."""
    wrong_line: Mapped[str | None]
    created_at: Mapped[datetime]


class Submission(Base):
    __tablename__ = "submissions"
    __table_args__ = (
        UniqueConstraint("variant_id", "number"),
        _index_where_set("ix_submissions_repeat", "variant_id", "idempotency_key", unique=True),
        _index_where_set("ix_submissions_queued", "stage", "wake_at"),
        _index_where_set("ix_submissions_failed", "failed_at"),
    )

    id: Mapped[str] = mapped_column(primary_key=True, default=new_id)
    variant_id: Mapped[str] = mapped_column(_owned_by("variants.id"))
    number: Mapped[int]
    idempotency_key: Mapped[str | None]
    answers: Mapped[dict[str, Any]]
    received_at: Mapped[datetime]
    due_at: Mapped[datetime | None]
    late_penalty: Mapped[float] = mapped_column(default=0.0)
    late_penalty_per_day: Mapped[float] = mapped_column(default=0.0)
    time_zone: Mapped[str | None]
    """With `due_at` and the penalties, the terms in force when it was received."""
    original: Mapped[dict[str, Any] | None]
    """Once a regrade has reached it: the version, answers and marks with which it was sent."""
    status: Mapped[str]
    marks: Mapped[dict[str, Any] | None]
    score: Mapped[float | None]
    graded_at: Mapped[datetime | None]
    wake_at: Mapped[datetime | None]
    """Set only while queued: when a sweep may take it."""
    stage: Mapped[str] = mapped_column(default="marking")
    tries: Mapped[int] = mapped_column(default=0)
    failed_at: Mapped[datetime | None]
    failure: Mapped[str | None]


class Override(Base):
    """A score set by hand, or taken back. Rows are only added; the latest holds."""

    __tablename__ = "overrides"
    __table_args__ = (UniqueConstraint("variant_id", "number"),)

    id: Mapped[str] = mapped_column(primary_key=True, default=new_id)
    variant_id: Mapped[str] = mapped_column(_owned_by("variants.id"))
    number: Mapped[int]
    question: Mapped[str | None]
    """Unset for the whole problem."""
    score: Mapped[float | None]
    """Unset to take an override back."""
    reason: Mapped[str]
    author_id: Mapped[str | None] = mapped_column(ForeignKey("people.id", ondelete="SET NULL"))
    author_name: Mapped[str]
    created_at: Mapped[datetime]


class MarkQuery(Base):
    """A student's query on one question's mark. It is open until it has a reply."""

    __tablename__ = "mark_queries"
    __table_args__ = (UniqueConstraint("variant_id", "number"),)

    id: Mapped[str] = mapped_column(primary_key=True, default=new_id)
    variant_id: Mapped[str] = mapped_column(_owned_by("variants.id"))
    number: Mapped[int]
    question: Mapped[str]
    submission_number: Mapped[int | None]
    message: Mapped[str]
    created_at: Mapped[datetime]
    reply: Mapped[str | None]
    score: Mapped[float | None]
    """The override that came with the reply."""
    replier_id: Mapped[str | None] = mapped_column(ForeignKey("people.id", ondelete="SET NULL"))
    replier_name: Mapped[str | None]
    replied_at: Mapped[datetime | None]


class Regrade(Base):
    __tablename__ = "regrades"

    id: Mapped[str] = mapped_column(primary_key=True, default=new_id)
    assigned_problem_id: Mapped[str] = mapped_column(_owned_by("assigned_problems.id"), index=True)
    version_id: Mapped[str] = mapped_column(ForeignKey("problem_versions.id"))
    status: Mapped[str]
    requested_by: Mapped[str]
    created_at: Mapped[datetime]
    confirmed_at: Mapped[datetime | None]
    never_lower: Mapped[bool] = mapped_column(default=False, server_default=false())
    recompute_penalties: Mapped[bool] = mapped_column(default=False, server_default=false())
    differences: Mapped[dict[str, Any] | None]
    """How the givens differ from those of the pinned version; unset until the preview starts."""
    position: Mapped[str] = mapped_column(default="")
    """The last person done in this phase, from which the next batch starts."""
    done: Mapped[int] = mapped_column(default=0)
    total: Mapped[int] = mapped_column(default=0)
    wake_at: Mapped[datetime | None] = mapped_column(index=True)
    tries: Mapped[int] = mapped_column(default=0)
    failure: Mapped[str | None]


class RegradeChange(Base):
    """The change that a regrade will make, or made, to one variant."""

    __tablename__ = "regrade_changes"

    regrade_id: Mapped[str] = mapped_column(_owned_by("regrades.id"), primary_key=True)
    variant_id: Mapped[str] = mapped_column(_owned_by("variants.id"), primary_key=True, index=True)
    score_before: Mapped[float | None]
    score_after: Mapped[float | None]
    questions: Mapped[dict[str, Any] | None]
    """The score before and after, of each question whose score changes."""
    error: Mapped[str | None]
    """Why this student's values do not fit the corrected problem."""
    prepared: Mapped[dict[str, Any] | None]
    """The new content and marks, kept from the preview until they are applied."""
