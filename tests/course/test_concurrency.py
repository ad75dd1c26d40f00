"""Requests that arrive together, each through its own pool as if from its own process."""

import threading
from concurrent.futures import ThreadPoolExecutor

from grader.course.assignments import demo
from grader.course.attempts import submissions, variants
from grader.course.grading import grading
from grader.course.people import members, people
from grader.course.people.sign_in import credentials
from grader.course.regrading import regrades
from grader.course.service.errors import Conflict, NotSignedIn, Refusal
from grader.course.service.service import Service
from tests.support.classroom import CANTILEVER, WRONG, right


def together(room, action, count=8):
    """What `action(service, number)` returned, or the refusal that it raised, for each."""
    start = threading.Barrier(count)

    def run(number):
        service = Service(room.service.settings, room.service.waker, room.service.clock)
        try:
            service.database.engine.connect().close()
            start.wait()
            return action(service, number)
        except Refusal as refusal:
            return refusal
        finally:
            service.close()

    with ThreadPoolExecutor(count) as pool:
        return list(pool.map(run, range(count)))


def test_the_attempt_limit_holds(any_room):
    student, variant = any_room.start(max_attempts=3)
    results = together(
        any_room, lambda service, _: submissions.submit(service, student, variant.id, {"tip": "1"})
    )
    assert sorted(one.number for one in results if not isinstance(one, Conflict)) == [1, 2, 3]


def test_one_key_makes_one_submission(any_room):
    student, variant = any_room.start(max_attempts=1)
    results = together(
        any_room,
        lambda service, _: submissions.submit(service, student, variant.id, {"tip": "1"}, "k"),
    )
    assert len({one.id for one in results}) == 1


def test_a_new_student_is_enrolled_once_and_draws_one_variant(any_room):
    assignment = any_room.assign()
    results = together(
        any_room,
        lambda service, _: variants.draw_variant(
            service, any_room.instructor, assignment, "tip", student="s1"
        ),
    )
    assert len({view.id for view, _ in results}) == 1
    assert sum(created for _, created in results) == 1
    assert (
        members.list_members(any_room.service, any_room.instructor, any_room.course_id).total == 2
    )


def test_messages_delivered_twice_at_once_are_counted_once(any_room):
    student, variant = any_room.start(scoring="last")
    texts = [WRONG, right(variant)["tip"], WRONG, right(variant)["tip"]]
    sent = [any_room.submit(student, variant, tip=text) for text in texts]
    together(any_room, lambda service, number: grading.grade(service, sent[number % 4].id))
    assert [any_room.submission(one.id).score for one in sent] == [0, 0.75, 0, 0.75]
    final = any_room.variant(variant)
    assert (final.score, final.pending, final.questions["tip"].attempts_used) == (0.75, 0, 4)


def test_sweeps_never_claim_the_same_submission(any_room):
    student, variant = any_room.start()
    sent = [any_room.submit(student, variant, tip="1").id for _ in range(6)]
    any_room.now = any_room.now.replace(hour=13)
    claims = together(any_room, lambda service, _: grading.claim_overdue(service, "marking", 2))
    assert sorted(one for claim in claims for one in claim) == sorted(sent)


def test_a_link_works_once(any_room):
    token = credentials.make_link(any_room.service, any_room.instructor).token
    results = together(any_room, lambda service, _: credentials.redeem_link(service, token))
    assert sum(not isinstance(one, NotSignedIn) for one in results) == 1


def test_servers_starting_together_agree_on_the_secret_the_instructor_and_the_demo(any_room):
    def start(service, _):
        return (
            credentials.signing_key(service),
            people.instructor_by_email(service, "new@example.edu"),
            demo.load_demo(service),
        )

    assert len(set(together(any_room, start, count=4))) == 1


def test_two_instructors_cannot_each_drop_the_other(any_room):
    pair = [any_room.instructor, any_room.member("instructor")]

    def drop(service, number):
        actor, other = pair[number], pair[1 - number]
        return members.update_member(
            service, actor, any_room.course_id, other.person_id, active=False
        )

    assert sum(isinstance(one, Refusal) for one in together(any_room, drop, count=2)) == 1


def test_marking_during_a_regrade_ends_on_the_new_key(any_room):
    room = any_room
    room.save_problem("tip", CANTILEVER.replace("ask: deflection(B)", "ask: 2*deflection(B)"))
    student, variant = room.start()
    room.save_problem("tip", CANTILEVER)
    sent = [room.submit(student, variant, **right(variant)) for _ in range(5)]
    room.woken.clear()
    regrade = regrades.start_regrade(room.service, room.instructor, variant.assignment_id, "tip")
    room.run_jobs()
    regrades.confirm_regrade(room.service, room.instructor, regrade.id)

    def work(service, number):
        return room.run_jobs() if number == 5 else grading.grade(service, sent[number].id)

    together(room, work, count=6)
    assert [room.submission(one.id).score for one in sent] == [1] * 5
