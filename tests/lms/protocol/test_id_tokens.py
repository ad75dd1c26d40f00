import base64
import json
import time

import jwt
import pytest
from flask import redirect, request

from grader.lms.protocol.errors import LaunchRefused
from grader.lms.protocol.id_tokens import verify
from grader.lms.protocol.platform_keys import PlatformKeys
from tests.support.lms.quirks import ALL, CANVAS, MOODLE
from tests.support.lms.strict import rsa_key

NOW = int(time.time())


def claims_of(lms, **changes):
    course = lms.course()
    claims = lms.claims(course.student("5"), lms.link(course)) | {"iat": NOW, "exp": NOW + 60}
    return {name: value for name, value in (claims | changes).items() if value is not None}


def check(lms, token=None, keys=None):
    token = lms.sign(claims_of(lms)) if token is None else token
    return verify(token, lms.platform, keys or PlatformKeys(), "nonce", NOW)


@pytest.mark.parametrize("quirks", ALL, ids=lambda quirks: quirks.name)
def test_each_lms_s_launch_is_accepted(start_lms, quirks):
    assert check(start_lms(quirks))["sub"] == "5"


@pytest.mark.parametrize(
    "changes",
    [
        {"aud": ["other", "client-1"], "azp": "client-1"},
        {"aud": ["client-1"]},
        {"iat": NOW + 120, "exp": NOW + 180},
        {"iat": NOW - 70, "exp": NOW - 10},
    ],
)
def test_lists_of_audiences_and_drifting_clocks_are_allowed(start_lms, changes):
    lms = start_lms(MOODLE)
    assert check(lms, lms.sign(claims_of(lms, **changes)))["sub"] == "5"


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        ({"exp": NOW - 60}, "expired"),
        ({"exp": None}, "when it expires"),
        ({"exp": float("nan")}, "when it expires"),
        ({"iat": "today"}, "when it was made"),
        ({"iat": NOW + 900, "exp": NOW + 960}, "future"),
        ({"nbf": NOW + 900}, "future"),
        ({"aud": "old-consumer-key"}, "LTI 1.1 consumer key"),
        ({"aud": "client-10"}, "another tool"),
        ({"aud": ["other"]}, "another tool"),
        ({"azp": "other"}, "another tool"),
        ({"iss": "https://other.example.edu"}, "another LMS"),
        ({"nonce": "other"}, "another sign-in"),
        ({"nonce": None}, "another sign-in"),
    ],
)
def test_a_stale_or_misaddressed_launch_is_refused(start_lms, changes, reason):
    lms = start_lms(MOODLE)
    with pytest.raises(LaunchRefused, match=reason):
        check(lms, lms.sign(claims_of(lms, **changes)))


def test_a_launch_not_signed_by_the_lms_is_refused(start_lms):
    lms = start_lms(MOODLE)
    claims = claims_of(lms)
    header, _, signature = lms.sign(claims).split(".")
    altered = base64.urlsafe_b64encode(json.dumps(claims | {"sub": "2"}).encode()).rstrip(b"=")
    for token in (
        jwt.encode(claims, rsa_key(1), "RS256", {"kid": "key-0"}),
        jwt.encode(claims, rsa_key(1), "RS256", {"kid": "key-1"}),
        jwt.encode(claims, rsa_key(0), "RS256"),
        jwt.encode(claims, None, "none", {"kid": "key-0"}),
        jwt.encode(claims, "s" * 32, "HS256", {"kid": "key-0"}),
        f"{header}.{altered.decode()}.{signature}",
        *("", "a.b", "a.b.c", "W10.W10.", "MQ.MQ.MQ", "é.é.é"),
    ):
        with pytest.raises(LaunchRefused):
            check(lms, token)


def test_keys_are_cached_and_fetched_again_once_for_a_new_one(start_lms):
    lms, keys = start_lms(MOODLE), PlatformKeys()
    check(lms, keys=keys)
    check(lms, keys=keys)
    assert lms.count("/jwks") == 1
    lms.key_number = 1
    check(lms, keys=keys)
    assert lms.count("/jwks") == 2


def test_made_up_key_ids_cannot_flood_the_lms(start_lms):
    lms, keys = start_lms(MOODLE), PlatformKeys()
    assert not any(keys.find(lms.platform, f"made-up-{number}") for number in range(30))
    assert lms.count("/jwks") == 12
    assert check(lms, keys=keys)


def test_a_withdrawn_key_lapses_but_an_outage_does_not_stop_launches(start_lms):
    lms, now = start_lms(MOODLE), [0]
    keys = PlatformKeys(lambda: now[0])
    token = lms.sign(claims_of(lms))
    check(lms, token, keys)
    now[0], lms.interrupt = 700, lambda: ("down", 503)
    assert check(lms, token, keys)
    now[0], lms.interrupt, lms.key_number = 1400, lambda: None, 1
    with pytest.raises(LaunchRefused, match="not signed by"):
        check(lms, token, keys)


def test_schools_that_share_an_issuer_do_not_share_keys(start_lms):
    first, second, keys = start_lms(CANVAS), start_lms(CANVAS, key=1), PlatformKeys()
    check(first, keys=keys)
    with pytest.raises(LaunchRefused):
        check(second, first.sign(claims_of(second)), keys)


def test_a_key_set_may_have_moved_and_may_hold_odd_keys(start_lms):
    lms = start_lms(MOODLE)

    def add_odd_keys(response):
        if response.is_json:
            odd = [None, {"kty": "EC", "kid": "curve"}, {"kty": "RSA", "kid": 1, "n": "", "e": 3}]
            response.data = json.dumps({"keys": odd + response.json["keys"]})
        return response

    lms.interrupt = lambda: None if request.args else redirect("/jwks?moved=1")
    lms.afterwards = add_odd_keys
    assert check(lms)


def test_unreachable_keys_give_a_page_that_says_so(start_lms):
    lms = start_lms(MOODLE)
    lms.interrupt = lambda: "<html>Sign in</html>"
    with pytest.raises(LaunchRefused, match="not with a key set") as caught:
        check(lms)
    assert 400 <= caught.value.status < 500
