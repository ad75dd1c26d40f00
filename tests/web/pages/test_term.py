"""From a query on a mark to the deletion of its course, in Chromium."""

import re
from zipfile import ZipFile

from playwright.sync_api import expect

from tests.support.browser import PHONE, accessibility_faults, overflow


def test_a_mark_is_queried_and_mended_and_the_course_is_copied_and_deleted(course, browse):
    assignment = course.assign(due_in=7)
    asker, alike = course.enrol("Student 1"), course.enrol("Student 2")
    variant = course.draw(asker, assignment)
    course.submit(asker, variant, slope="PL^2/(7EI)")
    course.submit(alike, course.draw(alike, assignment), slope="P*L*L/EI/7")

    student = browse(asker, f"/variants/{variant.id}", viewport=PHONE)
    student.get_by_role("link", name="Query a mark").click()
    student.get_by_text("Query this mark").click()
    student.get_by_label("Why should it be looked at again?").fill("Is <b>this</b> not right?")
    assert (accessibility_faults(student), overflow(student)) == ([], 0)
    student.get_by_role("button", name="Send the query").click()
    expect(student.get_by_text("Waiting for a reply")).to_be_visible()

    page = browse(course.instructor, "/")
    page.get_by_role("link", name="1 query on a mark is waiting").click()
    page.get_by_role("link", name=re.compile("Student 1")).click()
    expect(page.get_by_text("Is <b>this</b> not right?")).to_be_visible()
    page.get_by_label("Give Student 2 the score too").check()
    page.get_by_label("Your reply").fill("The method is sound.")
    page.get_by_label("New score").fill("50")
    assert accessibility_faults(page) == []
    page.get_by_role("button", name="Send the reply").click()
    page.get_by_role("link", name="Topics").click()
    expect(page.get_by_role("row", name=re.compile("25% on 1 problem"))).to_have_count(2)
    student.reload()
    expect(student.get_by_text("The method is sound.")).to_be_visible()

    page.get_by_role("link", name="Settings").click()
    page.get_by_role("link", name="Copy, archive, export or delete").click()
    end_of_term = page.url
    page.get_by_label("Title of the new course").fill("Next year")
    page.get_by_role("button", name="Copy the course").click()
    expect(page.get_by_role("link", name="Homework 1", exact=True)).to_be_visible()
    page.goto(end_of_term)
    page.once("dialog", lambda dialog: dialog.accept())
    page.get_by_role("button", name="Archive the course").click()
    expect(page.get_by_text("Export everything first")).to_be_visible()
    assert accessibility_faults(page) == []
    with page.expect_download() as download:
        page.get_by_role("button", name="Export everything").click()
    assert b"Student 2" in ZipFile(download.value.path()).read("gradebook.csv")
    page.get_by_label("To confirm").fill("Mechanics of Materials")
    page.get_by_role("button", name="Delete the course for good").click()
    expect(page.get_by_role("heading", level=2)).to_have_text(["My course", "Next year"])
