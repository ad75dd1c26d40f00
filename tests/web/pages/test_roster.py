import base64
import zlib

import pytest
from playwright.sync_api import expect

from grader.course.people import members
from grader.course.people.sign_in import credentials
from tests.support.browser import PHONE, accessibility_faults, overflow


def student_ids(course):
    listed = members.list_members(course.service, course.instructor, course.id, role="student")
    return sorted(one.student_id for one in listed.items if one.active)


def preview(browse, course, text, **options):
    page = browse(course.instructor, f"/courses/{course.id}/people", **options)
    file = {"name": "class.csv", "mimeType": "text/csv", "buffer": text.encode()}
    page.get_by_label("CSV or Excel file").set_input_files(file)
    press(page, "Preview the import")
    return page


def press(page, name):
    with page.expect_navigation():
        page.get_by_role("button", name=name, exact=True).click()


def test_an_instructor_sees_the_changes_and_picks_a_column_before_importing(browse, course):
    course.enrol("Zulu Other", student_id="9")
    page = preview(browse, course, "Name,Student ID,Card\nAlpha Sample,A1,C1\n", viewport=PHONE)
    page.get_by_label("Student id").select_option(label="Card")
    page.get_by_label("Drop students").check()
    press(page, "Import")
    expect(page.get_by_role("alert")).to_contain_text("no longer those of the preview")
    expect(page.get_by_role("status")).to_contain_text("1 to add, 0 to update, 0 unchanged, 1 to")
    assert (accessibility_faults(page), overflow(page), student_ids(course)) == ([], 0, ["9"])
    press(page, "Import")
    assert student_ids(course) == ["C1"]


def test_unknown_headings_can_be_chosen_and_a_duplicate_joined(browse, course):
    course.enrol("Alfa Sample")
    page = preview(browse, course, "Nafn;Kennitala\nAlfa Sample;K1\n")
    page.get_by_label("Student id").select_option(label="Kennitala")
    page.get_by_label("Whole name").select_option(label="Nafn")
    press(page, "Update the preview")
    press(page, "Import")
    assert (student_ids(course), accessibility_faults(page)) == (["", "K1"], [])
    page.on("dialog", lambda dialog: dialog.accept())
    press(page, "Join the two Alfa Sample")
    assert student_ids(course) == ["K1"]


@pytest.mark.parametrize(
    "data", [b"Student ID\n1\n" + b"\n" * 6_000_000, b""], ids=["huge", "none"]
)
def test_a_carried_file_is_held_to_the_limit_of_an_upload(site, course, data):
    packed = base64.b64encode(zlib.compress(data)).decode()
    reply = site.visit(course.instructor).post(f"/courses/{course.id}/roster", packed=packed)
    assert (reply.status_code, student_ids(course)) == (422, [])
    assert "Choose it again" in reply.text


def test_the_api_previews_and_takes_chosen_columns(site, course):
    token = credentials.create_token(site.service, course.instructor, "script").token

    def send(**query):
        return site.app.test_client().post(
            f"/api/v1/courses/{course.id}/roster",
            data="Student ID,Card\nA1,C1\n",
            query_string={"student_id_column": "Card", **query},
            headers={"Authorization": f"Bearer {token}"},
        )

    plan = send(preview="true").json
    assert [column["uses"] for column in plan["columns"]] == [[], ["student_id"]]
    assert (plan["added"], student_ids(course)) == (1, [])
    assert send(expect="other").status_code == 409
    assert (send(expect=plan["digest"]).json["added"], student_ids(course)) == (1, ["C1"])
