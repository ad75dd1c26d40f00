"""A picture, from the editor to its saved versions."""

import io
import random

from PIL import Image
from playwright.sync_api import expect

from tests.support.browser import PHONE, accessibility_faults, overflow
from tests.support.site import FIXED_SOURCE


def photograph():
    file = io.BytesIO()
    noise = Image.frombytes("RGB", (90, 45), random.Random(1).randbytes(90 * 45 * 3))
    noise.resize((1800, 900)).save(file, "png")
    return {"name": "crane.png", "mimeType": "image/png", "buffer": file.getvalue()}


def test_a_picture_is_attached_in_the_editor_and_stays_through_later_versions(site, course, browse):
    page = browse(course.instructor, "/editor?view=text")
    source, chooser = page.get_by_role("textbox", name="Template"), page.get_by_label("Picture")
    text = page.locator("textarea[name=source]")
    expect(page.locator("#preview svg.figure").first).to_be_visible()
    page.get_by_role("button", name="YAML").click()
    source.fill(FIXED_SOURCE)
    chooser.set_input_files({"name": "a.png", "mimeType": "image/png", "buffer": b"<html>"})
    expect(page.get_by_text("Not attached")).to_be_visible()
    chooser.set_input_files(photograph())
    expect(page.locator("#findings")).to_contain_text("a picture needs")
    source.fill(text.input_value().replace('alt: ""', "alt: A wall crane"))
    picture = page.get_by_role("img", name="A wall crane")
    expect(picture).to_be_visible()
    page.get_by_label("Id", exact=True).fill("crane")
    page.get_by_role("button", name="Save").click()
    expect(page.get_by_text("Saved as version 1")).to_be_visible()

    assert "picture_data" not in text.input_value()
    expect(picture).not_to_have_js_property("naturalWidth", 0)
    page.set_viewport_size(PHONE)
    assert (accessibility_faults(page), overflow(page)) == ([], 0)
    source.fill(text.input_value().replace("40 kN", "80 kN"))
    page.get_by_role("button", name="Save").click()
    expect(page.get_by_text("Saved as version 2")).to_be_visible()
    expect(picture).to_be_visible()
