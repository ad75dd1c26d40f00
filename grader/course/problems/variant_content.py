"""Turns a stored template into variants. SymPy is loaded only when one is asked for."""

from __future__ import annotations

import hashlib
import json
import secrets
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from typing import TYPE_CHECKING, Any

from grader.marking.answers import key_to_json
from grader.store.tables import ProblemVersion
from grader.templates.faults import TemplateError

if TYPE_CHECKING:
    from grader.questions.variant import Variant
    from grader.template_loader import LoadedTemplate

_SEED_BITS = 53
_SEEDS_TRIED = 6


@dataclass(frozen=True)
class Recipe:
    """The template, seed and values from which a stored variant is worked again."""

    problem: str
    source: str
    seed: int
    drawn: dict[str, Any]

    def template(self) -> LoadedTemplate:
        return _template(self.problem, self.source)

    def variant(self) -> Variant:
        return _rebuilt(self.problem, self.source, self.seed, json.dumps(self.drawn))


@dataclass(frozen=True)
class Content:
    """A variant as plain data, ready to store."""

    seed: int
    drawn: dict[str, Any]
    answer_key: dict[str, Any]
    presentation: dict[str, Any]
    weights: dict[str, float]


def fingerprint(drawn: dict[str, Any]) -> str:
    return hashlib.sha256(json.dumps(drawn, sort_keys=True).encode()).hexdigest()[:16]


def content_of(variant: Variant) -> Content:
    from grader.presenting.present import present

    questions = variant.template.questions
    return Content(
        seed=variant.seed,
        drawn=variant.drawn,
        answer_key={name: key_to_json(key) for name, key in variant.answers.items()},
        presentation=present(variant).to_json(),
        weights={name: float(question.weight) for name, question in questions.items()},
    )


def draw_content(problem: str, source: str, is_taken: Callable[[str], bool]) -> Content:
    """From a secret seed, preferring values whose fingerprint nobody has drawn yet."""
    template = _template(problem, source)
    repeat: Variant | None = None
    fault: TemplateError | None = None
    for _ in range(_SEEDS_TRIED):
        try:
            variant = template.variant(secrets.randbits(_SEED_BITS))
            if not is_taken(fingerprint(variant.drawn)):
                return content_of(variant)
            repeat = variant
        except TemplateError as error:
            # Lint draws a sample of seeds, so a rare one may still fail.
            fault = error
    if repeat is None:
        assert fault is not None
        raise fault
    return content_of(repeat)


def given_changes(old: ProblemVersion, new: ProblemVersion) -> list[dict[str, Any]]:
    """As JSON. There are none if a version cannot be read, which each student's row will say."""
    from grader.corrections.differences import differing_givens

    try:
        templates = [_template(one.problem, one.source) for one in (old, new)]
    except TemplateError:
        return []
    return [vars(change) for change in differing_givens(*templates)]


@lru_cache(maxsize=64)
def _template(problem: str, source: str) -> LoadedTemplate:
    from grader.template_loader import read_template

    return read_template(source, problem)


# Diagnosis keeps what it finds on the variant, for the student's next attempt.
@lru_cache(maxsize=256)
def _rebuilt(problem: str, source: str, seed: int, drawn: str) -> Variant:
    from grader.corrections.kept_values import stored_variant

    return stored_variant(_template(problem, source), seed, json.loads(drawn))
