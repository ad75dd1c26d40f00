"""How many of the bank's sketches earn full marks in Chromium, by one drag of each grip."""

import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from grader.bank import bank, find_template
from grader.marking.answers import key_from_json, mark_answer
from grader.store.tables import VariantContent
from tests.support.browser import DESK, PHONE, chromium
from tests.support.dragging import drag_by_mouse, drag_by_touch, drag_sketch
from tests.support.site import Site

DEVICES = {
    "mouse": (drag_by_mouse, {"viewport": DESK}),
    "touch at 360 px": (drag_by_touch, {"viewport": PHONE, "has_touch": True}),
}


def segments_of(key):
    return [
        (start.right, each.shapes[0], end.left, *[(p.at, p.value) for p in each.peaks[:1]])
        for start, each, end in zip(key.points, key.segments, key.points[1:], strict=False)
    ]


def sketches_of(site, variant):
    with site.service.read() as tx:
        stored = tx.session.get_one(VariantContent, variant.id).answer_key
    names = [name for name, question in variant.questions.items() if question.kind == "sketch"]
    return {name: key_from_json(stored[name]) for name in names}


def has_sketch_in_numbers(problem):
    questions = find_template(problem).questions.values()
    return any(each.kind == "sketch" and not each.in_terms_of for each in questions)


def measure(site, browser, device, students):
    drag, options = DEVICES[device]
    problems = list(filter(has_sketch_in_numbers, bank()))
    course = site.course()
    assignment = course.assign(dict.fromkeys(problems))
    verdicts = []
    for number in range(students):
        student = course.enrol(f"Student {number}")
        with browser.new_context(**options) as context:
            cookie = {"name": "grader_session", "value": site.cookie(student), "url": site.url}
            context.add_cookies([cookie])
            page = context.new_page()
            for problem in problems:
                variant = course.draw(student, assignment, problem)
                page.goto(f"{site.url}/variants/{variant.id}")
                for name, key in sketches_of(site, variant).items():
                    question = page.locator(f"[data-question={name}][data-state]")
                    question.get_by_role("slider").first.wait_for()
                    drag_sketch(question, drag, [p.at for p in key.points], segments_of(key))
                    drawn = question.locator("[name=answer]").input_value()
                    mark = mark_answer(key, drawn)
                    verdicts.append(mark.verdict)
                    if mark.verdict != "correct":
                        print(f"  {problem}: {mark.message}\n  {drawn}\n  {key.model_answer()}")
    print(f"{device}: {verdicts.count('correct')} of {len(verdicts)}", flush=True)


def main():
    students = int(sys.argv[1]) if len(sys.argv) > 1 else 3
    with (
        TemporaryDirectory() as folder,
        Site(Path(folder)) as site,
        site.serving(),
        chromium() as browser,
    ):
        for device in DEVICES:
            measure(site, browser, device, students)


if __name__ == "__main__":
    main()
