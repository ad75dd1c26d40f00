from datetime import UTC, datetime, timedelta

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from grader.course.people import courses
from grader.course.rules.time_zones import checked_zone, days_begun
from grader.course.service.errors import Forbidden, Invalid
from tests.support.classroom import DAY, right

at = datetime.fromisoformat
# New York's clocks go forward on 10 March 2030 and back on 3 November, both at 02:00.
NEW_YORK = "America/New_York"


def set_zone(room, zone):
    return courses.update_course(room.service, room.instructor, room.course_id, time_zone=zone)


@pytest.mark.parametrize(
    ("due", "received", "in_zone", "without"),
    [
        ("2030-11-02T17:00-04:00", "2030-11-03T17:00-05:00", 1, 2),
        ("2030-11-02T17:00-04:00", "2030-11-03T17:00:01-05:00", 2, 2),
        ("2030-03-09T17:00-05:00", "2030-03-10T17:00-04:00", 1, 1),
        ("2030-03-09T17:00-05:00", "2030-03-10T17:00:01-04:00", 2, 1),
        ("2030-03-09T17:00-05:00", "2030-03-09T17:00-05:00", 0, 0),
    ],
)
def test_a_late_day_ends_at_the_same_hour_across_a_clock_change(due, received, in_zone, without):
    assert days_begun(at(due), at(received), NEW_YORK) == in_zone
    assert days_begun(at(due), at(received), None) == without


@pytest.mark.parametrize(
    ("due", "day_ends"),
    [
        ("2030-11-02T01:30-04:00", "2030-11-03T01:30-05:00"),
        ("2030-03-09T02:30-05:00", "2030-03-10T03:30-04:00"),
    ],
)
def test_an_hour_shown_twice_or_skipped_is_read_in_the_students_favour(due, day_ends):
    assert days_begun(at(due), at(day_ends), NEW_YORK) == 1
    assert days_begun(at(due), at(day_ends) + timedelta(seconds=1), NEW_YORK) == 2


@given(
    st.datetimes(at("2024-01-01"), at("2036-01-01"), timezones=st.just(UTC)),
    st.lists(st.timedeltas(timedelta(seconds=1), 400 * DAY), min_size=2, max_size=2).map(sorted),
    st.sampled_from([NEW_YORK, "Australia/Lord_Howe", "America/Santiago", "Africa/Casablanca"]),
)
def test_later_work_is_never_fewer_days_late(due, delays, zone):
    sooner, later = (days_begun(due, due + delay, zone) for delay in delays)
    assert 1 <= sooner <= later
    assert abs(later - delays[1] / DAY) < 1.1


def test_work_keeps_the_zone_in_which_it_was_received(any_room):
    room = any_room
    set_zone(room, NEW_YORK)
    student, variant = room.start(due_at=at("2030-11-02T17:00-04:00"), late_penalty_per_day=0.1)
    room.now = at("2030-11-03T21:30Z")
    late = room.answer(student, variant, **right(variant))
    assert late.score == approx(0.9)
    set_zone(room, "")
    room.change(variant.assignment_id, scoring="last")
    assert room.submission(late.id).penalty == approx(0.1)
    assert room.variant(variant).score == approx(0.9)


@pytest.mark.parametrize("written", ["America/New_York", " america/new york "])
def test_a_zone_is_read_whatever_its_case(written):
    assert checked_zone(written) == NEW_YORK


@pytest.mark.parametrize("written", ["Mars/Olympus", "../UTC", "localtime", "+05:30", "America"])
def test_what_names_no_zone_is_refused(written):
    with pytest.raises(Invalid) as refusal:
        checked_zone(written)
    assert refusal.value.field == "time_zone"


def test_a_city_alone_is_answered_with_its_zone():
    with pytest.raises(Invalid, match="Did you mean Australia/Sydney"):
        checked_zone("Sidney")


def test_only_an_instructor_sets_the_zone(room):
    with pytest.raises(Forbidden):
        courses.update_course(
            room.service, room.member("assistant"), room.course_id, time_zone=NEW_YORK
        )
