"""Opens a student's variant, for those who may see it."""

from dataclasses import dataclass, replace
from datetime import datetime
from typing import Any

from sqlalchemy import delete, select

from grader.course.attempts.extensions import require_no_lms_dates
from grader.course.attempts.issuing import ensure_variant
from grader.course.attempts.pools import deal
from grader.course.attempts.seen import note_opened
from grader.course.attempts.student_work import (
    StudentWork,
    assigned_problem,
    graded_standing,
    load_work,
    releases,
    releases_of,
    require_opened,
    require_started,
)
from grader.course.attempts.submissions import why_closed
from grader.course.attempts.withholding import concealed
from grader.course.people.members import enrol_by_student_id, find_student
from grader.course.rules.rules import Terms, terms_of
from grader.course.service.access import (
    INSTRUCTORS,
    STAFF,
    Actor,
    Role,
    check_role,
    require_assignment,
    require_member,
)
from grader.course.service.errors import Conflict, Forbidden, Invalid
from grader.course.service.inputs import checked_line
from grader.course.service.service import Service, Transaction
from grader.marking.answers import Key, key_from_json, leeway
from grader.presenting.presentation import Presentation, Prompt
from grader.store.tables import (
    AssignedProblem,
    Assignment,
    Extension,
    IssuedVariant,
    ProblemVersion,
    VariantContent,
)


@dataclass(frozen=True)
class QuestionView:
    prompt: str
    prompt_html: str
    kind: str
    """Such as `number`, `formula`, `sketch`, `choice`, `conditions` or `free-body`."""
    unit: str | None
    symbols: list[str]
    units: list[str] | None
    notes: list[str]
    tolerance: str
    """A sentence on how far out the answer may be; empty where that does not apply."""
    layout: dict[str, Any] | None
    weight: float
    attempts_used: int
    attempts_left: int | None
    """Unset when there is no limit."""
    score: float | None
    solved: bool
    overridden: bool


@dataclass(frozen=True)
class VariantView:
    """What a student is shown. It never holds an answer or the seed."""

    id: str
    assignment_id: str
    person_id: str
    problem: str
    version: int
    edition: str
    """Sent back with answers, it has them read as this view asked for them, regrade or not."""
    title: str
    points: float
    practice: bool
    trial: bool
    """Whether the caller is staff, trying the problem as a student."""
    statement: str
    statement_html: str
    figure_svg: str
    figure_text: str
    convention: str
    parameters: dict[str, dict[str, Any]]
    questions: dict[str, QuestionView]
    score: float | None
    overridden: bool
    """Whether staff set the whole problem's score."""
    regraded_at: datetime | None
    """When a regrade last changed its marks."""
    pending: int
    """Submissions that are still being marked."""
    terms: Terms
    closed_reason: str | None
    """Why it takes no submission now, if it takes none."""
    hints_available: bool
    hints_shown: int
    """Of those for the problem as a whole."""
    part_hints_shown: dict[str, int]
    """By question, for those that have had any."""
    solution_available: bool
    practice_available: bool
    withheld: bool
    """If so, every score is unset and no question is `solved`, whatever was answered."""


def draw_variant(
    service: Service,
    actor: Actor,
    assignment_id: str,
    problem: str,
    student: str | None = None,
    person_id: str | None = None,
    practice: bool = False,
    *,
    for_staff: bool = False,
) -> tuple[VariantView, bool]:
    """The variant, and whether it is new. A person has one that counts; practice draws afresh.

    It is the caller's own, unless staff name a member, or an instructor names a `student` by any
    outside identifier, which enrols them on first use. An instructor opens it on the student's
    behalf, unless it is drawn only `for_staff` to look at.
    """
    with service.read() as tx:
        assignment, role = require_assignment(tx, actor, assignment_id)
        assigned = assigned_problem(tx, assignment_id, problem)
    owner_id = actor.person_id
    if student is not None or person_id is not None:
        owner_id = owner_named(service, actor, assignment_id, student, person_id)
    opened = owner_id == actor.person_id or (role == "instructor" and not for_staff)
    is_trial = owner_id == actor.person_id and role != "student"
    with service.read() as tx:
        extension = tx.session.get(Extension, (assignment_id, owner_id))
        terms = terms_of(assignment, extension)
        if role == "student":
            if extension is None:
                require_no_lms_dates(tx, assignment_id)
            require_opened(terms, tx.now)
        if opened and not is_trial:
            require_started(terms)
        if practice:
            if owner_id != actor.person_id:
                check_role(role, INSTRUCTORS)
            _require_practice(tx, assignment, terms, assigned, owner_id)
    if assigned.pool is not None and not is_trial:
        hand = deal(service, assignment_id, [owner_id])[owner_id]
        if assigned.id not in {one.id for one in hand}:
            raise Forbidden("This problem is in a pool, and was not drawn.", code="not-drawn")
    variant_id, created = ensure_variant(service, assigned.id, owner_id, practice, opened=opened)
    if opened and not created and owner_id != actor.person_id:
        note_opened(service, variant_id)
    return get_variant(service, actor, variant_id), created


def get_variant(service: Service, actor: Actor, variant_id: str) -> VariantView:
    with service.read() as tx:
        work = load_work(tx, actor, variant_id)
        variant = tx.session.get_one(IssuedVariant, variant_id)
        view, is_first_sight = _view(tx, work, variant), work.is_own and not variant.opened_at
    if is_first_sight:
        note_opened(service, variant_id)
    return view


def reset_trial(service: Service, actor: Actor, assignment_id: str) -> None:
    """Forgets what the caller did while trying the assignment as a student."""
    with service.write() as tx:
        require_assignment(tx, actor, assignment_id, STAFF)
        tx.session.execute(
            delete(IssuedVariant).where(
                IssuedVariant.assignment_id == assignment_id,
                IssuedVariant.person_id == actor.person_id,
            )
        )


def owner_named(
    service: Service, actor: Actor, assignment_id: str, student: str | None, person_id: str | None
) -> str:
    """The caller, unless staff name a member, or an instructor a `student`, who is enrolled."""
    with service.read() as tx:
        assignment, role = require_assignment(tx, actor, assignment_id)
        if student is not None:
            student = checked_line(student, "student")
        owner_id = _owner(tx, actor, role, assignment, student, person_id)
    if owner_id is not None:
        return owner_id
    assert student is not None
    with service.write() as tx:
        return enrol_by_student_id(tx, assignment.course_id, student)


def _owner(
    tx: Transaction,
    actor: Actor,
    role: Role,
    assignment: Assignment,
    student: str | None,
    person_id: str | None,
) -> str | None:
    """Unset for a student who has yet to be enrolled."""
    if student is not None:
        if person_id is not None:
            raise Invalid("Give student or person_id, not both.", field="student")
        person_id = find_student(tx, assignment.course_id, student)
        if person_id is None:
            check_role(role, INSTRUCTORS)
            return None
    if person_id is None or person_id == actor.person_id:
        return actor.person_id
    # The same refusal as for an unknown id, so that a student cannot probe the roster.
    check_role(role, INSTRUCTORS if role == "student" else STAFF)
    member = require_member(tx, assignment.course_id, person_id)
    if not member.active:
        raise Conflict(f"{member.name} was dropped from the course.", code="dropped")
    return person_id


def _require_practice(
    tx: Transaction, assignment: Assignment, terms: Terms, assigned: AssignedProblem, owner_id: str
) -> None:
    graded = graded_standing(tx, assigned.id, owner_id)
    if releases(assignment, terms, graded, tx.now).practice:
        return
    if assignment.practice == "never":
        raise Conflict("This assignment has no practice.", code="practice-closed")
    if terms.withholds_marks(tx.now):
        raise Conflict("Practice waits until the marks are shown.", code="practice-closed")
    raise Conflict("Practice opens once your graded attempts are over.", code="practice-closed")


def _view(tx: Transaction, work: StudentWork, variant: IssuedVariant) -> VariantView:
    assignment = tx.session.get_one(Assignment, work.assignment_id)
    about = tx.session.execute(
        select(
            AssignedProblem.problem,
            AssignedProblem.points,
            ProblemVersion.title,
            ProblemVersion.version,
            VariantContent.presentation,
            VariantContent.answer_key,
        )
        .select_from(IssuedVariant)
        .join(AssignedProblem, AssignedProblem.id == IssuedVariant.assigned_problem_id)
        .join(ProblemVersion, ProblemVersion.id == IssuedVariant.version_id)
        .join(VariantContent, VariantContent.variant_id == IssuedVariant.id)
        .where(IssuedVariant.id == variant.id)
    ).one()
    shown = Presentation.from_json(about.presentation)
    released, closed = releases_of(tx, work), why_closed(tx, work)
    if withheld := work.is_withheld(tx.now):
        work = replace(work, standing=concealed(tx, variant.id, work.standing))
    return VariantView(
        id=variant.id,
        assignment_id=variant.assignment_id,
        person_id=variant.person_id,
        problem=about.problem,
        version=about.version,
        edition=variant.version_id,
        title=about.title,
        points=about.points,
        practice=work.is_practice,
        trial=work.is_trial,
        statement=shown.statement,
        statement_html=shown.statement_html,
        figure_svg=shown.figure_svg,
        figure_text=shown.figure_text,
        convention=shown.convention,
        parameters=shown.parameters,
        questions={
            name: _question_view(
                work, name, prompt, key_from_json(about.answer_key[name]), assignment.scoring
            )
            for name, prompt in shown.questions.items()
            if name in work.standing.questions
        },
        score=None if withheld else variant.score,
        overridden=work.standing.override is not None,
        regraded_at=None if withheld else variant.regraded_at,
        pending=work.standing.pending,
        terms=work.terms,
        closed_reason=closed.message if closed else None,
        hints_available=released.hints,
        hints_shown=variant.hints_shown,
        part_hints_shown=variant.part_hints or {},
        solution_available=released.solution,
        practice_available=released.practice,
        withheld=withheld,
    )


def _question_view(
    work: StudentWork, name: str, prompt: Prompt, key: Key, scoring: str
) -> QuestionView:
    standing = work.standing.questions[name]
    return QuestionView(
        prompt=prompt.text,
        prompt_html=prompt.html,
        kind=prompt.kind,
        unit=prompt.unit,
        symbols=list(prompt.symbols),
        units=list(prompt.units) if prompt.units else None,
        notes=list(prompt.notes),
        tolerance=leeway(key),
        layout=prompt.layout,
        weight=standing.weight,
        attempts_used=standing.used,
        attempts_left=standing.attempts_left(work.max_attempts),
        score=standing.score(scoring),
        solved=standing.solved,
        overridden=standing.override is not None,
    )
