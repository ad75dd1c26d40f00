import re

from playwright.sync_api import expect

from grader.course.assignments import overview
from grader.course.people.sign_in.accounts import get_account
from tests.support.browser import PHONE, accessibility_faults, overflow
from tests.support.site import FIXED_SOURCE


def test_a_shared_problem_is_found_previewed_put_in_order_and_assigned(site, course, browse):
    owner = site.course(teacher="Owner")
    owner.write("week-3", re.sub("(?m)^title: .*", "title: Week <3>", FIXED_SOURCE))
    page = browse(owner.instructor, "/problems/week-3")
    page.get_by_text("Sharing: only you").click()
    colleague = page.get_by_label("A colleague's e-mail")
    colleague.fill("nobody@example.edu")
    colleague.press("Enter")
    expect(page.get_by_role("alert")).to_contain_text("No instructor here")
    colleague.fill(get_account(site.service, course.instructor).email)
    colleague.press("Enter")
    expect(page.get_by_text("Sharing: 1 colleague")).to_be_visible()
    assert accessibility_faults(page) == []

    form = browse(course.instructor, f"/courses/{course.id}/assignments/new")
    form.get_by_label("Title", exact=True).fill("Homework 1")
    search, offers = form.get_by_label("Add a problem"), form.locator(".offers > li:visible")
    search.fill("giraffe")
    expect(form.get_by_text("no problem matches")).to_be_visible()
    search.fill("encastre udl kips both ends fixed")
    form.get_by_role("button", name="Add Built-in beam with a uniform load").click()
    search.fill("week canteliver point load")
    expect(offers).to_have_count(1)
    expect(offers).to_contain_text("From Owner")
    offers.get_by_role("button", name="Preview").press("Enter")
    preview = form.get_by_role("dialog")
    expect(preview.locator("svg.figure")).to_be_visible(timeout=20_000)
    expect(preview.get_by_role("heading", name="Week <3>")).to_be_visible()
    assert accessibility_faults(form) == []
    preview.get_by_role("button", name="Add it").press("Enter")
    expect(search).to_be_focused()

    up = form.get_by_role("button", name="Move Week <3> up")
    up.press("Enter")
    expect(up).to_be_focused()
    expect(form.get_by_text("Week <3> is now number 1.")).to_be_visible()
    rows = form.locator(".chosen > li")
    rows.first.locator(".row-handle").drag_to(rows.last)
    expect(form.get_by_text("Week <3> is now number 2.")).to_be_visible()
    up.press("Space")
    expect(rows.locator("svg.figure")).to_have_count(2, timeout=20_000)
    form.set_viewport_size(PHONE)
    assert (accessibility_faults(form), overflow(form)) == ([], 0)
    form.get_by_role("button", name="Make the assignment").click()
    expect(form.get_by_text("The assignment is made")).to_be_visible()
    (made,) = overview.list_assignments(site.service, course.instructor, course.id).items
    assert [one.title for one in made.problems] == ["Week <3>", "Built-in beam with a uniform load"]

    page.get_by_role("button", name="Stop sharing with Demo instructor").click()
    expect(page.get_by_text("Sharing: only you")).to_be_visible()
    form.get_by_role("link", name="Settings").click()
    form.get_by_role("button", name="Preview Week <3>").click()
    expect(preview.locator("svg.figure")).to_be_visible(timeout=20_000)


def test_the_gallery_and_the_picker_find_the_same(site, course):
    visit = site.visit(course.instructor)
    ids = visit.get("/picker/matches?search=canteliver+SFD").json["ids"]
    gallery = visit.get("/problems?search=canteliver+SFD").text
    assert "cantilever-outer-half-loaded" in ids
    assert re.findall('class="cover" href="/problems/([^"]+)', gallery) == ids
    assert "Add a problem" in visit.get(f"/courses/{course.id}/assignments/new").text
