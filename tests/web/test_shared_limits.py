"""Rate limits are shared through Redis, and never depend on it."""

import pytest
from limits import RateLimitItemPerSecond

from grader.course.people.sign_in import credentials
from grader.web import counting
from grader.web.app import create_app
from grader.web.counting import Counts
from tests.support.classroom import Classroom, migrated_settings, right

THREE = RateLimitItemPerSecond(3, 60)


def refused(counts, times, key="key"):
    return [counts.spend(THREE, key) > 0 for _ in range(times)]


def test_two_processes_spend_one_allowance(redis):
    first, second = Counts(redis.url()), Counts(redis.url())
    assert refused(first, 2) + refused(second, 2) == [False, False, False, True]
    assert 0 < first.check(THREE, "key") <= 61
    assert first.check(THREE, "another key") == 0


def test_a_limit_holds_on_when_redis_stops(redis):
    counts = Counts(redis.url())
    before = refused(counts, 2)
    redis.stop()
    assert before + refused(counts, 2) == [False, False, False, True]


def test_a_hung_redis_is_left_alone_and_then_tried_again(redis, monkeypatch):
    counts = Counts(redis.url())
    refused(Counts(redis.url()), 3)
    redis.freeze()
    assert counts.check(THREE, "key") == 0
    redis.thaw()
    assert counts.check(THREE, "key") == 0
    later = counting.monotonic() + 60
    monkeypatch.setattr(counting, "monotonic", lambda: later)
    assert counts.check(THREE, "key") > 0


@pytest.mark.parametrize("fault", ["stop", "freeze"])
def test_a_submission_is_taken_while_redis_is_away(redis, tmp_path, fault):
    app = create_app(migrated_settings(tmp_path, broker_url=redis.url()))
    room = Classroom(app.extensions["service"])
    try:
        student, variant = room.start()
        token = credentials.create_token(room.service, student).token
        getattr(redis, fault)()
        reply = app.test_client().post(
            f"/api/v1/variants/{variant.id}/submissions",
            json={"answers": right(variant)},
            headers={"Authorization": f"Bearer {token}"},
        )
        room.run_jobs()
        assert room.submission(reply.json["id"]).score == 1
    finally:
        room.service.close()
