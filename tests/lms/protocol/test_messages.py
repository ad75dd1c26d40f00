from contextlib import suppress
from datetime import UTC, datetime

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from grader.lms.protocol.errors import LaunchRefused
from grader.lms.protocol.messages import Dates, read_launch
from grader.lms.protocol.roles import course_role
from tests.support.lms.quirks import (
    AGS_CLAIM,
    ASSISTANT,
    CORE,
    DL,
    INSTRUCTOR,
    LEARNER,
    LIS,
    NRPS_CLAIM,
)

LEAST = {
    "sub": "5",
    CORE + "version": "1.3.0",
    CORE + "message_type": "LtiResourceLinkRequest",
    CORE + "deployment_id": "1",
    CORE + "roles": [LEARNER],
    CORE + "resource_link": {"id": "3"},
}
PICKING = LEAST | {CORE + "message_type": "LtiDeepLinkingRequest"}


@pytest.mark.parametrize(
    ("roles", "expected"),
    [
        ([INSTRUCTOR], "instructor"),
        ([LIS + "membership#ContentDeveloper"], "instructor"),
        ([LIS + "membership#Administrator"], "instructor"),
        ([LEARNER, LIS + "institution/person#Instructor"], "student"),
        ([LEARNER, LIS + "institution/person#Administrator"], "student"),
        ([LIS + "institution/person#Administrator", LIS + "system/person#SysAdmin"], None),
        ([INSTRUCTOR, ASSISTANT], "assistant"),
        ([ASSISTANT], "assistant"),
        ([LIS + "membership#Mentor"], "observer"),
        ([LEARNER, "http://purl.imsglobal.org/vocab/lti/system/person#TestUser"], "student"),
        ([LEARNER, ASSISTANT, LIS + "system/person#None"], "student"),
        ([LEARNER, LIS + "membership/Learner#Instructor"], "student"),
        (["Learner"], "student"),
        (["Instructor"], "instructor"),
        (["https://other.example.edu/membership#Instructor"], None),
        ([], None),
    ],
)
def test_only_roles_in_the_course_count(roles, expected):
    assert course_role(roles) == expected


def test_a_launch_needs_no_name_course_or_gradebook():
    launch = read_launch(LEAST | {CORE + "lis": {"person_sourcedid": ""}})
    assert (launch.user.name, launch.user.email, launch.user.student_id) == ("", "", None)
    assert launch.gradebook.column_url is None
    assert launch.context_id == "link:3"


@pytest.mark.parametrize("claim", LEAST)
def test_a_launch_without_a_required_claim_is_refused(claim):
    with pytest.raises(LaunchRefused):
        read_launch({name: value for name, value in LEAST.items() if name != claim})


def test_a_visitor_to_a_public_course_is_asked_to_sign_in():
    with pytest.raises(LaunchRefused, match="Sign in to your LMS"):
        read_launch(LEAST | {"sub": None})


@pytest.mark.parametrize(
    "unfilled", ["", "$Context.id.history", "$Canvas.assignment.dueAt.iso8601"]
)
def test_an_unfilled_variable_is_absent(unfilled):
    names = ("assignment", "course_history", "due_at", "canvas_due_at", "opens_at", "closes_at")
    launch = read_launch(LEAST | {CORE + "custom": dict.fromkeys(names, unfilled)})
    assert (launch.assignment, launch.earlier_context_ids, launch.dates) == (None, (), Dates())


def test_dates_and_history_are_read():
    custom = {
        "course_history": "9, 4",
        "due_at": "2027-03-01T00:00:00Z",
        "canvas_due_at": "2027-03-04T23:59:00-05:00",
        "opens_at": "2027-02-01T08:00:00.000Z",
        "closes_at": "soon",
    }
    launch = read_launch(LEAST | {CORE + "custom": custom})
    assert launch.earlier_context_ids == ("9", "4")
    assert launch.dates == Dates(
        datetime(2027, 2, 1, 8, tzinfo=UTC), datetime(2027, 3, 5, 4, 59, tzinfo=UTC), None
    )


def test_a_return_address_that_is_a_script_is_refused():
    request = {"deep_link_return_url": "javascript:alert(1)", "accept_types": ["ltiResourceLink"]}
    with pytest.raises(LaunchRefused, match="no usable address"):
        read_launch(PICKING | {DL + "deep_linking_settings": request})


INNER = ["id", "title", "lineitem", "scope", "due_at", "person_sourcedid", "deep_link_return_url"]
OUTER = [CORE + "context", CORE + "custom", CORE + "lis", AGS_CLAIM, NRPS_CLAIM, "name", *LEAST]
JSON = st.recursive(
    st.none() | st.booleans() | st.integers() | st.text(),
    lambda inner: st.lists(inner, max_size=2) | st.dictionaries(st.sampled_from(INNER), inner),
    max_leaves=4,
)


@settings(derandomize=True, max_examples=150, deadline=None, database=None)
@given(st.sampled_from(OUTER), JSON)
def test_any_claim_is_read_or_refused(claim, value):
    with suppress(LaunchRefused):
        user = read_launch(LEAST | {claim: value}).user
        assert user.sub and "\0" not in user.sub + user.name
