from grader.lms import tool_keys

DAY = 24 * 3600


def published(school):
    return [key["kid"] for key in school.api.get("/lti/jwks").json()["keys"]]


def test_only_public_parts_are_published_with_what_canvas_wants(school):
    (key,) = school.api.get("/lti/jwks").json()["keys"]
    assert set(key) == {"kty", "kid", "alg", "use", "n", "e"}


def test_a_new_key_is_published_before_it_signs_and_the_old_one_after(school):
    (old,) = published(school)
    tool_keys.rotate(school.service)
    new, _ = published(school)
    assert tool_keys.signing_key(school.service).kid == old
    school.wait(DAY + 1)
    assert tool_keys.signing_key(school.service).kid == new
    assert published(school) == [new, old]
    school.wait(7 * DAY)
    assert published(school) == [new]


def test_scores_go_on_after_a_leaked_key_is_withdrawn(school):
    lesson = school.lesson()
    lesson.arrive("5")
    lesson.answer_half("5")
    school.deliver()
    (old,) = published(school)
    tool_keys.rotate(school.service, at_once=True)
    lesson.lms.tokens.clear()
    lesson.answer_all("5")
    assert school.deliver(after=1) == 1
    assert old not in lesson.lms.tool_keys
