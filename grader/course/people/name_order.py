"""The order in which people are listed: by surname where it is known, and otherwise by name."""

import unicodedata
from typing import Protocol

from sqlalchemy import func

from grader.store.tables import CourseMember

# Unicode does not write these as a plain letter with a mark. O'Neil is filed as ONeil.
_PLAIN = str.maketrans(
    {"æ": "ae", "œ": "oe", "ø": "o", "ł": "l", "đ": "d", "ð": "d", "þ": "th", "\u0131": "i"}
    | {"-": " ", ",": "", "'": "", "\u2019": "", "\u02bb": ""}
)

BY_NAME = (
    func.lower(func.coalesce(func.nullif(CourseMember.surname, ""), CourseMember.name)),
    func.lower(CourseMember.name),
    CourseMember.person_id,
)
"""`name_order` for a query's ORDER BY. Accented letters fall where the database puts them."""


class NamedPerson(Protocol):
    @property
    def person_id(self) -> str: ...
    @property
    def name(self) -> str: ...
    @property
    def surname(self) -> str: ...


def name_order(member: NamedPerson) -> tuple[str, str, str]:
    """A sort key. It ends in the id, so that namesakes keep their places from page to page."""
    return folded(member.surname or member.name), folded(member.name), member.person_id


def folded(text: str) -> str:
    """Without case, accents or the punctuation of names."""
    letters = unicodedata.normalize("NFKD", text).casefold().translate(_PLAIN)
    return "".join(letter for letter in letters if not unicodedata.combining(letter))
