"""A 6 m span with 30 kN at 2 m: the shear is 20 kN, then -10 kN.

With EI = 40 MN·m² it sags Pa²b²/3EIL = 2.667 mm under the load, and most, by
Pa(L² - a²)^1.5 / (9√3 EIL) = 2.903 mm, at x = L - √((L² - a²)/3) = 2.734 m.
"""

import json

import pytest
from playwright.sync_api import expect

from tests.support.browser import PHONE
from tests.support.dragging import centre, drag_by_mouse, drag_by_touch, drag_sketch, height_of
from tests.support.site import SKETCH, SKETCH_SOURCE


@pytest.fixture
def open_sketch(course, browse):
    def open_question(name, source=SKETCH_SOURCE, **options):
        path = f"/assignments/{course.assign({SKETCH: source})}/problems/{SKETCH}"
        page = browse(course.enrol("Student 1"), path, **options)
        question = page.locator(f"[data-question={name}][data-state]")
        question.get_by_role("slider").first.wait_for()
        question.locator(".sketch-board").evaluate("e => e.scrollIntoView({block: 'center'})")
        return question

    return open_question


def drawn(question):
    return json.loads(question.locator("[name=answer]").input_value())


ON_A_PHONE = {"viewport": PHONE, "has_touch": True}
by_mouse_and_touch = pytest.mark.parametrize(
    ("drag", "options"), [(drag_by_mouse, {}), (drag_by_touch, ON_A_PHONE)], ids=["mouse", "touch"]
)
LIGHTER = SKETCH_SOURCE.replace("30 kN", "11.1 kN")
"""The shear is 7.4 kN, then -3.7 kN."""


def submit_for_full_marks(question):
    question.get_by_role("button", name="Submit").click()
    expect(question).to_contain_text("Correct")


@by_mouse_and_touch
def test_a_shear_diagram_is_drawn_by_dragging(open_sketch, drag, options):
    question = open_sketch("shear", **options)
    for grip, value in zip(question.get_by_role("slider").all(), (20, 20, -10, -10), strict=True):
        start = centre(grip)
        drag(question.page, start, (start[0], height_of(question, value)))
        expect(grip).to_have_attribute("aria-valuenow", str(value))
    assert [segment["shape"] for segment in drawn(question)["segments"]] == ["constant"] * 2
    question.get_by_role("button", name="Submit").click()
    expect(question).to_contain_text("Correct")
    expect(question.get_by_role("slider")).to_have_count(0)


def test_a_segment_is_bent_and_given_a_peak_by_its_diamond(open_sketch):
    question = open_sketch("deflection")
    start = centre(question.locator(".grip.bend").last)
    drag_by_mouse(question.page, start, (start[0], height_of(question, -2)))
    segment = {"shape": "concave-up", "peak": {"at": "4", "value": "-2"}}
    assert drawn(question)["segments"][1] == segment


def test_a_deflected_shape_is_drawn_by_keyboard_alone_and_survives_a_reload(open_sketch):
    question = open_sketch("deflection")
    page, keys = question.page, question.page.keyboard
    question.get_by_role("slider").first.focus()
    for key in ("0", "Tab", "ArrowDown", "ArrowDown"):
        keys.press(key)
    assert drawn(question)["points"][:2] == [{"right": "0"}, {"left": "-0.02", "right": "-0.02"}]

    def tab_to(control):
        for _ in range(10):
            keys.press("Tab")
            if control.evaluate("e => e === document.activeElement"):
                return
        pytest.fail("Tab does not reach the control")

    tab_to(question.get_by_role("combobox").first)
    keys.press("ArrowDown")
    keys.press("Tab")
    keys.type("-2.67")
    tab_to(question.get_by_role("combobox").last)
    keys.press("ArrowDown")
    keys.press("Tab")
    keys.type("0")
    keys.press("Tab")
    keys.press("Space")
    keys.press("Tab")
    keys.type("2,73\n-2.9\n")
    expect(question.get_by_role("button", name="Submit")).to_be_focused()

    page.reload()
    expect(question.get_by_label("Peak value").last).to_have_value("-2.9")
    expect(question.locator(".feedback")).to_have_count(0)
    question.get_by_role("button", name="Submit").press("Enter")
    expect(question).to_contain_text("Correct")


def test_a_missing_jump_is_named_with_its_place(open_sketch):
    question = open_sketch("shear")
    for label, value in (("At A", "20"), ("Just left of B", "20"), ("At C", "-10")):
        question.get_by_role("textbox", name=label).fill(value)
    question.get_by_role("button", name="Submit").click()
    expect(question.locator(".feedback")).to_contain_text("should jump at B")


@by_mouse_and_touch
def test_values_that_are_not_round_earn_full_marks_by_dragging(open_sketch, drag, options):
    question = open_sketch("shear", LIGHTER, **options)
    drag_sketch(question, drag, [0, 2, 6], [(7.4, "constant", 7.4), (-3.7, "constant", -3.7)])
    submit_for_full_marks(question)


@by_mouse_and_touch
def test_dots_left_on_zero_count_as_zero_and_a_peak_is_dragged(open_sketch, drag, options):
    question = open_sketch("deflection", **options)
    segments = [(0, "concave-up", -2.667), (-2.667, "concave-up", 0, (2.734, -2.903))]
    drag_sketch(question, drag, [0, 2, 6], segments)
    assert drawn(question)["points"][::2] == [{"right": "0"}, {"left": "0"}]
    submit_for_full_marks(question)


def test_a_sketch_that_was_never_touched_is_no_answer(open_sketch):
    assert open_sketch("shear").locator("[name=answer]").input_value() == ""


def test_a_curve_that_bends_both_ways_is_drawn_by_touch(open_sketch):
    """Built in at both ends, with 30 kN at midspan, it sags PL³/192EI = 0.844 mm."""
    source = SKETCH_SOURCE.replace("a: 2 m", "a: 3 m").replace("pin", "fixed")
    question = open_sketch("deflection", source.replace("roller", "fixed"), **ON_A_PHONE)
    segments = [(0, "inflected", -0.844), (-0.844, "inflected", 0)]
    drag_sketch(question, drag_by_touch, [0, 3, 6], segments)
    submit_for_full_marks(question)


def test_fine_dragging_meets_a_tolerance_of_less_than_a_pixel(open_sketch):
    source = LIGHTER.replace("{sketch: shear}", "{sketch: shear, tolerance: 0.1%}")
    question = open_sketch("shear", source, **ON_A_PHONE)
    drag_sketch(question, drag_by_touch, [0, 2, 6], [(7, "constant", 7), (-4, "constant", -4)])
    question.get_by_role("button", name="Fine").click()
    for dot, value in zip(
        question.get_by_role("slider").all(), (7.4, 7.4, -3.7, -3.7), strict=True
    ):
        x, y = centre(dot)
        drag_by_touch(question.page, (x, y), (x, y + round(10 * (height_of(question, value) - y))))
    submit_for_full_marks(question)


def test_arrow_keys_alone_reach_values_that_are_not_round(open_sketch):
    question = open_sketch("shear", LIGHTER, viewport=PHONE)
    up = ["Shift+PageUp"] * 7 + ["PageUp"] * 4
    down = ["Shift+PageDown"] * 11 + ["ArrowDown"] * 10
    last = ["Shift+PageDown"] * 4 + ["Shift+ArrowUp"] * 3
    question.get_by_role("slider").first.focus()
    for key in (*up, "Tab", *up, "Tab", *down, "Tab", *last):
        question.page.keyboard.press(key)
    assert drawn(question)["points"][1] == {"left": "7.4", "right": "-3.7"}
    submit_for_full_marks(question)
