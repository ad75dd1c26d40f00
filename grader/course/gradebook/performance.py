"""The spread of an assignment's scores, and the measures by which its questions are compared."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from statistics import correlation, fmean, median, pstdev

from sqlalchemy import and_

from grader.course.people.members import students_of
from grader.course.scoring.scores import rounded, totals
from grader.course.service.access import STAFF, Actor, require_assignment
from grader.course.service.service import Service
from grader.store.tables import Assignment, CourseMember, IssuedVariant

BANDS = 10
FEWEST_TO_CORRELATE = 5

IS_PRESENT_STUDENTS = and_(
    CourseMember.course_id == Assignment.course_id,
    CourseMember.person_id == IssuedVariant.person_id,
    CourseMember.role == "student",
    CourseMember.active,
)
"""Joins a variant and its assignment to the student whose it is, unless they were dropped."""


@dataclass(frozen=True)
class Spread:
    """Of the totals of those who have started, as shares of the maximum."""

    started: int
    not_started: int
    mean: float | None
    median: float | None
    deviation: float | None
    bands: list[int]
    """Students in each tenth, from the lowest. Only the last holds its upper end."""


def score_spread(service: Service, actor: Actor, assignment_id: str) -> Spread:
    with service.read() as tx:
        assignment, _ = require_assignment(tx, actor, assignment_id, STAFF)
        students, found = students_of(tx, assignment.course_id), totals(tx, assignment_id)
    started = [found[one.person_id] for one in students if one.person_id in found]
    shares = [one.points / one.maximum for one in started if one.maximum]
    bands = [0] * BANDS
    for share in shares:
        bands[min(BANDS - 1, math.floor(rounded(share * BANDS)))] += 1
    mean, middle, deviation = (
        rounded(measure(shares)) if shares else None for measure in (fmean, median, pstdev)
    )
    return Spread(len(started), len(students) - len(started), mean, middle, deviation, bands)


def discrimination(
    scores: Mapping[str, float], all_scores: Mapping[str, Sequence[float]]
) -> float | None:
    """Pearson's r between students' `scores` on a question and their mean on the other questions.

    A mean and not a total, because students who draw from pools answer different questions.
    """
    pairs = [
        (rounded(score), rounded((sum(all_scores[who]) - score) / (len(all_scores[who]) - 1)))
        for who, score in scores.items()
        if len(all_scores[who]) > 1
    ]
    own, rest = [pair[0] for pair in pairs], [pair[1] for pair in pairs]
    if len(pairs) < FEWEST_TO_CORRELATE or len(set(own)) == 1 or len(set(rest)) == 1:
        return None
    return rounded(correlation(own, rest))
