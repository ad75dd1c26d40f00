from datetime import UTC, datetime, timedelta

import pytest
from flask import request

from grader.lms.protocol.errors import ServiceError, Trouble
from grader.lms.protocol.grades import Score, WantedColumn, find_or_make_column, post_score
from grader.lms.protocol.members import active_members
from grader.lms.protocol.platform import usual_token_audience
from grader.lms.protocol.services import AccessTokens, next_page
from tests.support.lms.quirks import (
    ALL,
    BRIGHTSPACE,
    CANVAS,
    LINEITEM,
    LINEITEM_READ,
    MOODLE,
    SCORE,
)

each_lms = pytest.mark.parametrize("quirks", ALL, ids=lambda quirks: quirks.name)
WANTED = WantedColumn("link", ("this-term", "last-term"), "Beams", 4)


class Gradebook:
    def __init__(self, lms, client):
        self.lms, self.client = lms, client
        self.course = lms.course()
        self.course.student("5")
        self.column = lms.column(self.course)
        self.stamp = datetime(2024, 5, 1, tzinfo=UTC)

    def send(self, sub="5", seconds_later=2):
        self.stamp += timedelta(seconds=seconds_later)
        url = self.lms.column_url(self.course, self.column)
        post_score(self.client, url, Score(sub, 3, 4, self.stamp))

    def failure(self, **options):
        with pytest.raises(ServiceError) as caught:
            self.send(**options)
        return caught.value

    def find_column(self, scopes=(LINEITEM,)):
        return find_or_make_column(self.client, self.lms.columns_url(self.course), scopes, WANTED)


@pytest.fixture
def gradebook_in(start_lms, client_of):
    def make(quirks, tokens=None, **options):
        lms = start_lms(quirks, **options)
        return Gradebook(lms, client_of(lms, tokens) if tokens else client_of(lms))

    return make


@each_lms
def test_scores_are_recorded_on_one_token(gradebook_in, quirks):
    book = gradebook_in(quirks)
    book.send()
    book.send()
    assert book.column.grades == {"5": 75}
    assert book.lms.count("/token") == 1


@each_lms
def test_an_old_stamp_is_told_from_a_stranger(gradebook_in, quirks):
    book = gradebook_in(quirks)
    book.send()
    assert book.failure(seconds_later=-1).trouble is Trouble.STALE
    stranger = book.failure(sub="404")
    assert stranger.trouble in (Trouble.REFUSED, Trouble.GONE)
    assert "not a student" in str(stranger)


def test_one_school_s_token_never_goes_to_another(gradebook_in):
    books = [gradebook_in(CANVAS), gradebook_in(CANVAS)]
    for book in books:
        book.send()
    assert [book.lms.count("/scores") for book in books] == [1, 1]


def test_a_token_is_renewed_before_it_expires_and_once_when_refused(gradebook_in):
    now = [0]
    book = gradebook_in(MOODLE, AccessTokens(lambda: now[0]))
    book.send()
    now[0] = 3500
    book.send()
    assert (book.lms.count("/token"), book.lms.count("/scores")) == (2, 2)
    book.lms.tokens.clear()
    book.send()
    assert (book.lms.count("/token"), book.lms.count("/scores")) == (3, 4)


def test_a_second_401_is_reported(gradebook_in):
    book = gradebook_in(CANVAS)
    book.lms.interrupt = lambda: ("", 401) if request.path.endswith("/scores") else None
    assert "switched on" in str(book.failure())
    assert book.lms.count("/scores") == 2


def test_a_scope_dropped_in_silence_is_reported(gradebook_in):
    book = gradebook_in(MOODLE)
    book.lms.allowed_scopes.remove(SCORE)
    assert "permission 'score'" in str(book.failure())
    assert book.lms.count("/scores") == 0


def test_brightspace_s_token_audience_is_known():
    url = "https://auth.brightspace.com/core/connect/token"
    assert usual_token_audience(url) == BRIGHTSPACE.token_audience
    assert usual_token_audience("https://lms.example.edu/token") is None


@pytest.mark.parametrize(
    ("reply", "trouble", "said"),
    [
        (("", 500), Trouble.OUTAGE, "out of service"),
        (("", 302, {"Location": "/maintenance"}), Trouble.OUTAGE, "elsewhere"),
        (("", 429), Trouble.OUTAGE, "slow down"),
        (("", 403, {"X-Rate-Limit-Remaining": "0.0"}), Trouble.OUTAGE, "slow down"),
        (("403 Forbidden (Rate Limit Exceeded)", 403), Trouble.OUTAGE, "slow down"),
        (([], 403, {"X-Rate-Limit-Remaining": "690.5"}), Trouble.GONE, "not this tool's"),
        (([], 404), Trouble.GONE, "gone"),
        (([], 412), Trouble.GONE, "no longer uses"),
        (({"timestamp": ["Score is older than the last"]}, 400), Trouble.STALE, "later time"),
        (({"errors": {"message": "It has concluded"}}, 422), Trouble.REFUSED, "It has concluded"),
    ],
)
def test_each_reply_is_understood(gradebook_in, reply, trouble, said):
    book = gradebook_in(CANVAS)
    book.lms.interrupt = lambda: reply if request.path.endswith("/scores") else None
    error = book.failure()
    assert error.trouble is trouble
    assert said in str(error)


def test_retry_after_is_read_from_the_token_endpoint_too(gradebook_in):
    book = gradebook_in(CANVAS)
    book.lms.interrupt = lambda: ("", 429, {"Retry-After": "7"})
    assert book.failure().retry_after == 7


@each_lms
def test_a_column_is_made_once(gradebook_in, quirks):
    book = gradebook_in(quirks)
    for number in range(210):
        book.lms.column(book.course, resourceId=f"other-{number}")
    assert book.find_column() == book.find_column()
    assert len(book.course.columns) == 212


def test_a_column_that_came_with_a_course_copy_is_used(gradebook_in):
    book = gradebook_in(MOODLE)
    copied = book.lms.column(book.course, resourceId="last-term")
    assert book.find_column([LINEITEM_READ]) == book.lms.column_url(book.course, copied)


def test_without_the_right_to_make_a_column_the_instructor_is_told(gradebook_in):
    with pytest.raises(ServiceError, match="Give the activity a grade"):
        gradebook_in(MOODLE).find_column([LINEITEM_READ])


@each_lms
def test_the_whole_roster_is_read(start_lms, client_of, quirks):
    lms = start_lms(quirks)
    course = lms.course()
    for number in range(120):
        course.student(f"s{number}", name=None)
    course.instructor()
    course.student("left", active=False)
    members = active_members(client_of(lms), lms.roster_url(course))
    assert {member.sub: member.role for member in members} == {
        **{f"s{number}": "student" for number in range(120)},
        "2": "instructor",
    }


def test_a_roster_too_large_for_open_edx_or_without_end_is_an_error(start_lms, client_of):
    lms = start_lms(MOODLE)
    url = lms.roster_url(lms.course())
    for reply, said in [
        (({"error": "above_response_limit"}, 403), "large course"),
        (({"members": []}, {"Link": f"<{url}>; rel=next"}), "does not end"),
    ]:
        lms.interrupt = lambda reply=reply: reply if "members" in request.path else None
        with pytest.raises(ServiceError, match=said):
            active_members(client_of(lms), url)


HERE = "https://lms.example.edu/a"


@pytest.mark.parametrize(
    ("header", "expected"),
    [
        ("", None),
        (f'<{HERE}?p=1>; rel="prev"', None),
        (f'<{HERE}?p=1>; rel="first",<{HERE}?P=B,c>; rel="next"', f"{HERE}?P=B,c"),
        (f"<{HERE}?p=2>;REL=next, <{HERE}?p=9>; rel=last", f"{HERE}?p=2"),
        (f"<{HERE}?a=1&amp;b=2>; rel=“next”", f"{HERE}?a=1&b=2"),
        ('</b?p=2>; rel="next last"', "https://lms.example.edu/b?p=2"),
    ],
)
def test_the_next_page_is_followed_exactly(header, expected):
    assert next_page(HERE, header) == expected


@pytest.mark.parametrize(
    "url", ["https://other.example.edu/a", "//other.example.edu/a", "https://lms.example.edu:444/"]
)
def test_a_next_page_on_another_origin_is_refused(url):
    with pytest.raises(ServiceError, match="another site"):
        next_page(HERE, f'<{url}>; rel="next"')
