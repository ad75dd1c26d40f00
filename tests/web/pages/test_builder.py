import re

import pytest
import yaml
from playwright.sync_api import expect

from grader.bank import bank
from grader.course.problems import problems
from tests.support.browser import PHONE, accessibility_faults, overflow
from tests.support.site import FIXED_SOURCE


class Author:
    def __init__(self, page):
        self.page = page
        # Solving after every step would be most of these tests' time. One test turns it on again.
        page.route("**/editor/preview", lambda route: route.fulfill(json={"regions": {}}))
        self.settle()

    def settle(self):
        expect(self.page.locator(".builder")).to_have_attribute("aria-busy", "false")

    def button(self, name):
        return self.page.get_by_role("button", name=name, exact=True)

    def control(self, label):
        return self.page.get_by_label(label, exact=True)

    @property
    def source(self):
        self.settle()
        return self.page.locator("[name=source]").input_value()


class ByPointer(Author):
    def press(self, control):
        control.click()

    tick = pick = press

    def place(self, tool, twelfths):
        self.button(tool).click()
        self.page.mouse.click(*self.point(twelfths))
        self.settle()

    def point(self, twelfths):
        track = self.page.locator(".track").bounding_box()
        return track["x"] + track["width"] * twelfths / 12, track["y"]

    def move(self, name, _, end):
        self.button(name).hover()
        self.page.mouse.down()
        self.page.mouse.move(*self.point(end), steps=3)
        self.page.mouse.up()
        self.settle()

    def type(self, control, text):
        control.fill(text)
        control.blur()


class ByKeyboard(Author):
    def reach(self, control):
        assert control.evaluate("control => control.tabIndex") >= 0
        control.focus()

    def press(self, control):
        self.reach(control)
        self.page.keyboard.press("Enter")

    def tick(self, control):
        self.reach(control)
        self.page.keyboard.press("Space")

    def pick(self, control):
        self.reach(self.page.get_by_role("radio", checked=True))
        while not control.is_checked():
            self.page.keyboard.press("ArrowLeft")

    def place(self, tool, twelfths):
        self.press(self.button(tool))
        self.walk(6, twelfths)
        expect(self.button(tool)).to_be_focused()

    def move(self, name, start, end):
        self.reach(self.button(name))
        self.walk(start, end)

    def walk(self, start, end):
        for _ in range(abs(end - start)):
            self.page.keyboard.press("ArrowRight" if end > start else "ArrowLeft")
        self.page.keyboard.press("Enter")
        self.settle()

    def type(self, control, text):
        self.reach(control)
        self.page.keyboard.press("Control+a")
        self.page.keyboard.type(text)
        self.page.keyboard.press("Tab")


def build_propped_cantilever(author):
    author.place("Fixed", 0)
    author.place("Roller", 9)
    author.move("Roller at B", 9, 12)
    author.place("Uniform load", 6)
    author.type(author.control("Least w"), "20")
    author.type(author.control("Greatest w"), "40")
    author.tick(author.control("Vertical reaction at B"))


def prop_force(given):
    assert 20 <= given["w"] <= 40
    return f"{3 * given['w'] * given['L'] / 8:.4g} kN"


def build_tee(author):
    author.press(author.button("Simply supported"))
    author.place("Force", 4)
    author.pick(author.control("Tee"))
    for name, size in {"b": "150", "h": "200", "t_w": "40", "t_f": "50"}.items():
        author.type(author.control(f"Value of {name}"), size)
    author.tick(author.control("Greatest tensile stress due to bending"))


def tension_in_tee(given):
    flange, web = 150 * 50, 40 * 150
    axis = (flange * 175 + web * 75) / (flange + web)
    I = flange * (50**2 / 12 + (175 - axis) ** 2) + web * (150**2 / 12 + (75 - axis) ** 2)
    moment = 2 * given["P"] * given["L"] / 9 * 1e6
    return f"{moment * axis / I:.4g} MPa"


@pytest.mark.parametrize("hands", [ByPointer, ByKeyboard])
@pytest.mark.parametrize(
    ("draw", "problem", "answer"),
    [
        (build_propped_cantilever, "propped-cantilever-with-a-distributed-load", prop_force),
        (build_tee, "simply-supported-beam-with-a-point-load", tension_in_tee),
    ],
)
def test_a_beam_is_built_assigned_and_answered(site, course, browse, hands, draw, problem, answer):
    page = browse(course.instructor, "/editor")
    author = hands(page)
    draw(author)
    if hands is ByKeyboard:
        assert accessibility_faults(page) == []
    author.press(author.button("Save the problem"))
    author.press(page.get_by_role("link", name="Assign in Mechanics of Materials"))
    author.type(page.get_by_label("Title", exact=True), "Homework")
    author.press(author.button("Make the assignment"))
    expect(page).to_have_url(re.compile(r"/assignments/(?!new)[\w-]+$"))

    assignment, student = page.url.rpartition("/")[2], course.enrol("Student 1")
    variant = course.draw(student, assignment, problem)
    given = {name: each["value"] for name, each in variant.parameters.items()}
    desk = browse(student, f"/assignments/{assignment}/problems/{problem}")
    question = desk.locator("[data-question][data-state]")
    question.get_by_role("textbox").fill(answer(given))
    question.get_by_role("textbox").press("Enter")
    expect(question.locator(".feedback")).to_contain_text("Correct")


def test_on_a_phone_work_survives_the_other_view_undo_and_a_reload(course, browse):
    page = browse(course.instructor, "/editor", viewport=PHONE, has_touch=True)
    author = ByPointer(page)
    author.button("Cantilever").tap()
    author.settle()
    page.unroute("**/editor/preview")
    author.button("Force").tap()
    author.button("At B").tap()
    expect(page.locator("#preview svg.figure")).to_be_visible()
    author.button("Save").tap()
    expect(page.get_by_text("Not saved: tick")).to_be_visible()
    author.control("Vertical reaction at A").tap()
    expect(page.locator("#preview .answers")).to_contain_text("kN")

    author.button("YAML").tap()
    typed = author.source.replace("beam:", "# Week 3\nbeam:") + "waive: {near-zero: Meant.}\n"
    page.get_by_role("textbox", name="Template").fill(typed)
    author.button("Builder").tap()
    assert author.source == typed
    author.button("Force at B").tap()
    assert (accessibility_faults(page), overflow(page)) == ([], 0)
    author.button("At L/2").tap()
    moved = author.source
    assert moved == typed.replace("{A: 0, B: L}", "{A: 0, B: L/2, C: L}")

    author.type(author.control("Least P"), "heavy")
    expect(page.get_by_text("“heavy” is not a number")).to_be_visible()
    expect(author.control("Least P")).to_have_value("10")
    author.button("Undo").tap()
    assert author.source == typed
    author.button("Redo").tap()
    assert author.source == moved
    page.reload()
    expect(author.button("Point B at L/2")).to_be_visible()
    assert author.source == moved


def test_a_load_is_dragged_from_its_tool_and_a_spread_one_along_its_stretch(course, browse):
    page = browse(course.instructor, "/editor")
    author = ByPointer(page)
    author.move("Couple", None, 12)
    author.button("Varying load").click()
    page.mouse.move(*author.point(9))
    page.mouse.down()
    page.mouse.move(*author.point(3), steps=3)
    page.mouse.up()
    beam = yaml.safe_load(author.source)["beam"]
    assert beam["points"] == {"A": 0, "B": "L/4", "C": "3*L/4", "D": "L"}
    assert beam["loads"] == [
        {"type": "couple", "at": "D", "clockwise": "M0"},
        {"type": "distributed", "from": "B", "to": "C", "down": [0, "w"]},
    ]
    author.button("Couple at D").press("Delete")
    assert "M0" not in author.source


def test_every_bank_template_opens_and_comes_back_from_an_edit_unchanged(site, course):
    visit = site.visit(course.instructor)
    for problem in bank():
        source = problems.get_problem(site.service, course.instructor, problem).source
        edit = {"action": "word", "target": "topic"}
        changed = visit.send("/editor/build", source=source, text="other", **edit).json
        assert "Tick what to ask" in changed["panel"]
        topic = yaml.safe_load(source)["topic"]
        assert changed["source"] == source.replace(f"topic: {topic}\n", "topic: other\n")


def test_the_proposed_id_is_never_that_of_a_problem_that_exists(site, course):
    course.write("cantilever-with-a-load-short-of-the-tip", FIXED_SOURCE)
    reply = site.visit(course.instructor).send("/editor/build", source=FIXED_SOURCE).json
    assert reply["proposedId"] == "cantilever-with-a-load-short-of-the-tip-2"


def test_an_authors_text_stays_text_in_the_panel(site, course):
    source = FIXED_SOURCE.replace("down: P", "down: '\"><img src=x>'")
    reply = site.visit(course.instructor).send("/editor/build", source=source).json
    assert "&lt;img" in reply["panel"]
    assert "<img" not in reply["panel"]
