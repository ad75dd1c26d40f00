import html
import io
import re

import pytest
from playwright.sync_api import expect

from grader.course.problems import problems
from tests.support.browser import PHONE, accessibility_faults, overflow
from tests.support.site import FIXED_SOURCE


def test_a_problem_is_written_with_a_live_preview_and_each_save_is_a_version(site, course, browse):
    page = browse(course.instructor, "/editor?view=text")
    source, preview = page.get_by_role("textbox", name="Template"), page.locator("#preview")
    expect(preview.locator("svg.figure").first).to_be_visible()
    first_values = preview.locator(".words").inner_text()
    page.get_by_label("Seed").fill("12")
    expect(preview.locator(".words")).not_to_have_text(first_values, use_inner_text=True)

    source.fill(FIXED_SOURCE.replace("type: fixed", "type: fixd"))
    expect(page.locator("#findings code")).to_have_text(["fixd", "fixed"])
    assert accessibility_faults(page) == []
    page.get_by_role("button", name="line 8").click()
    selected = source.evaluate("box => box.getRootNode().getSelection().toString()")
    assert selected == "  supports: [{type: fixd, at: A}]"
    page.get_by_label("Id", exact=True).fill("my-cantilever")
    page.get_by_role("button", name="Save").click()
    expect(page.get_by_text("Not saved")).to_be_visible()

    source.fill(FIXED_SOURCE)
    page.reload()
    expect(page.locator("[name=source]")).to_have_value(FIXED_SOURCE)
    expect(preview.locator(".answers")).to_contain_text("8.308")
    page.get_by_label("Method", exact=True).select_option("moment-area")
    expect(preview).to_contain_text("centroid")
    expect(page.locator("#findings")).not_to_contain_text("trying")
    page.set_viewport_size(PHONE)
    assert (accessibility_faults(page), overflow(page)) == ([], 0)

    page.get_by_label("Id", exact=True).fill("my-cantilever")
    page.get_by_role("button", name="Save").click()
    expect(page.get_by_text("Saved as version 1")).to_be_visible()
    expect(preview.locator(".answers")).to_contain_text("8.308")
    page.get_by_role("button", name="YAML").click()
    doubled = FIXED_SOURCE.replace("40 kN", "80 kN")
    source.fill(doubled)
    expect(preview.locator(".answers")).to_contain_text("16.62")
    source.press("Control+s")
    expect(page.get_by_text("Saved as version 2")).to_be_visible()
    visit = site.visit(course.instructor)
    assert visit.get("/problems/my-cantilever/download").text == doubled
    assert visit.get("/problems/my-cantilever/download?version=1").text == FIXED_SOURCE


def test_the_gallery_is_searched_as_one_types_and_a_copy_starts_from_the_bank(course, browse):
    page = browse(course.instructor, "/problems?topic=thermal+effects")
    cards = page.locator(".gallery > li")
    expect(cards.locator("svg.figure").first).to_be_visible()
    page.get_by_label("Topic").select_option("")
    page.get_by_role("searchbox").fill("cantilever-tip-load")
    page.get_by_label("Method").select_option("moment-area")
    expect(page).to_have_url(re.compile(r"search=cantilever-tip-load&method=moment-area$"))
    assert all("Moment-area" in text for text in cards.all_inner_texts())
    title = cards.first.get_by_role("link").inner_text()
    cards.first.click()
    page.get_by_role("link", name="Edit a copy").click()
    expect(page.get_by_label("Id", exact=True)).to_have_value(re.compile("^cantilever.*-copy$"))
    page.get_by_role("button", name="YAML").click()
    assert title in page.locator("[name=source]").input_value()


def upload(site, course, contents, name="My beam.yaml"):
    return site.visit(course.instructor).post("/problems", file=(io.BytesIO(contents), name))


def test_a_file_as_windows_saves_it_is_uploaded_under_its_own_name(site, course):
    response = upload(site, course, FIXED_SOURCE.replace("\n", "\r\n").encode("utf-16"))
    assert response.location == "/problems/My%20beam"
    assert problems.get_problem(site.service, course.instructor, "My beam").source == FIXED_SOURCE


def test_a_faulty_upload_opens_in_the_editor_with_its_line(site, course):
    response = upload(site, course, FIXED_SOURCE.replace("at: B", "at: Z").encode())
    assert response.status_code == 422
    assert "Line 9" in response.text
    assert "at: Z" in response.text


@pytest.mark.parametrize("contents", [b"", bytes(range(256)), b"PK\x03\x04\x00\x00"])
def test_a_file_that_is_no_template_is_refused(site, course, contents):
    assert upload(site, course, contents).status_code == 422


def test_the_editors_first_template_has_no_fault(site, course):
    visit = site.visit(course.instructor)
    page = visit.get("/editor?view=text").text
    source = re.search("<textarea[^>]*>\n(.*)</textarea>", page, re.DOTALL)[1]
    reply = visit.send("/editor/lint", source=html.unescape(source)).json
    assert "found nothing wrong" in reply["regions"]["findings"]
