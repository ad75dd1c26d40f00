"""The four choices that the generator's page and the practice page share."""

from collections.abc import Mapping

from grader.course.problems.generating import checked_wish
from grader.generator.methods import METHODS
from grader.generator.wish import TOPICS, Wish
from grader.web.pages.forms import whole_number
from grader.web.pages.wording import named

OPTIONS = {
    "kind": [(kind, named(topic)) for kind, topic in TOPICS.items()],
    "method": sorted((method, named(method)) for method in METHODS),
    "units": [("si", "SI: m, kN"), ("us", "US: ft, kip")],
}


def wish_in(fields: Mapping[str, str]) -> Wish:
    difficulty = whole_number("difficulty", fields.get("difficulty", ""))
    return checked_wish(difficulty=difficulty, **{name: fields.get(name) for name in OPTIONS})
