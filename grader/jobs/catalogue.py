"""Every job and chore, and the lane that runs it."""

from collections.abc import Sequence
from functools import partial

from grader.course.exams import handing_in, preparing
from grader.course.grading import grading
from grader.course.people.sign_in import credentials
from grader.course.regrading import regrade_job
from grader.course.service.service import GRADE_JOB, REGRADE_JOB, Service
from grader.jobs.job import Chore, Job, Lane, Transport
from grader.jobs.waking import Waker
from grader.lms import delivery, roster, tickets, withheld_scores
from grader.store.write_ahead import empty_log

DIAGNOSE_JOB = "diagnose"
LANE_OF = {GRADE_JOB: Lane.MARKING, DIAGNOSE_JOB: Lane.DIAGNOSIS, REGRADE_JOB: Lane.BACKGROUND}


def waker(transport: Transport) -> Waker:
    def send(job: str, items: Sequence[str]) -> None:
        transport.send(LANE_OF[job], job, items)

    return Waker(send)


def jobs(service: Service, lane: Lane) -> list[Job]:
    every_job = [
        Job(
            GRADE_JOB,
            run=partial(_mark, service),
            claim_overdue=partial(grading.claim_overdue, service, "marking", 1),
            note_failure=partial(grading.note_failure, service),
            threads=2,
            time_limit=60,
            run_together=partial(_mark_together, service),
        ),
        Job(
            DIAGNOSE_JOB,
            run=partial(grading.grade, service),
            claim_overdue=partial(grading.claim_overdue, service, "diagnosis", 1),
            note_failure=partial(grading.note_failure, service),
            threads=4,  # so that easy variants overtake a hard one
            time_limit=60,
        ),
        Job(
            REGRADE_JOB,
            run=partial(regrade_job.run_batch, service),
            claim_overdue=partial(regrade_job.claim_overdue, service, 1),
            note_failure=partial(regrade_job.note_failure, service),
            threads=2,
            time_limit=600,
        ),
    ]
    return [job for job in every_job if LANE_OF[job.name] is lane]


def chores(service: Service, lane: Lane) -> list[Chore]:
    if lane is not Lane.BACKGROUND:
        return []
    each_sweep = service.settings.sweep_seconds
    send_scores = Chore("send scores", partial(delivery.deliver_due_scores, service), each_sweep)
    return [
        send_scores,
        send_scores,  # on a second thread, so that one LMS that hangs delays no other
        Chore("hand in timed tests", partial(handing_in.hand_in, service), each_sweep),
        Chore("prepare timed tests", partial(preparing.prepare_due_tests, service), each_sweep),
        Chore(
            "queue scores that are no longer withheld",
            partial(withheld_scores.queue_those_now_shown, service),
            2 * each_sweep,
        ),
        Chore("fetch rosters", partial(roster.sync_due_rosters, service), each_sweep),
        Chore("remove expired launches", partial(tickets.remove_expired, service), 600),
        Chore("remove expired sign-ins", partial(credentials.remove_expired, service), 3600),
        # An erasure does this itself, unless a backup is reading at the time.
        Chore("empty the write-ahead log", partial(empty_log, service.database, 0), 60),
    ]


def _mark(service: Service, submission_id: str) -> None:
    if not grading.grade(service, submission_id, diagnose=False):
        service.wake(DIAGNOSE_JOB, submission_id)


def _mark_together(service: Service, submission_ids: Sequence[str]) -> Sequence[str]:
    remainder = grading.grade_together(service, submission_ids)
    for submission_id in remainder.to_diagnose:
        service.wake(DIAGNOSE_JOB, submission_id)
    return remainder.to_grade
