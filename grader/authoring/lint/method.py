"""Checks that the method which a template names can work its problem."""

from collections.abc import Iterator

from grader.authoring.lint.tally import Sighting
from grader.authoring.teaching.choice import choice_for
from grader.authoring.variant import Variant


def unfit_method(variant: Variant) -> Iterator[Sighting]:
    named = variant.template.method
    if named is None:
        return
    choice = choice_for(variant)
    if reason := choice.obstacles[named]:
        others = [f"`{name}`" for name, obstacle in choice.obstacles.items() if not obstacle]
        advice = f"Name one of {', '.join(others)}, or leave" if others else "Leave"
        message = f"`{named}` does not apply. {reason} {advice} `method` out"
        yield Sighting("unfit-method", ("method",), message, "warning")
