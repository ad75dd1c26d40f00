"""How each student stands on each topic of a course, and where they are weak."""

from collections import defaultdict
from dataclasses import dataclass
from statistics import fmean

from sqlalchemy import func, select

from grader.course.people.members import MemberView, member_view, students_of
from grader.course.rules.rules import OWN_EXTENSION, SCHEDULE_COLUMNS, Schedule
from grader.course.scoring.scores import rounded
from grader.course.service.access import Actor, require_member, require_role
from grader.course.service.paging import FIRST_PAGE, Page, Paging
from grader.course.service.service import Service
from grader.store.tables import (
    AssignedProblem,
    Assignment,
    Extension,
    IssuedVariant,
    ProblemVersion,
)

WEAK_BELOW = 0.6


@dataclass(frozen=True)
class TopicScore:
    topic: str
    """A problem that names no topic stands under its own title."""
    problems: int
    """Those that have a score."""
    score: float
    """Their mean, from 0 to 1."""
    weak: bool


@dataclass(frozen=True)
class StudentTopics:
    student: MemberView
    topics: list[TopicScore]
    """Weakest first."""


@dataclass(frozen=True)
class ClassTopic:
    topic: str
    students: int
    weak_students: int
    score: float


@dataclass(frozen=True)
class CourseTopics:
    topics: list[ClassTopic]
    """Weakest first. Empty for a student."""
    rows: Page[StudentTopics]


def course_topics(
    service: Service, actor: Actor, course_id: str, paging: Paging = FIRST_PAGE
) -> CourseTopics:
    """A student gets their own row, from only the marks that they have been shown."""
    topic = func.coalesce(ProblemVersion.topic, ProblemVersion.title)
    scored = (
        select(IssuedVariant.person_id, topic.label("topic"), IssuedVariant.score)
        .join(Assignment, Assignment.id == IssuedVariant.assignment_id)
        .join(AssignedProblem, AssignedProblem.id == IssuedVariant.assigned_problem_id)
        .join(ProblemVersion, ProblemVersion.id == AssignedProblem.version_id)
        .where(Assignment.course_id == course_id, IssuedVariant.practice_number == 0)
        .where(IssuedVariant.score.is_not(None))
    )
    with service.read() as tx:
        is_student = require_role(tx, actor, course_id) == "student"
        if is_student:
            students = [member_view(require_member(tx, course_id, actor.person_id))]
            own = tx.session.execute(
                scored.add_columns(*SCHEDULE_COLUMNS)
                .outerjoin(Extension, OWN_EXTENSION)
                .where(IssuedVariant.person_id == actor.person_id, ~Assignment.hidden)
            )
            found = [
                row[:3] for row in own if not Schedule.ending(row).terms().withholds_marks(tx.now)
            ]
        else:
            students = students_of(tx, course_id)
            found = [row[:3] for row in tx.session.execute(scored)]
    scores: dict[str, dict[str, list[float]]] = defaultdict(lambda: defaultdict(list))
    for person_id, name, score in found:
        scores[person_id][name].append(score)
    rows = [StudentTopics(one, _ranked(scores[one.person_id])) for one in students]
    return CourseTopics([] if is_student else _of_class(rows), paging.cut(rows))


def _ranked(scores: dict[str, list[float]]) -> list[TopicScore]:
    means = sorted((rounded(fmean(some)), topic) for topic, some in scores.items())
    return [TopicScore(topic, len(scores[topic]), mean, mean < WEAK_BELOW) for mean, topic in means]


def _of_class(rows: list[StudentTopics]) -> list[ClassTopic]:
    by_topic: dict[str, list[TopicScore]] = defaultdict(list)
    for row in rows:
        for one in row.topics:
            by_topic[one.topic].append(one)
    topics = [
        ClassTopic(
            topic, len(some), sum(one.weak for one in some), fmean(one.score for one in some)
        )
        for topic, some in by_topic.items()
    ]
    return sorted(topics, key=lambda one: (one.score, one.topic))
