"""Marks answers against a stored key, and stores marks as JSON."""

import logging
from collections.abc import Iterable, Mapping
from typing import Any

from grader.course.problems.variant_content import Recipe
from grader.marking.answers import Key, key_from_json, mark_answer
from grader.marking.mark import Mark

_log = logging.getLogger(__name__)

WRONG = ("incorrect", "partial")
FREE = "free"
"""Set in a stored mark that a regrade gave to an answer which had been `invalid`."""


def marks_to_json(marks: Mapping[str, Mark]) -> dict[str, Any]:
    return {
        name: {
            "verdict": mark.verdict,
            "score": float(mark.score),
            "mistake": mark.mistake,
            "message": mark.message,
            "suspects": list(mark.suspects),
        }
        for name, mark in marks.items()
    }


def marks_from_json(data: Mapping[str, Any] | None) -> dict[str, Mark]:
    return {
        name: Mark(m["verdict"], m["score"], m["mistake"], m["message"], stored_suspects(m))
        for name, m in (data or {}).items()
    }


def stored_suspects(mark: Mapping[str, Any]) -> tuple[str, ...]:
    """A mark from before there were suspects has its mistake as the only one."""
    return tuple(mark.get("suspects") or filter(None, [mark["mistake"]]))


def free_questions(data: Mapping[str, Any] | None) -> set[str]:
    """Those of a submission's stored marks that used no attempt."""
    marks = (data or {}).items()
    return {name for name, mark in marks if mark["verdict"] == "invalid" or FREE in mark}


def keys_from_json(answer_key: Mapping[str, Any]) -> dict[str, Key]:
    return {name: key_from_json(key) for name, key in answer_key.items()}


def mark_answers(keys: Mapping[str, Key], answers: Mapping[str, str]) -> dict[str, Mark]:
    """An answer to a question that a regrade has removed gets no mark."""
    return {name: mark_answer(key, answers[name]) for name, key in keys.items() if name in answers}


def needs_diagnosis(marks: Mapping[str, Mark], carried_errors: bool) -> bool:
    """A partly right sketch has its own feedback, and can gain only from a carried error."""
    verdicts = {mark.verdict for mark in marks.values()}
    return "incorrect" in verdicts or (carried_errors and "partial" in verdicts)


def latest_wrong(
    keys: Mapping[str, Key], newest_first: Iterable[Mapping[str, str]]
) -> dict[str, str]:
    """Each question's latest wrong answer, whether or not it has been marked yet."""
    found: dict[str, str] = {}
    for answers in newest_first:
        unseen = {name: text for name, text in answers.items() if name not in found}
        for name, mark in mark_answers(keys, unseen).items():
            if mark.verdict in WRONG:
                found[name] = unseen[name]
    return found


def diagnosed(
    recipe: Recipe,
    keys: Mapping[str, Key],
    answers: Mapping[str, str],
    marks: dict[str, Mark],
    *,
    mistake_credit: Mapping[str, float],
    carried_errors: bool,
    earlier: Mapping[str, str],
) -> dict[str, Mark]:
    """The marks with mistakes named and part marks given, or as they were if that fails."""
    try:
        # Loads SymPy, which a process that only marks never needs.
        from grader.feedback import FeedbackPolicy, explain

        policy = FeedbackPolicy(mistake_credit=mistake_credit, carried_errors=carried_errors)
        explained = explain(recipe.variant(), marks, answers, policy, earlier, keys)
    except Exception:
        _log.exception("Diagnosis failed on problem %s; the verdicts stand", recipe.problem)
        return marks
    return {
        name: explained.get(name, mark) if mark.verdict in WRONG else mark
        for name, mark in marks.items()
    }
