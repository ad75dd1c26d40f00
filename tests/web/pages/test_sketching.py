"""A 6 m span with 30 kN at 2 m: the shear is 20 kN, then -10 kN.

With EI = 40 MN·m² it sags Pa²b²/3EIL = 2.667 mm under the load, and most, by
Pa(L² - a²)^1.5 / (9√3 EIL) = 2.903 mm, at x = L - √((L² - a²)/3) = 2.734 m.
"""

import json

import pytest
from playwright.sync_api import expect

from tests.support.browser import PHONE
from tests.support.site import SKETCH, SKETCH_SOURCE


@pytest.fixture
def open_sketch(course, browse):
    def open_question(name, **options):
        path = f"/assignments/{course.assign({SKETCH: SKETCH_SOURCE})}/problems/{SKETCH}"
        page = browse(course.enrol("Student 1"), path, **options)
        question = page.locator(f"[data-question={name}][data-state]")
        question.get_by_role("slider").first.wait_for()
        question.locator(".sketch-board").evaluate("e => e.scrollIntoView({block: 'center'})")
        return question

    return open_question


def centre(locator):
    box = locator.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def height_of(question, value):
    """Where the plot's own scale puts a value, as a reader would find it."""
    top = float(question.locator(".tick").last.text_content())
    zero, highest = centre(question.locator(".axis"))[1], centre(question.locator(".rule").last)[1]
    return zero + (highest - zero) * value / top


def drag_by_mouse(page, start, end):
    page.mouse.move(*start)
    page.mouse.down()
    page.mouse.move(*end, steps=2)
    page.mouse.up()


def drag_by_touch(page, start, end):
    touch = page.context.new_cdp_session(page)
    for kind, places in (("touchStart", [start]), ("touchMove", [end]), ("touchEnd", [])):
        points = [{"x": x, "y": y} for x, y in places]
        touch.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})


def drawn(question):
    return json.loads(question.locator("[name=answer]").input_value())


@pytest.mark.parametrize(
    ("drag", "options"),
    [(drag_by_mouse, {}), (drag_by_touch, {"viewport": PHONE, "has_touch": True})],
    ids=["mouse", "touch"],
)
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
    drag_by_mouse(question.page, start, (start[0], height_of(question, -10)))
    segment = {"shape": "concave-up", "peak": {"at": "4", "value": "-10"}}
    assert drawn(question)["segments"][1] == segment


def test_a_deflected_shape_is_drawn_by_keyboard_alone_and_survives_a_reload(open_sketch):
    question = open_sketch("deflection")
    page, keys = question.page, question.page.keyboard
    question.get_by_role("slider").first.focus()
    for key in ("0", "Tab", "ArrowDown", "ArrowDown"):
        keys.press(key)
    assert drawn(question)["points"][:2] == [{"right": "0"}, {"left": "-2", "right": "-2"}]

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
