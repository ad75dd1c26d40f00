"""What a student keeps of a cross-section when its template is corrected."""

import pytest

from grader.corrections.differences import differing_givens, unlike_questions
from grader.corrections.kept_values import carried_values, stored_variant
from tests.support.templates import template


def asking_area(section, parameters="{}"):
    questions = "questions: {A: {ask: area(), unit: in^2}}"
    return template(f"parameters: {parameters}\ncross_section: {{{section}}}\n{questions}\n")


def regraded(old, corrected):
    return stored_variant(corrected, old.seed, carried_values([old], corrected))


@pytest.mark.parametrize(
    ("before", "after", "area"),
    [
        (
            ["shape: rectangle, width: 2 in, depth: 6 in"],
            ["shape: rectangle, width: 3 in, depth: 6 in"],
            12,
        ),
        (["name: W14x30"], ["name: W16x36"], 8.85),
        (["name: W14x30"], ["name: p", "{p: {sections: [W16x36, W10x33]}}"], 8.85),
        (["name: p", "{p: {sections: [W14x30]}}"], ["name: q", "{q: {sections: [W16x36]}}"], 8.85),
    ],
)
def test_a_student_keeps_the_section_that_they_were_shown(before, after, area):
    old, corrected = asking_area(*before).variant(3), asking_area(*after)
    new = regraded(old, corrected)
    assert new.answers["A"].value == pytest.approx(area)
    assert unlike_questions(old, new) == set()
    assert [change.kept for change in differing_givens(old.template, corrected)] == [True]


def test_another_shape_is_another_question():
    old = asking_area("shape: rectangle, width: 2 in, depth: 6 in").variant(0)
    new = regraded(old, asking_area("shape: triangle, width: 2 in, depth: 6 in"))
    assert unlike_questions(old, new) == {"A"}
