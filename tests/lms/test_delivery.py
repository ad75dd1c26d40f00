import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest
from flask import Response, request

from grader.course.regrading import regrade_job
from grader.lms import delivery, outbox
from grader.lms.leases import Lease
from grader.settings import Settings
from grader.store.lms_tables import LtiContext, LtiPlatform, LtiScore, queue_scores
from grader.store.tables import ProblemVersion
from tests.support.homework import PROBLEM, SOURCE, reply
from tests.support.lms.quirks import CANVAS, CANVAS_SUBMISSION, MOODLE
from tests.support.lms.school import School, prepare


def on_scores(answer):
    return lambda: answer if request.path.endswith("/scores") else None


def test_no_zero_goes_for_a_student_who_has_not_started(school):
    lesson = school.lesson()
    for sub in "567":
        lesson.arrive(sub)
    lesson.homework.draw("5")
    lesson.homework.submit(lesson.homework.draw("6"), {"tip": "3 +* ("})
    lesson.homework.submit(lesson.homework.draw("7"), {"tip": "123456 mm"})
    lesson.resend(everything=True)
    school.deliver()
    assert lesson.grades == {"7": 0}
    assert lesson.undelivered() == []


def test_every_final_score_arrives_through_an_outage_and_throttling(school):
    lesson = school.lesson(CANVAS)
    lms, subs = lesson.lms, "345678"
    for sub in subs:
        lesson.arrive(sub)
    lms.server.close()
    for sub in subs:
        lesson.answer_half(sub)
    assert [school.deliver(after=wait) for wait in (0, 1, 2)] == [0, 0, 0]
    assert {one["problem"] for one in lesson.undelivered()} == {"127.0.0.1 could not be reached."}

    lms.interrupt = on_scores(("", 403, {"X-Rate-Limit-Remaining": "0"}))
    lms.server.start()
    for sub in subs[:3]:
        lesson.answer_all(sub)
    assert [school.deliver(after=wait) for wait in (4, 1, 1)] == [0, 0, 0]
    assert lms.count("/scores") == 1
    lms.interrupt = on_scores(("", 429, {"Retry-After": "90"}))
    assert [school.deliver(after=wait) for wait in (20, 60)] == [0, 0]
    assert lms.count("/scores") == 2

    lms.interrupt = lambda: None
    assert school.deliver(after=31) == 6
    assert lesson.grades == {"3": 100, "4": 100, "5": 100, "6": 50, "7": 50, "8": 50}
    assert (lesson.undelivered(), lms.count("/token")) == ([], 1)
    assert reply(school.api.get(lesson.path), 200)["outage"] is None


def test_waits_double_up_to_a_limit_and_never_end():
    waits = [outbox.back_off(failures).total_seconds() for failures in (0, 1, 2, 5, 24, 25, 9999)]
    assert waits == [1, 2, 4, 20, 20, 300, 300]


def test_a_score_that_the_lms_chokes_on_delays_the_others_by_seconds_only(school):
    lesson = school.lesson()
    for sub in "56":
        lesson.arrive(sub)
    lesson.lms.interrupt = lambda: ("", 500) if b'"userId": "5"' in request.get_data() else None
    lesson.answer_all("5")
    assert not any(school.deliver(after=300) for _ in range(27))
    lesson.answer_all("6")
    assert school.deliver(after=21) == 1


def test_two_scores_within_a_second_do_not_lose_the_later_one_in_moodle(school):
    lesson = school.lesson(MOODLE)
    lesson.arrive("5")
    lesson.answer_half("5")
    moment = school.service.clock().replace(microsecond=999_000)
    school.service.clock, running = lambda: moment, school.service.clock
    school.wait(1)
    school.deliver()
    lesson.answer_all("5")
    assert school.deliver() == 0
    school.service.clock = running
    assert school.deliver() == 1
    assert (lesson.grades, lesson.lms.count("/scores")) == ({"5": 100}, 2)


@pytest.mark.parametrize("quirks", [MOODLE, CANVAS], ids=lambda quirks: quirks.name)
def test_a_grade_stamped_later_than_ours_is_outwaited(school, quirks):
    lesson = school.lesson(quirks)
    lesson.arrive("5")
    lesson.link.column.stamps["5"] = school.time() + 30
    lesson.answer_all("5")
    assert school.deliver() == 0
    assert lesson.undelivered()[0]["state"] == "waiting"
    assert school.deliver(after=40) == 1


def test_overrides_regrades_and_new_points_reach_the_lms(school):
    lesson = school.lesson(CANVAS)
    lesson.arrive("5")
    lesson.answer_all("5")
    school.deliver()
    lesson.override("5", 0.25)
    school.deliver(after=1)
    assert lesson.grades == {"5": 25}
    lesson.override("5", None)
    school.deliver(after=1)
    assert lesson.grades == {"5": 100}

    path = f"/api/v1/assignments/{lesson.homework.id}"
    reply(school.api.patch(path, json={"problems": [{"id": PROBLEM, "points": 8}]}), 200)
    school.deliver(after=1)
    assert lesson.link.column.posts[-1]["scoreMaximum"] == 8

    with school.service.write() as tx:
        source = SOURCE.replace("deflection(C)", "2*deflection(C)")
        about = {"title": "Corrected", "warnings": [], "version": 2, "source": source}
        owner = school.teacher.person_id
        tx.session.add(ProblemVersion(owner=owner, problem=PROBLEM, created_at=tx.now, **about))
    school.service.waker = lambda _, regrade: regrade_job.run_batch(school.service, regrade)
    regrade = reply(school.api.post(f"{path}/regrades", json={"problem": PROBLEM}), 202)
    reply(school.api.post(f"/api/v1/regrades/{regrade['id']}/confirm"), 202)
    school.deliver(after=1)
    assert lesson.grades == {"5": 50}

    posts = lesson.link.column.posts
    assert [post[CANVAS_SUBMISSION]["new_submission"] for post in posts] == [True] + [False] * 4
    assert len({post["submission"]["submittedAt"] for post in posts}) == 1


def test_a_grade_that_was_only_an_override_is_taken_back_with_it(school):
    lesson = school.lesson()
    lesson.arrive("5")
    lesson.override("5", 1)
    school.deliver()
    assert lesson.grades == {"5": 100}
    lesson.override("5", None)
    school.deliver(after=1)
    assert (lesson.grades, lesson.undelivered()) == ({}, [])


def test_a_total_that_has_not_changed_is_not_sent_again(school):
    lesson = school.lesson()
    lesson.arrive("5")
    lesson.answer_half("5")
    school.deliver()
    lesson.homework.submit(lesson.homework.draw("5"), {"tip": "123456 mm"})
    lesson.arrive("5")
    assert school.deliver(after=2) == 0
    assert lesson.undelivered() == []
    lesson.resend(everything=True)
    assert school.deliver(after=2) == 1


def test_a_change_during_a_delivery_is_delivered_too(school):
    lesson = school.lesson()
    lesson.arrive("5")
    lesson.answer_half("5")

    def mark_meanwhile():
        if request.path.endswith("/scores") and not lesson.link.column.posts:
            with ThreadPoolExecutor(1) as pool:
                pool.submit(lesson.answer_all, "5").result()

    lesson.lms.interrupt = mark_meanwhile
    school.deliver()
    school.deliver(after=1)
    assert lesson.grades == {"5": 100}


def test_a_score_whose_reply_was_lost_is_not_left_standing(school):
    lesson = school.lesson()
    lesson.arrive("5")
    lesson.answer_half("5")
    school.deliver()
    lesson.override("5", 1)
    lesson.lms.afterwards = lambda _: Response(status=504)
    school.deliver(after=1)
    assert lesson.grades == {"5": 100}
    lesson.override("5", None)
    lesson.lms.afterwards = lambda response: response
    school.deliver(after=5)
    assert lesson.grades == {"5": 50}


def test_the_outbox_is_written_with_the_transaction_or_not_at_all(school):
    lesson = school.lesson()
    lesson.arrive("5")
    person_id = lesson.members()["Student 5"].person_id
    with pytest.raises(ZeroDivisionError), school.service.write() as tx:
        queue_scores(tx.session, lesson.homework.id, [person_id])
        raise ZeroDivisionError
    assert school.rows(LtiScore) == []
    lesson.answer_half("5")
    assert [row.person_id for row in school.rows(LtiScore)] == [person_id]


def test_a_refusal_stops_says_why_and_can_be_resent(school):
    lesson = school.lesson(CANVAS)
    for sub in "56":
        lesson.arrive(sub)
        lesson.answer_all(sub)
    lesson.course.users["5"].active = False
    assert school.deliver() == 1
    assert (school.deliver(after=9999), lesson.lms.count("/scores")) == (0, 2)
    (stopped,) = lesson.undelivered()
    assert (stopped["name"], stopped["state"]) == ("Student 5", "stopped")
    assert "User not found in course" in stopped["problem"]
    assert outbox.backlog(school.service) == outbox.OutboxBacklog(0, 1, 0)
    lesson.course.users["5"].active = True
    lesson.resend(person_id=stopped["person_id"])
    assert school.deliver() == 1
    assert lesson.grades == {"5": 100, "6": 100}


def test_a_link_with_a_new_column_gets_every_score_again(school):
    lesson = school.lesson()
    for sub in "56":
        lesson.arrive(sub)
        lesson.answer_half(sub)
    school.deliver()
    lesson.course.columns.clear()
    lesson.answer_all("5")
    school.deliver(after=1)
    assert "gone" in lesson.undelivered()[0]["problem"]
    lesson.link.column = lesson.lms.column(lesson.course)
    school.launch(lesson.lms, lesson.instructor, lesson.link)
    school.deliver(after=1)
    assert lesson.grades == {"5": 100, "6": 50}


def test_a_missing_column_is_made_once_even_if_the_reply_is_lost(school):
    lesson = school.lesson(graded=False)
    second_link = lesson.lms.link(lesson.course, graded=False, assignment=lesson.homework.id)
    school.launch(lesson.lms, lesson.course.student("6"), second_link)
    lesson.arrive("5")
    lesson.answer_half("5")
    lesson.answer_all("6")
    lesson.lms.afterwards = lambda made: Response(status=502) if made.status_code == 201 else made
    assert school.deliver() + school.deliver(after=2) == 2
    (column,) = lesson.course.columns.values()
    assert column.grades == {"5": 0.5, "6": 1}

    lesson.course.columns.clear()
    lesson.lms.afterwards = lambda response: response
    lesson.resend(everything=True)
    assert school.deliver(after=2) == 2
    assert len(lesson.course.columns) == 1


def test_a_module_link_beside_a_graded_one_makes_no_column(school):
    lesson = school.lesson(CANVAS, graded=False)
    graded = lesson.lms.link(lesson.course, assignment=lesson.homework.id)
    school.launch(lesson.lms, lesson.instructor, graded)
    lesson.arrive("5")
    lesson.answer_all("5")
    school.deliver()
    assert [column.grades for column in lesson.course.columns.values()] == [{"5": 100}]


def test_a_killed_worker_s_lease_lapses(school):
    lesson = school.lesson()
    lesson.arrive("5")
    lesson.answer_all("5")
    assert Lease(school.service, school.rows(LtiPlatform)[0].id).acquire()
    assert [school.deliver(after=wait) for wait in (0, 30, 11)] == [0, 0, 1]


def test_a_fault_of_ours_in_one_score_does_not_starve_the_rest(school, monkeypatch):
    lesson, post = school.lesson(), delivery.post_score
    for sub in "56":
        lesson.arrive(sub)
        lesson.answer_all(sub)

    def post_all_but_one(client, url, score):
        assert score.sub != "5"
        post(client, url, score)

    monkeypatch.setattr(delivery, "post_score", post_all_but_one)
    school.deliver()
    school.deliver(after=2)
    assert lesson.grades == {"6": 100}


def test_a_hanging_lms_holds_up_neither_marking_nor_another_lms(school):
    slow, quick = school.lesson(), school.lesson(key=1)
    reached, let_go = threading.Event(), threading.Event()

    def hang():
        reached.set()
        let_go.wait(20)

    for lesson in (slow, quick):
        lesson.arrive("5")
    slow.answer_half("5")
    slow.lms.interrupt = hang
    with ThreadPoolExecutor(1) as pool:
        stuck = pool.submit(school.deliver)
        assert reached.wait(20)
        quick.answer_all("5")
        assert (school.deliver(), quick.grades) == (1, {"5": 100})
        let_go.set()
        assert stuck.result() == 1


def test_on_postgresql_simultaneous_launches_and_workers_do_everything_once(postgres_url):
    prepare(Settings(database_url=postgres_url))
    with closing(School(database_url=postgres_url)) as school, ThreadPoolExecutor(6) as pool:
        lesson = school.lesson(graded=False)
        lms, copied = lesson.lms, lesson.lms.course("8")
        link = lms.copy(lesson.link, copied)
        users = [copied.student(sub) for sub in "555666"]
        pages = list(pool.map(lambda user: school.launch(lms, user, link), users))
        assert [page.status_code for page in pages] == [200] * 6
        assert len({page.url for page in pages}) == 1
        assert len(school.rows(LtiContext)) == 2

        list(pool.map(lesson.arrive, "345678"))
        list(pool.map(lesson.answer_half, "345678"))
        assert sum(pool.map(school.deliver, [0] * 6)) == 6
        (column,) = lesson.course.columns.values()
        assert (column.grades, len(column.posts)) == (dict.fromkeys("345678", 0.5), 6)
        lesson.resend(everything=True)
        assert len(lesson.undelivered()) == 6
        assert outbox.backlog(school.service).waiting == 6
        assert reply(school.api.get(lesson.path), 200)["links"][0]["undelivered"] == 6
        assert "Homework 1" in school.launch(lms, lesson.instructor, lesson.course).text
