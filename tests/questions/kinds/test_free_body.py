"""A wall gives two forces and a couple, a pin two forces, and a roller one."""

import json

import pytest

from grader.lint import lint
from grader.marking.answers import key_from_json, key_to_json, mark_answer
from grader.marking.restating import asks_alike, restated
from grader.presenting.present import present
from grader.templates.faults import TemplateError
from grader.worked import worked_solution
from tests.support.templates import asking

FREE_BODY = "{sketch: free-body}"
WALL = ("type: pin", "type: fixed")


def key_of(*changes):
    return key_from_json(json.loads(json.dumps(key_to_json(asking(FREE_BODY, *changes)[1]))))


@pytest.mark.parametrize(
    ("changes", "text", "score", "remark"),
    [
        ((), "A:up,B:up", 1, ""),
        ((), "B:down, A:left, A:up", 1, ""),
        ((), "A:up", 0.5, "missing at B"),
        ((), "A:up,B:up,B:right", 0.5, "roller at B does not stop the beam moving sideways"),
        ((), "A:up,B:up,C:up", 0.5, "No support acts at C"),
        ((), "A:up,A:clockwise,B:up,B:clockwise", 0, "pin at A does not stop the beam turning"),
        (WALL, "A:up,A:clockwise,B:up", 1, ""),
        (WALL, "A:up,A:right,B:up", 0.6667, "missing at A"),
        (
            (*WALL, "  loads:", "  hinges: [C]\n  loads:"),
            "A:up,A:clockwise,B:up,C:up",
            0.6667,
            "hinge",
        ),
        (("down: P", "down: P, right: P"), "A:up,B:up", 0.6667, "missing at A"),
        (("down: P", "down: P, right: P"), "A:up,B:up,A:left", 1, ""),
        (("type: pin", "type: guided"), "A:counterclockwise,B:up", 1, ""),
        ((*WALL, "roller, at: B", "roller, at: B, gap: 1 m"), "A:up,A:clockwise", 1, ""),
    ],
)
def test_each_reaction_is_placed_in_either_sense(changes, text, score, remark):
    mark = mark_answer(key_of(*changes), text)
    assert mark.score == score and remark in mark.message


@pytest.mark.parametrize("text", ["D:up", "A", "A:sideways", ","])
def test_what_is_no_arrow_costs_no_attempt(text):
    assert mark_answer(key_of(), text).verdict == "invalid"


def test_the_page_and_the_hints_do_not_tell_which_reactions_act():
    pinned, walled = (asking(FREE_BODY, *changes)[0] for changes in ((), WALL))
    assert present(pinned).questions == present(walled).questions
    assert worked_solution(pinned).hints == worked_solution(walled).hints != ()
    assert "fixed support at A gives a vertical force and a couple" in worked_solution(walled).html
    assert [finding.message for finding in lint(walled.template, 2)] == []


def test_keys_of_a_diagram_are_refused():
    with pytest.raises(TemplateError, match="`unit` cannot be used"):
        asking("{sketch: free-body, unit: kN}")


def test_a_regrade_follows_a_renamed_point_but_not_another_support():
    old, renamed = key_of(), key_of("B: L", "D: L", "at: B", "at: D")
    assert restated("A:up,B:down", old, renamed, {}) == "A:up,D:down"
    assert asks_alike(old, renamed, {}) and not asks_alike(old, key_of(*WALL), {})
