"""`when` and `shown: false`, from the template to the page, lint and the exports."""

import io
import re
from zipfile import ZipFile

import pytest

from grader.lint.run import lint
from grader.lms.exports.moodle import write_moodle_xml
from grader.lms.exports.qti import write_qti
from grader.lms.exports.quizzes import Quiz, QuizOptions, QuizProblem
from grader.presenting.present import present
from grader.template_loader import read_template
from grader.templates.faults import TemplateError
from tests.support.either_end import EITHER, handbook
from tests.support.regrading import edited
from tests.support.whole_problems import page_of, solutions_of, values_of


def findings(source, seeds=12):
    return {each.code: each.message for each in lint(read_template(source, "p"), seeds, 60)}


@pytest.mark.parametrize("clamped", [0, 1])
def test_a_variant_has_only_its_own_layout_and_never_shows_the_switch(clamped):
    variants = map(read_template(EITHER, "p").variant, range(20))
    variant = next(each for each in variants if each.parameters["clamped"].value == clamped)
    assert values_of(variant) == pytest.approx(handbook(variant.parameters["w"].value, clamped))
    seen = page_of(variant) + solutions_of(variant)[None]
    assert "clamped" not in seen
    assert ("77 kN" in " ".join(seen.split())) == ("fixed at" in seen) == bool(clamped)
    assert set(present(variant).parameters) == ({"w", "P"} if clamped else {"w"})


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (("when: clamped = 0}", "when: reaction(0) > 0}"), "cannot depend on a result"),
        (("when: clamped = 0}", "when: clamped}"), "is not a condition"),
        (("title:", "statement: Case {clamped}.\ntitle:"), "cannot print it"),
        (("{choices: [0, 1], shown", "{unit: rad, shown"), "has no value"),
    ],
)
def test_a_condition_that_cannot_work_is_a_fault(change, message):
    with pytest.raises(TemplateError, match=message):
        read_template(edited(EITHER, change), "p").variant(0)


@pytest.mark.parametrize("choices", ["[0]", "[1]"])
def test_lint_finds_a_hidden_value_that_an_answer_needs(choices):
    source = edited(EITHER, ("[0, 1]", choices), ("down: w}", "down: w*(1 + clamped)}"))
    assert "shown: false" in findings(source, 1)["never-shown"]


def test_no_hint_or_solution_shows_what_lies_behind_a_printed_let():
    source = edited(
        EITHER,
        ("down: w}", "down: load}"),
        ("title:", "let:\n  load: w*(1 + clamped)\nstatement: It carries {load}.\ntitle:"),
    )
    variant = read_template(source, "p").variant(0)
    assert "clamped" not in page_of(variant) + solutions_of(variant)[None]


def test_lint_warns_of_an_item_that_no_variant_has():
    source = edited(EITHER, ("{min: 4, max: 12, step: 0.1, unit: kN/m}", "4 kN/m"))
    assert "never-there" not in findings(source)
    assert "never-there" in findings(edited(source, ("P, when: clamped = 1", "P, when: P < 0")))


def test_an_exported_quiz_asks_every_student_the_same_questions():
    def quiz():
        problem = QuizProblem(read_template(EITHER, "p"), 4)
        return Quiz("Q", [problem], QuizOptions(variants=4, solutions=False))

    canvas, package, moodle = quiz(), io.BytesIO(), io.BytesIO()
    write_qti(canvas, package)
    text = "".join(ZipFile(package).read(n).decode("latin-1") for n in ZipFile(package).namelist())
    assert sum(map(float, re.findall("<points_per_item>(.*?)<", text))) == 4
    assert text.count("<item ") == 8
    assert "its questions vary" in canvas.notes[0]
    write_moodle_xml(quiz(), moodle)
    marks = re.findall(rb"\{(\d+):NUMERICAL", moodle.getvalue())
    assert marks == marks[:2] * 4
    assert sum(map(int, marks[:2])) == 4
