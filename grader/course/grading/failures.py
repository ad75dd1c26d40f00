"""Submissions that could not be marked, for staff to see and retry."""

from dataclasses import dataclass, replace
from datetime import datetime

from sqlalchemy import and_, select

from grader.course.attempts.student_work import load_work
from grader.course.attempts.submissions import SubmissionView, get_submission, out_of_attempts
from grader.course.service.access import STAFF, Actor, check_role, require_role
from grader.course.service.errors import Conflict, NotFound
from grader.course.service.paging import FIRST_PAGE, Page, Paging
from grader.course.service.service import GRADE_JOB, Service
from grader.store.tables import AssignedProblem, Assignment, CourseMember, IssuedVariant, Submission


@dataclass(frozen=True)
class FailedSubmission:
    id: str
    variant_id: str
    assignment_id: str
    assignment_title: str
    problem: str
    person_id: str
    name: str
    received_at: datetime
    failure: str


def list_failed(
    service: Service, actor: Actor, course_id: str, paging: Paging = FIRST_PAGE
) -> Page[FailedSubmission]:
    """Oldest first."""
    is_owner = and_(
        CourseMember.course_id == Assignment.course_id,
        CourseMember.person_id == IssuedVariant.person_id,
    )
    with service.read() as tx:
        require_role(tx, actor, course_id, STAFF)
        # Materialized, so that the few failed rows are found first and by their own index.
        failed = (
            select(Submission.id, Submission.variant_id, Submission.received_at, Submission.failure)
            .where(Submission.failed_at.is_not(None))
            .cte()
            .prefix_with("MATERIALIZED")
        )
        rows = tx.session.execute(
            select(
                failed.c.id,
                IssuedVariant.id,
                Assignment.id,
                Assignment.title,
                AssignedProblem.problem,
                CourseMember.person_id,
                CourseMember.name,
                failed.c.received_at,
                failed.c.failure,
            )
            .select_from(failed)
            .join(IssuedVariant, IssuedVariant.id == failed.c.variant_id)
            .join(AssignedProblem, AssignedProblem.id == IssuedVariant.assigned_problem_id)
            .join(Assignment, Assignment.id == IssuedVariant.assignment_id)
            .join(CourseMember, is_owner)
            .where(Assignment.course_id == course_id)
            .order_by(failed.c.received_at, failed.c.id)
        )
        return paging.cut([FailedSubmission(*row) for row in rows])


def retry(service: Service, actor: Actor, submission_id: str) -> SubmissionView:
    """Queues a failed submission again. It keeps its time of receipt, and retakes its attempts."""
    before = get_submission(service, actor, submission_id)
    variant_id = before.variant_id
    with service.write() as tx:
        work = load_work(tx, actor, variant_id, lock=True)
        check_role(work.role, STAFF)
        submission = tx.session.get(Submission, submission_id)
        if submission is None:
            raise NotFound("submission")
        if submission.status != "failed":
            raise Conflict("Only a failed submission can be retried.", code="not-failed")
        if spent := out_of_attempts(tx, work, submission.answers):
            raise Conflict(
                f"The student has since used every attempt at: {', '.join(spent)}. "
                "Grant an extra attempt, then retry.",
                code="no-attempts-left",
            )
        variant = tx.session.get_one(IssuedVariant, variant_id)
        variant.standing = work.standing.reserved(submission.answers).to_json()
        submission.status, submission.stage, submission.tries = "queued", "marking", 0
        submission.failed_at = submission.failure = None
        submission.wake_at = tx.now
        tx.wake(GRADE_JOB, submission_id)
    return replace(before, status="queued")
