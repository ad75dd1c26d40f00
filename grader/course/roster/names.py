"""Names on a roster: putting their parts together, and telling whether two could be one."""

import re
from typing import Literal, Protocol

from grader.course.people.name_order import folded

_UNSPACED = re.compile("[\u3040-\u30ff\u3400-\u9fff\uac00-\ud7af]+")
_SUFFIX = re.compile(r"(?i)(jr|sr|ii|iii|iv|phd|md)\.?")

Likeness = Literal["unknown", "same", "near", "different"]


class NamedStudent(Protocol):
    @property
    def name(self) -> str: ...
    @property
    def student_id(self) -> str: ...


def name_and_surname(
    whole: str, first: str, last: str, *, surname_leads: bool = False
) -> tuple[str, str]:
    """The surname is left empty where the columns do not show it: it is never guessed."""
    if last and whole and not first:
        if _holds(whole, last):
            return whole, last
        first = whole
    if first and last:
        if "," in last and _holds(last, first):
            return last, _before_comma(last)
        if _UNSPACED.fullmatch(last + first):
            return last + first, last
        return (f"{last} {first}" if surname_leads else f"{first} {last}"), last
    return whole or first or last, last or _before_comma(whole)


def name_words(name: str) -> list[str]:
    """Without case or accents, and with `Surname, Given` turned round."""
    if surname := _before_comma(name):
        name = f"{name.partition(',')[2]} {surname}"
    if _UNSPACED.fullmatch(joined := "".join(name.split())):
        return [joined]
    return re.findall(r"[^\W_]+", folded(name))


def own_name(person: NamedStudent) -> list[str]:
    """Nothing where an id or an address stands in for the name."""
    return [] if person.name == person.student_id or "@" in person.name else name_words(person.name)


def likeness(one: NamedStudent, other: NamedStudent) -> Likeness:
    """`near` names share a word, as do those of siblings, or of one student after marriage."""
    ours, theirs = own_name(one), own_name(other)
    if not ours or not theirs:
        return "unknown"
    if names_agree(ours, theirs):
        return "same"
    return "different" if set(ours).isdisjoint(theirs) else "near"


def names_agree(one: list[str], other: list[str]) -> bool:
    """The same words in any order, but for a middle name, an initial or a shortened name."""
    fewer, more = sorted((one, other), key=len)
    if len(fewer) < 2:
        return bool(fewer) and fewer == more
    unmatched = [word for word in fewer if word not in more]
    spare = [word for word in more if word not in fewer]
    if len(unmatched) != 1:
        return not unmatched
    shares_a_name = any(len(word) > 1 and word in more for word in fewer)
    return shares_a_name and any(_is_short_for(unmatched[0], word) for word in spare)


def _is_short_for(one: str, other: str) -> bool:
    return (one + other).isalpha() and (one.startswith(other) or other.startswith(one))


def _holds(whole: str, part: str) -> bool:
    if _UNSPACED.fullmatch(part):
        return whole.startswith(part) and whole != part
    return set(name_words(part)) < set(name_words(whole))


def _before_comma(name: str) -> str:
    before, _, after = (part.strip() for part in name.partition(","))
    return before if after and not _SUFFIX.fullmatch(after) else ""
