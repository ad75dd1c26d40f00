"""Every page, filled with the worst names that users could give."""

import json
from urllib.parse import urlsplit

import pytest

from grader.course.attempts import hints_and_solutions, submissions
from grader.course.attempts.extensions import grant_extension
from grader.course.gradebook import overrides
from grader.course.grading import grading
from grader.course.people import courses
from grader.course.people.sign_in import credentials
from grader.course.queries import asking
from grader.course.regrading import regrades
from tests.support.browser import DESK, PHONE, accessibility_faults, overflow
from tests.support.site import CANTILEVER, FIXED_SOURCE, SKETCH, SKETCH_SOURCE

HOSTILE = "\"'></textarea></title><img src=x id=planted>{{7*7}}" + "W" * 50
A_SKETCH = {
    "points": [{"right": "20"}, {"left": HOSTILE, "right": "-10"}, {"left": "-10"}],
    "segments": [{"shape": "constant"}, {"shape": "concave-up", "peak": {"at": 3, "value": 1}}],
}

PAGES = {
    "nobody": ["/sign-in", "/join/{code}", "/link/{reset}", "/link/spent", "/framed/"],
    "student": [
        "/",
        "/assignments/{assignment}",
        "/assignments/{assignment}/problems/" + SKETCH,
        "/variants/{variant}",
        "/variants/{variant}/solution",
        "/variants/{variant}/queries",
        "/courses/{course}/topics",
        "/guide/answers?variant={variant}",
        "/guide/formula-sheet?variant={variant}",
        "/problems",
        "/practice",
    ],
    "instructor in a course": [
        "/",
        "/account",
        "/courses/{course}",
        "/courses/{course}/settings",
        "/courses/{course}/term",
        "/courses/{course}/topics",
        "/courses/{course}/queries",
        "/queries/{query}",
        "/courses/{course}/failed",
        "/courses/{course}/gradebook",
        "/courses/{course}/people",
        "/courses/{course}/people/{person}",
        "/courses/{course}/lms",
        "/problems?origin=own",
        "/generator",
        "/problems/" + CANTILEVER,
    ],
    "instructor in an assignment": [
        "/assignments/{assignment}",
        "/assignments/{assignment}/trial",
        "/assignments/{assignment}/settings",
        "/assignments/{assignment}/scores",
        "/assignments/{assignment}/students/{person}",
        "/assignments/{assignment}/statistics",
        "/assignments/{assignment}/invigilate",
        "/assignments/{assignment}/papers",
        "/assignments/{assignment}/key",
        "/assignments/{assignment}/exports",
        "/assignments/{assignment}/problems/" + CANTILEVER + "/regrade",
        "/variants/{variant}/work",
        "/regrades/{regrade}",
    ],
}
# Looked at by the tests that work them.
ELSEWHERE = {
    "pages.editor.show",
    "pages.assigning.new",
    "pages.generator.edit",
    "pages.picker.matches",
    "pages.picker.preview",
    "pages.practice.show",
    "pages.practice.solution",
    "pages.working.show",
}
NOT_PAGES = ("_csv", ".progress", ".clock", ".figure", ".download", ".export")
# Which equations scroll is known only once the fonts are in and the page has been drawn again.
SETTLED = """document.fonts.ready.then(
    () => new Promise((done) => requestAnimationFrame(() => setTimeout(done))))"""


@pytest.fixture(scope="module")
def filled(site):
    course = site.course(HOSTILE, HOSTILE)
    service, instructor = site.service, course.instructor
    worded = (
        f"statement: {json.dumps(HOSTILE.replace('{{7*7}}', ''))}\ntopic: {json.dumps(HOSTILE)}"
    )
    source = FIXED_SOURCE.replace("title: Cantilever", f"{worded}\ntitle: x{HOSTILE}")
    rules = {"hints": "always", "solutions": "always", "practice": "always", "max_attempts": 5}
    assignment = course.assign(
        {CANTILEVER: source, SKETCH: SKETCH_SOURCE}, HOSTILE, due_in=3, late_penalty=0.1, **rules
    )
    student = course.enrol(HOSTILE, student_id=HOSTILE[:-1], section=HOSTILE)
    variant = course.draw(student, assignment)
    course.submit(student, variant, tip="8.31", slope=HOSTILE)
    course.submit(student, course.draw(student, assignment, SKETCH), shear=json.dumps(A_SKETCH))
    hints_and_solutions.next_hint(service, student, variant.id)
    overrides.override_score(
        service, instructor, variant.id, question="slope", score=1, reason=HOSTILE
    )
    grant_extension(
        service, instructor, assignment, student.person_id, extra_attempts=1, reason=HOSTILE
    )
    credentials.create_token(service, instructor, HOSTILE)
    course.write(CANTILEVER, source + "convention: down\n", version=2)
    regrade = regrades.start_regrade(service, instructor, assignment, CANTILEVER)
    site.settle()
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(service, "waker", None)
        failed = submissions.submit(service, student, variant.id, {"tip": HOSTILE})
        grading.give_up(service, failed.id, HOSTILE)
    names = {
        "course": course.id,
        "assignment": assignment,
        "person": student.person_id,
        "variant": variant.id,
        "regrade": regrade.id,
        "query": asking.ask(service, student, variant.id, "slope", HOSTILE)[0].id,
        "code": courses.set_join_link(service, instructor, course.id, True).join_url[-32:],
        "reset": credentials.make_link(service, student, "reset").token,
    }
    return {"nobody": None, "student": student, "instructor": instructor}, names


def test_no_page_is_left_out(site):
    routes = site.app.url_map.bind("")
    paths = [
        urlsplit(path.removeprefix("/framed")).path for some in PAGES.values() for path in some
    ]
    every = {
        rule.endpoint
        for rule in site.app.url_map.iter_rules()
        if "GET" in rule.methods and rule.endpoint.startswith("pages.")
    }
    left_out = every - {routes.match(path)[0] for path in paths} - ELSEWHERE
    assert [name for name in left_out if not name.endswith(NOT_PAGES)] == []


@pytest.mark.parametrize("visitor", PAGES)
def test_each_page_is_accessible_fits_a_phone_and_keeps_text_as_text(site, browse, filled, visitor):
    people, names = filled
    page = browse(people[visitor.split()[0]], "/sign-in")
    faults = {}
    for path in PAGES[visitor]:
        page.set_viewport_size(DESK)
        assert page.goto(site.url + path.format(**names)).status < 500, path
        page.wait_for_function("() => !document.querySelector(':not(:defined)')")
        page.evaluate("document.querySelectorAll('details').forEach((part) => part.open = true)")
        found = [f"{pixels} px too wide at a desk" for pixels in [overflow(page)] if pixels]
        page.set_viewport_size(PHONE)
        page.evaluate(SETTLED)
        found += accessibility_faults(page)
        found += [f"{pixels} px too wide on a phone" for pixels in [overflow(page)] if pixels]
        if page.locator("#planted").count() or "49WWW" in page.content():
            found.append("a name was taken as markup")
        if found:
            faults[path] = found
    assert faults == {}


def test_maths_is_set_in_the_font_that_the_site_itself_serves(browse, filled):
    people, names = filled
    page = browse(people["student"], "/variants/{variant}/solution".format(**names))
    page.evaluate("document.fonts.ready")
    inspector = page.context.new_cdp_session(page)
    inspector.send("DOM.enable")
    inspector.send("CSS.enable")
    root = inspector.send("DOM.getDocument")["root"]["nodeId"]
    symbol = inspector.send("DOM.querySelector", {"nodeId": root, "selector": "mfrac mi"})
    fonts = inspector.send("CSS.getPlatformFontsForNode", symbol)["fonts"]
    assert [font["isCustomFont"] for font in fonts] == [True]
