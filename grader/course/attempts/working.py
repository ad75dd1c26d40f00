"""Checks of a student's working and guided steps, under the rules that release and limit them."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import asdict, dataclass
from datetime import datetime

from sqlalchemy import ColumnElement, func, select

from grader.course.attempts.student_work import StudentWork, load_work, recipe_of, releases_of
from grader.course.problems import sandbox_calls
from grader.course.problems.variant_content import Recipe
from grader.course.rules.rules import MOST_ATTEMPTS
from grader.course.service.access import Actor
from grader.course.service.errors import Conflict, Forbidden, Invalid
from grader.course.service.inputs import storable
from grader.course.service.paging import Page, Paging
from grader.course.service.service import Service, Transaction
from grader.store.tables import Assignment, WorkingCheck
from grader.working.limits import WorkingTooLongError, check_size
from grader.working.verdicts import CheckedLine, GuidedStep

_MOST_CHECKS = MOST_ATTEMPTS
"""On one variant, where the rules set no limit: every check is stored."""


@dataclass(frozen=True, kw_only=True)
class TypedLine(CheckedLine):
    text: str
    """As it was typed."""
    step: str | None = None
    """The guided step whose box it was typed in."""


@dataclass(frozen=True)
class Check:
    number: int
    guided: bool
    checked_at: datetime
    stale: bool
    """Whether the problem has been corrected since."""
    lines: list[TypedLine]
    """Only the latest check of each kind keeps its `html`."""


@dataclass(frozen=True)
class CheckResult(Check):
    checks_left: int | None
    """Unset if there is no limit."""


@dataclass(frozen=True)
class Steps:
    steps: list[GuidedStep]
    """Empty for a problem that has none."""


@dataclass(frozen=True)
class Allowance:
    """What a student may be told about their working now."""

    working: bool
    guided_steps: bool
    checks_left: int | None
    counting: list[str]
    """The questions whose answers no check may judge."""
    used: int


@dataclass(frozen=True)
class WorkingState:
    allowance: Allowance
    latest_working: Check | None
    latest_steps: Check | None
    offers_working: bool
    offers_steps: bool
    """Whether the rules release each at some time."""


def allowance(tx: Transaction, work: StudentWork) -> Allowance:
    """The one gate for both kinds of check, and for the list of steps."""
    released = releases_of(tx, work)
    limit = tx.session.get_one(Assignment, work.assignment_id).working_checks
    used = tx.session.scalar(select(func.count()).where(_is_of(work))) or 0
    left = None if limit is None or work.is_practice else max(0, limit - used)
    if used >= _MOST_CHECKS:
        left = 0
    return Allowance(released.working, released.guided_steps, left, _counting(tx, work), used)


def check_working(
    service: Service, actor: Actor, variant_id: str, lines: Sequence[str]
) -> CheckResult:
    recipe, allowed, version_id = _admitted(service, actor, variant_id, guided=False)
    typed = _within_limits(lines, "lines")
    results = sandbox_calls.checked_working(service, recipe, typed, allowed.counting)
    checked = [TypedLine(**vars(one), text=text) for text, one in zip(typed, results, strict=True)]
    return _recorded(service, actor, variant_id, version_id, checked, {})


def guided_steps(service: Service, actor: Actor, variant_id: str) -> Steps:
    """Uses no check. Staff may always read them."""
    with service.read() as tx:
        work = load_work(tx, actor, variant_id)
        if work.role == "student":
            _require_released(allowance(tx, work), guided=True)
        recipe = recipe_of(tx, variant_id)
    return Steps(sandbox_calls.guided_steps(service, recipe))


def check_steps(
    service: Service, actor: Actor, variant_id: str, answers: Mapping[str, str]
) -> CheckResult:
    """All the boxes are checked together, as one check."""
    recipe, allowed, version_id = _admitted(service, actor, variant_id, guided=True)
    typed = dict(zip(answers, _within_limits(answers.values(), "answers"), strict=True))
    steps = {step.id: step for step in sandbox_calls.guided_steps(service, recipe)}
    if typed.keys() - steps.keys():
        known = f"The steps are: {', '.join(steps)}." if steps else "This problem has no steps."
        raise Invalid(known, field="answers")
    results = sandbox_calls.checked_steps(service, recipe, typed, allowed.counting)
    checked = [TypedLine(**vars(one), text=typed[name], step=name) for name, one in results.items()]
    return _recorded(service, actor, variant_id, version_id, checked, steps)


def list_checks(service: Service, actor: Actor, variant_id: str, paging: Paging) -> Page[Check]:
    """Newest first."""
    with service.read() as tx:
        work = load_work(tx, actor, variant_id)
        allowed = allowance(tx, work)
        query = select(WorkingCheck).where(_is_of(work)).order_by(WorkingCheck.number.desc())
        if work.role == "student":
            kinds = {False: allowed.working, True: allowed.guided_steps}
            query = query.where(WorkingCheck.is_guided.in_([k for k, may in kinds.items() if may]))
        total = tx.session.scalar(select(func.count()).select_from(query.subquery())) or 0
        rows = tx.session.scalars(query.offset(paging.offset).limit(paging.per_page))
        return paging.holding([_view(row, work) for row in rows], total)


def working_state(service: Service, actor: Actor, variant_id: str) -> WorkingState | None:
    """For the answering page. None if the rules never release either help."""
    with service.read() as tx:
        work = load_work(tx, actor, variant_id)
        assignment = tx.session.get_one(Assignment, work.assignment_id)
        offers = assignment.working != "never", assignment.guided_steps != "never"
        if not any(offers):
            return None
        allowed = allowance(tx, work)
        working = _latest(tx, work, guided=False) if allowed.working else None
        steps = _latest(tx, work, guided=True) if allowed.guided_steps else None
        latest = _view(working, work) if working else None, _view(steps, work) if steps else None
        return WorkingState(allowed, *latest, *offers)


def _counting(tx: Transaction, work: StudentWork) -> list[str]:
    if work.is_practice or (work.terms.has_closed(tx.now) and not work.is_trial):
        return []
    standing = work.standing
    # A queued answer may prove invalid and give its attempt back.
    return [
        name
        for name, question in standing.questions.items()
        if not question.solved
        and (standing.pending or question.attempts_left(work.max_attempts) != 0)
    ]


def _admitted(
    service: Service, actor: Actor, variant_id: str, *, guided: bool
) -> tuple[Recipe, Allowance, str]:
    with service.read() as tx:
        work = load_work(tx, actor, variant_id)
        return recipe_of(tx, variant_id), _spendable(tx, work, guided=guided), work.version_id


def _spendable(tx: Transaction, work: StudentWork, *, guided: bool) -> Allowance:
    work.require_own_or_instructor()
    allowed = allowance(tx, work)
    _require_released(allowed, guided=guided)
    if allowed.checks_left == 0:
        raise Conflict("You have used every check on this problem.", code="no-checks-left")
    return allowed


def _require_released(allowed: Allowance, *, guided: bool) -> None:
    if guided and not allowed.guided_steps:
        raise Forbidden("Guided steps are not available.", code="not-released")
    if not guided and not allowed.working:
        raise Forbidden("Checking of working is not available.", code="not-released")


def _within_limits(lines: Iterable[str], field: str) -> list[str]:
    typed = list(lines)
    try:
        check_size(typed)
    except WorkingTooLongError as error:
        raise Invalid(str(error), field=field) from None
    if not any(line.strip() for line in typed):
        raise Invalid("There is nothing to check yet.", field=field)
    return [storable(line) for line in typed]


def _recorded(
    service: Service,
    actor: Actor,
    variant_id: str,
    version_id: str,
    lines: list[TypedLine],
    steps: Mapping[str, GuidedStep],
) -> CheckResult:
    """Verdicts are given only once the check is counted, so simultaneous ones cannot overspend."""
    guided = bool(steps)
    wrong = next((line for line in lines if line.verdict == "incorrect"), None)
    with service.write() as tx:
        work = load_work(tx, actor, variant_id, lock=True)
        allowed = _spendable(tx, work, guided=guided)
        if earlier := _latest(tx, work, guided=guided):
            # Typesetting is most of a check's size, and only the latest is shown typeset.
            earlier.lines = {"lines": [{**line, "html": ""} for line in earlier.lines["lines"]]}
        row = WorkingCheck(
            variant_id=variant_id,
            number=allowed.used + 1,
            is_guided=guided,
            version_id=version_id,
            lines={"lines": list(map(asdict, lines))},
            wrong_stage=wrong and wrong.stage,
            wrong_line=wrong and (steps[wrong.step].line(wrong.text) if wrong.step else wrong.text),
            created_at=tx.now,
        )
        tx.session.add(row)
        left = None if allowed.checks_left is None else allowed.checks_left - 1
        return CheckResult(**vars(_view(row, work)), checks_left=left)


def _is_of(work: StudentWork) -> ColumnElement[bool]:
    return WorkingCheck.variant_id == work.variant_id


def _latest(tx: Transaction, work: StudentWork, *, guided: bool) -> WorkingCheck | None:
    query = select(WorkingCheck).where(_is_of(work), WorkingCheck.is_guided == guided)
    return tx.session.scalar(query.order_by(WorkingCheck.number.desc()).limit(1))


def _view(row: WorkingCheck, work: StudentWork) -> Check:
    lines = [TypedLine(**line) for line in row.lines["lines"]]
    return Check(
        row.number, row.is_guided, row.created_at, row.version_id != work.version_id, lines
    )
