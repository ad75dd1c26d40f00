"""The text editor: its completions, and its agreement with the text area behind it."""

from playwright.sync_api import expect

from tests.support.browser import PHONE, accessibility_faults, overflow

START = "parameters: {L: 2 m, Push: 6 kN}\nbeam:\n  length: L\n  points: {A: 0, Tip: L}\n"
TYPED = """\
  supports:\x20
    - {type: fixed, at: A}
  loads:
    - type: force
      at: Tip
      down: Push
questions: {root: {ask: moment(A), unit: kN*m}}"""


def test_a_template_is_typed_with_completions_by_keyboard_and_by_touch(course, browse):
    page = browse(course.instructor, "/editor?view=text", has_touch=True)
    editor = page.get_by_role("textbox", name="Template")
    text, keys = page.locator("textarea[name=source]"), page.keyboard
    offers = page.get_by_role("listbox", name="Completions").get_by_role("option")

    def take(typed, first, key="Enter"):
        keys.type(typed)
        expect(offers.first).to_contain_text(first)
        # For a moment after the list opens, a key is taken to be meant for the text.
        page.wait_for_timeout(150)
        keys.press(key)

    expect(editor).to_have_attribute("aria-autocomplete", "list")
    text.evaluate(
        "(area, start) => { area.value = start; area.dispatchEvent(new Event('input')); }", START
    )
    editor.press("Control+End")
    take("  sup", "supports")
    take("\n- {ty", "type")
    expect(offers.first).to_have_text("pin")
    take("fi", "fixed", "Tab")
    keys.type(", at: A}\n")
    keys.press("Control+[")
    keys.insert_text("loads:")
    keys.type("\n- type: force")
    expect(offers).to_have_count(0)
    take("\nat: T", "Tip")
    take("\ndown: P", "Push")
    keys.insert_text("\nquestions: {root: {ask: ")

    page.set_viewport_size(PHONE)
    keys.type("bend")
    moment = offers.filter(has_text="moment(B)bending moment")
    expect(moment).to_be_visible()
    assert (accessibility_faults(page), overflow(page)) == ([], 0)
    moment.tap()
    keys.type("A")
    keys.press("End")
    keys.insert_text(", unit: kN*m}}")
    expect(text).to_have_value(START + TYPED)
    expect(page.locator("#preview .answers")).to_contain_text("12")

    editor.fill(START.replace("length: L", "length = L") + TYPED)
    expect(page.locator("#findings")).to_contain_text("length: L")
    expect(editor.locator(".fault")).to_have_text("length = L")
    keys.press("Tab")
    expect(editor).not_to_be_focused()


def test_only_the_editor_page_loads_the_editor_component(course, browse):
    page = browse(course.instructor, "/problems")
    loaded = "performance.getEntriesByType('resource').some((r) => r.name.includes('codemirror'))"
    page.wait_for_load_state("networkidle")
    assert not page.evaluate(loaded)
    page.goto(page.url.replace("/problems", "/editor?view=text"))
    expect(page.get_by_role("textbox", name="Template")).to_contain_text("beam:")
    assert page.evaluate(loaded)
