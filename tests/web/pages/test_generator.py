from playwright.sync_api import expect

from grader.course.problems import problems, topic_practice
from grader.web import practice_tickets
from tests.support.browser import PHONE, accessibility_faults, overflow

PATIENT = {"timeout": 60_000}


def test_an_instructor_generates_a_problem_opens_it_and_keeps_it(course, browse):
    page = browse(course.instructor, "/problems", viewport=PHONE)
    page.set_default_timeout(PATIENT["timeout"])
    page.get_by_role("link", name="Generate").click()
    page.get_by_label("Topic").select_option("cantilever")
    page.get_by_label("Method").select_option("three-moment")
    page.get_by_role("button", name="Generate").click()
    expect(page.locator("main")).to_contain_text("statically determinate")
    expect(page.get_by_label("Topic")).to_have_value("cantilever")

    page.get_by_label("Method").select_option("moment-area")
    page.get_by_label("Difficulty").select_option("1")
    page.get_by_role("button", name="Generate").click()
    expect(page.locator(".statement")).to_contain_text("moment-area theorems", **PATIENT)
    assert (accessibility_faults(page), overflow(page)) == ([], 0)
    words = page.locator("pre").text_content().splitlines()[1].removeprefix("title: ")

    page.get_by_role("link", name="Open in the").click()
    expect(page.locator("#preview")).to_contain_text(words, **PATIENT)
    page.go_back()
    for _ in range(2):
        page.get_by_role("button", name="Keep it").click()
        expect(page.get_by_role("heading", level=1)).to_have_text(words, **PATIENT)
        page.go_back()
    own = problems.list_problems(course.service, course.instructor, origin="own").items
    assert [(each.title, each.version) for each in own] == [(words, 1)]


def test_a_student_practises_a_topic_on_a_phone(site, course, browse):
    student = course.enrol("Student 1")
    page = browse(student, "/", viewport=PHONE)
    page.set_default_timeout(PATIENT["timeout"])
    page.get_by_role("link", name="Practice").click()
    page.get_by_label("Topic").select_option("simple")
    page.get_by_label("Difficulty").select_option("1")
    assert (accessibility_faults(page), overflow(page)) == ([], 0)
    page.get_by_role("button", name="Start").click()
    page.wait_for_function("() => customElements.get('answer-form')")
    first = page.url
    with site.app.app_context():
        ticket = practice_tickets.ticket_of(student, first.rpartition("/")[2])
    slope = next(iter(topic_practice.solution(site.service, ticket, None).answers.values())).value

    box, question = page.locator("#answer-1"), page.locator(".question").first
    for typed, told in ((-slope, "Not right"), (slope, "Correct")):
        box.fill(f"{typed:.4g}")
        box.press("Enter")
        expect(question).to_contain_text(told, **PATIENT)
    assert (accessibility_faults(page), overflow(page)) == ([], 0)

    page.get_by_role("link", name="Worked solution").click()
    expect(page.locator("#solution math").first).to_be_visible(**PATIENT)
    page.get_by_role("button", name="Another problem").click()
    expect(page.locator("answer-form")).to_be_visible(**PATIENT)
    expect(page.locator(".statement")).to_contain_text("simply supported")
    assert page.url != first


def test_practice_is_marked_without_scripts(site, course):
    visit = site.visit(course.enrol("Student 1"))
    address = visit.post("/practice", kind="continuous", difficulty="1").location
    name = visit.get(address).text.partition('data-question="')[2].partition('"')[0]
    marked = visit.post(address, question=name, answer="<b>1e9")
    assert "1%" in marked.text
    assert ("Not marked" in marked.text, "<b>1e9" in marked.text) == (True, False)
