"""Maps an LMS's roles to roles in a course."""

from collections.abc import Iterable
from typing import Literal

LmsRole = Literal["instructor", "assistant", "student", "observer"]

_MEMBERSHIP = "http://purl.imsglobal.org/vocab/lis/v2/membership"
_TEACHING = {"Instructor", "ContentDeveloper", "Administrator"}


def course_role(roles: Iterable[str]) -> LmsRole | None:
    """Only roles in this course count: a student here may teach elsewhere in the school."""
    held, refinements = set(), set()
    for role in roles:
        if role.startswith(_MEMBERSHIP + "#"):
            held.add(role.partition("#")[2])
        elif role.startswith(_MEMBERSHIP + "/Instructor#"):
            refinements.add(role.partition("#")[2])
        elif role.isalpha():
            held.add(role)
    assists = "TeachingAssistant" in held or any(
        name.startswith("TeachingAssistant") or name == "Grader" for name in refinements
    )
    if held & _TEACHING:
        return "assistant" if assists and held & _TEACHING == {"Instructor"} else "instructor"
    if "Learner" in held:
        # Before assistants: Open edX calls a student who helps on the forum both.
        return "student"
    if assists:
        return "assistant"
    return "observer" if "Mentor" in held else None
