"""An assignment's rules, and the terms that they come to for one student."""
# ruff: noqa: RUF009

from collections.abc import Sequence
from dataclasses import dataclass, field, fields, replace
from datetime import datetime, timedelta
from typing import Any, Literal, NamedTuple, Self, assert_never, get_args

from sqlalchemy import and_

from grader.course.rules.time_zones import days_begun
from grader.course.service.errors import Invalid
from grader.course.service.inputs import check_range, checked_line, checked_time
from grader.store.tables import Assignment, Extension, IssuedVariant, Submission

RuleKind = Literal["tick", "time", "count", "share", "choice", "credits", "text"]
Feedback = Literal["immediate", "after_close", "on_release"]
CHOICE_LABELS = {
    "best": "The best attempt",
    "last": "The last attempt",
    "never": "Never",
    "after_attempt": "After a first attempt",
    "after_close": "Once it has closed",
    "when_finished": "Once solved or out of attempts",
    "always": "From the start",
    "immediate": "At once",
    "on_release": "When I release them",
}

MOST_ATTEMPTS = 1000
MOST_MINUTES = 7 * 24 * 60
GRACE = timedelta(seconds=25)
"""How long after a timed test's end an answer that was on its way is still taken."""
_LONGEST_CODE = 64
_MOST_CREDITED_MISTAKES = 200


def _rule(default: object, kind: RuleKind, label: str, help: str = "", **more: object) -> Any:
    """Declares a rule. Its check, its field in the API and its control on the form follow."""
    metadata = {"kind": kind, "label": label, "help": help, **more}
    if default == {}:
        return field(default_factory=dict, metadata=metadata)
    return field(default=default, metadata=metadata)


@dataclass(frozen=True)
class Rules:
    hidden: bool = _rule(False, "tick", "Hide it from students")
    """Students do not see it at all."""
    opens_at: datetime | None = _rule(None, "time", "Opens", "Blank to open at once.")
    due_at: datetime | None = _rule(None, "time", "Due", "Blank for no due date.")
    closes_at: datetime | None = _rule(
        None,
        "time",
        "Late work is taken until",
        "If blank, late work is taken only when there is a penalty.",
        description="Late work is taken until then. "
        "Unset, it is taken only if there is a late penalty.",
    )
    max_attempts: int | None = _rule(None, "count", "Attempts for each question")
    """For each question."""
    late_penalty: float | None = _rule(None, "share", "Late penalty", "0 takes late work in full.")
    """The share of its score that a late attempt loses. 0 takes late work in full."""
    late_penalty_per_day: float = _rule(
        0.0, "share", "Further penalty a day", "Part of a day counts as one."
    )
    """Lost as well, for each day or part of a day."""
    scoring: Literal["best", "last"] = _rule("best", "choice", "What counts")
    hints: Literal["never", "after_attempt", "always"] = _rule("never", "choice", "Hints")
    working: Literal["never", "after_attempt", "always"] = _rule(
        "never", "choice", "Checking of working", "A line that gives an answer is not judged."
    )
    guided_steps: Literal["never", "after_attempt", "always"] = _rule(
        "never", "choice", "Guided steps", "Reactions, M(x), conditions and constants."
    )
    working_checks: int | None = _rule(
        None, "count", "Checks for each problem", "Of working and guided steps together."
    )
    """On each variant that counts, of working and guided steps together."""
    solutions: Literal["never", "after_close", "when_finished", "always"] = _rule(
        "after_close", "choice", "Worked solutions"
    )
    practice: Literal["never", "when_finished", "always"] = _rule(
        "when_finished", "choice", "Practice with new values"
    )
    mistake_credit: dict[str, float] = _rule({}, "credits", "Part marks for named mistakes")
    """The score that each named mistake earns."""
    carried_errors: bool = _rule(
        False,
        "tick",
        "Penalise a carried error once",
        "An answer that follows rightly from the student's own wrong reaction earns its marks.",
    )
    time_limit_minutes: int | None = _rule(
        None, "count", "Time limit (minutes)", "From when each student starts.", most=MOST_MINUTES
    )
    """From when each student starts."""
    feedback: Feedback = _rule("immediate", "choice", "Show marks", "All help waits for them.")
    """When students see their marks. Hints, solutions, practice and the LMS wait for that."""
    access_code: str | None = _rule(None, "text", "Access code", "Optional. Needed to start.")
    """Needed to start. It is never sent to a student."""


class Rule(NamedTuple):
    """One field of `Rules`, as it was declared."""

    name: str
    default: object
    choices: tuple[str, ...]
    kind: RuleKind
    label: str
    help: str
    most: int = MOST_ATTEMPTS
    """The largest count."""
    description: str | None = None
    """For the API's requests and replies. A field's docstring describes only the reply."""

    @property
    def options(self) -> list[tuple[str, str]]:
        return [(choice, CHOICE_LABELS[choice]) for choice in self.choices]


RULES = {
    one.name: Rule(one.name, one.default, get_args(one.type), **one.metadata)
    for one in fields(Rules)
}


@dataclass(frozen=True)
class Terms:
    """One student's dates and attempts, their extension included."""

    opens_at: datetime | None
    due_at: datetime | None
    closes_at: datetime | None
    """When graded attempts end; unset if they never do."""
    max_attempts: int | None
    extended: bool
    time_limit_minutes: float | None = None
    """With any extra time."""
    needs_code: bool = False
    started_at: datetime | None = None
    ends_at: datetime | None = None
    """When their time runs out, once they have started a test that has a limit."""
    feedback: Feedback = "immediate"
    """When they see their marks, given any release."""

    @property
    def is_test(self) -> bool:
        """Whether it has to be started."""
        return self.time_limit_minutes is not None or self.needs_code

    @property
    def awaits_start(self) -> bool:
        return self.is_test and self.started_at is None

    def has_opened(self, now: datetime) -> bool:
        return self.opens_at is None or now >= self.opens_at

    def has_closed(self, now: datetime) -> bool:
        if self.closes_at is None or now <= self.closes_at:
            return False
        return self.ends_at is None or self.is_out_of_time(now)

    def is_out_of_time(self, now: datetime) -> bool:
        return self.ends_at is not None and now > self.ends_at + GRACE

    def seconds_left(self, now: datetime) -> float | None:
        return None if self.ends_at is None else max(0.0, (self.ends_at - now).total_seconds())

    def withholds_marks(self, now: datetime) -> bool:
        match self.feedback:
            case "immediate":
                return False
            case "after_close":
                return not self.has_closed(now)
            case "on_release":
                return True
            case _:
                assert_never(self.feedback)


def rules_of(assignment: Assignment) -> Rules:
    return Rules(**{name: getattr(assignment, name) for name in RULES})


class Schedule(NamedTuple):
    """One student's dates and attempts, from the assignment and any extension."""

    opens_at: datetime | None
    due_at: datetime | None
    closes_at: datetime | None
    max_attempts: int | None
    late_penalty: float | None
    late_penalty_per_day: float
    time_limit_minutes: int | None
    access_code: str | None
    feedback: Feedback
    released_at: datetime | None
    added_minutes: int
    granted_due_at: datetime | None = None
    granted_closes_at: datetime | None = None
    extra_attempts: int | None = None
    lms_opens_at: datetime | None = None
    lms_due_at: datetime | None = None
    lms_closes_at: datetime | None = None
    extra_minutes: int | None = None
    started_at: datetime | None = None
    time_factor: float | None = None

    @classmethod
    def ending(cls, row: Sequence[Any]) -> Self:
        """From a row whose last columns are `SCHEDULE_COLUMNS`."""
        return cls._make(row[-len(cls._fields) :])

    @property
    def is_personal(self) -> bool:
        """Whether the student has a row of their own, from staff or from a launch."""
        return self.extra_attempts is not None

    def terms(self) -> Terms:
        due_at = _extended(self.lms_due_at or self.due_at, self.granted_due_at)
        granted_until = _later(self.granted_closes_at, self.granted_due_at)
        closes_at = self._closing(self.lms_closes_at or self.closes_at, due_at)
        closes_at = _extended(closes_at, granted_until)
        extra_attempts, limit = self.extra_attempts or 0, self.time_limit_minutes
        # Extra time moves the dates too, or the close would take it away again.
        extra = self.added_minutes + (self.extra_minutes or 0.0)
        ends_at = None
        if limit is not None:
            extra += limit * ((self.time_factor or 1.0) - 1)
            if self.started_at is not None:
                ends_at = self.started_at + timedelta(minutes=limit)
                ends_at = min(ends_at, closes_at or ends_at)
        closes_at = _delayed(closes_at, extra)
        return Terms(
            opens_at=self.lms_opens_at or self.opens_at,
            due_at=_delayed(due_at, extra),
            closes_at=closes_at,
            max_attempts=None if self.max_attempts is None else self.max_attempts + extra_attempts,
            extended=granted_until is not None or extra_attempts > 0 or bool(self.extra_minutes),
            time_limit_minutes=None if limit is None else round(limit + extra, 6),
            needs_code=self.access_code is not None,
            started_at=self.started_at,
            ends_at=_delayed(ends_at, extra),
            feedback=self._feedback(closes_at),
        )

    def _closing(self, closes_at: datetime | None, due_at: datetime | None) -> datetime | None:
        takes_late_work = self.late_penalty is not None or self.late_penalty_per_day > 0
        return None if closes_at is None and takes_late_work else _later(closes_at, due_at)

    def _feedback(self, own_close: datetime | None) -> Feedback:
        """A release after the class's close leaves a student who has longer to finish first."""
        if self.released_at is None:
            return self.feedback
        usual = _delayed(self._closing(self.closes_at, self.due_at), self.added_minutes)
        has_longer = usual and own_close and usual < self.released_at < own_close
        return "after_close" if has_longer else "immediate"


_CLASS_FIELDS = {*RULES, "released_at", "added_minutes"}
_CLASS_COLUMNS = [getattr(Assignment, name) for name in Schedule._fields if name in _CLASS_FIELDS]
_OWN_COLUMNS = (
    Extension.due_at,
    Extension.closes_at,
    Extension.extra_attempts,
    Extension.lms_opens_at,
    Extension.lms_due_at,
    Extension.lms_closes_at,
    Extension.extra_minutes,
    Extension.started_at,
    Extension.time_factor,
)
SCHEDULE_COLUMNS = (*_CLASS_COLUMNS, *_OWN_COLUMNS)
OWN_EXTENSION = and_(
    Extension.assignment_id == IssuedVariant.assignment_id,
    Extension.person_id == IssuedVariant.person_id,
)


def terms_of(
    assignment: Assignment, extension: Extension | None, time_factor: float = 1.0
) -> Terms:
    """`time_factor` is the student's standing allowance, which a start fixes for that test."""
    values = [getattr(assignment, column.key) for column in _CLASS_COLUMNS]
    if extension is not None:
        values += [getattr(extension, column.key) for column in _OWN_COLUMNS]
    schedule = Schedule(*values)
    return (schedule if schedule.started_at else schedule._replace(time_factor=time_factor)).terms()


@dataclass(frozen=True)
class Receipt:
    """When a submission came, and the late policy in force at that moment."""

    received_at: datetime
    due_at: datetime | None
    late_penalty: float
    late_penalty_per_day: float
    time_zone: str | None
    """The course's, on whose clock late days are counted."""

    @classmethod
    def of(cls, row: Any) -> Self:
        """From a row that has `RECEIPT_COLUMNS`."""
        return cls(
            row.received_at, row.due_then, row.penalty_then, row.daily_penalty_then, row.zone_then
        )

    def repriced(self, assignment: Assignment, time_zone: str | None) -> Self:
        """As if the assignment's present late policy had been in force."""
        return replace(
            self,
            late_penalty=assignment.late_penalty or 0.0,
            late_penalty_per_day=assignment.late_penalty_per_day,
            time_zone=time_zone,
        )

    def days_late(self, due_now: datetime | None) -> int:
        """Moving the due date later forgives lateness. Moving it earlier makes nothing late."""
        if self.due_at is None or due_now is None:
            return 0
        return days_begun(max(self.due_at, due_now), self.received_at, self.time_zone)

    def penalty(self, due_now: datetime | None) -> float:
        days = self.days_late(due_now)
        if days == 0:
            return 0.0
        return min(1.0, round(self.late_penalty + days * self.late_penalty_per_day, 12))


RECEIPT_COLUMNS = (
    Submission.received_at,
    Submission.due_at.label("due_then"),
    Submission.late_penalty.label("penalty_then"),
    Submission.late_penalty_per_day.label("daily_penalty_then"),
    Submission.time_zone.label("zone_then"),
)


def checked_rules(rules: Rules) -> Rules:
    times = [name for name, rule in RULES.items() if rule.kind == "time"]
    in_utc: Any = {name: checked_time(getattr(rules, name), name) for name in times}
    code = checked_line(
        rules.access_code or "", "access_code", required=False, longest=_LONGEST_CODE
    )
    rules = replace(rules, **in_utc, access_code=code or None)
    if rules.opens_at and rules.due_at and rules.due_at < rules.opens_at:
        raise Invalid("It would be due before it opens.", field="due_at")
    last_date = rules.due_at or rules.opens_at
    if rules.closes_at and last_date and rules.closes_at < last_date:
        raise Invalid("It would close before it opens or is due.", field="closes_at")
    for name, rule in RULES.items():
        if (value := getattr(rules, name)) is not rule.default:
            _check_rule(rule, value)
    return rules


def _check_rule(rule: Rule, value: Any) -> None:
    name = rule.name
    match rule.kind:
        case "tick" | "time" | "text":
            pass
        case "count":
            check_range(value, name, 1, rule.most)
        case "share":
            check_range(value, name, 0, 1)
        case "choice":
            if value not in rule.choices:
                raise Invalid(f"For {name}, choose one of {', '.join(rule.choices)}.", field=name)
        case "credits":
            if len(value) > _MOST_CREDITED_MISTAKES:
                raise Invalid("That is too many mistakes.", field=name)
            for mistake, credit in value.items():
                checked_line(mistake, name)
                check_range(credit, name, 0, 1)
        case _:
            assert_never(rule.kind)


def _extended(usual: datetime | None, granted: datetime | None) -> datetime | None:
    """An extension never takes time away, even if the class's date later moves or is lifted."""
    return None if usual is None else _later(usual, granted)


def _delayed(moment: datetime | None, minutes: float) -> datetime | None:
    return moment + timedelta(minutes=minutes) if moment and minutes else moment


def _later(first: datetime | None, second: datetime | None) -> datetime | None:
    if first is None or second is None:
        return first or second
    return max(first, second)
