"""The part of an assignment's form that groups its chosen problems into pools."""

from collections.abc import Sequence
from dataclasses import dataclass

from flask import g, request

from grader.course.assignments.assignments import Entry, PoolChoice, ProblemChoice
from grader.course.assignments.overview import AssignmentView
from grader.course.service.errors import Invalid
from grader.web.pages import forms

_POOL, _DRAW = "pool:", "draw:"


@dataclass(frozen=True)
class PoolFields:
    pool_of: dict[str, str]
    """By problem, for those that are in one."""
    draws: dict[str, str]
    """By pool."""


def pool_fields(assignment: AssignmentView | None) -> PoolFields:
    """As they were typed, if the form has just been refused."""
    if "refusal" in g and "title" in request.form:
        return PoolFields(_typed(_POOL), _typed(_DRAW))
    numbered = list(enumerate(assignment.pools if assignment else [], start=1))
    return PoolFields(
        {problem: str(number) for number, pool in numbered for problem in pool.pool},
        {str(number): str(pool.draw) for number, pool in numbered},
    )


def with_pools(choices: Sequence[ProblemChoice]) -> list[Entry]:
    """Each pool takes the place of its first problem."""
    pool_of = _typed(_POOL)
    entries: list[Entry] = []
    for choice in choices:
        pool = pool_of.get(choice.id)
        members = [one for one in choices if pool and pool_of.get(one.id) == pool]
        if not members:
            entries.append(choice)
        elif choice is members[0]:
            if any(one.points != choice.points for one in members):
                message = f"Give every problem in pool {pool} the same points."
                raise Invalid(message, field="problems")
            draw = forms.whole_number(f"{_DRAW}{pool}")
            ids = [one.id for one in members]
            entries.append(PoolChoice(ids, 1 if draw is None else draw, choice.points))
    return entries


def _typed(prefix: str) -> dict[str, str]:
    return {
        name.removeprefix(prefix): value
        for name, value in request.form.items()
        if name.startswith(prefix) and value
    }
