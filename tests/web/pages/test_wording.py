from grader.web.pages.wording import percent, points, with_code


def test_a_half_is_rounded_up():
    assert [points(value) for value in (0, 0.625, 0.875, 10)] == ["0", "0.63", "0.88", "10"]
    assert [percent(share) for share in (0, 0.625, 0.999, 1)] == ["0%", "63%", "99%", "100%"]


def test_a_template_s_words_are_set_as_code_and_stay_text():
    assert with_code("`<b>` & `") == "<code>&lt;b&gt;</code> &amp; `"
