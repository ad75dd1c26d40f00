"""Strips the words round an answer: a leading `y =`, a direction, a full stop."""

import re
from dataclasses import dataclass

from grader.notation.characters import CLOSE, OPEN, TracedText
from grader.notation.errors import NotationError, ambiguity, quoted
from grader.notation.names import Vocabulary
from grader.notation.units.spelling import scan_unit

DIRECTIONS = {
    "up": "up(?:wards?)?|[↑⬆⇑⇧⭡▲🡑🠕]",
    "down": "down(?:wards?)?|[↓⬇⇓⇩⭣▼🡓🠗]",
    "counterclockwise": r"(?:counter|anti)[- ]?clock[- ]?wise|[ac]\.?c\.?w\.?|[↺⟲↶⭯⥀🔄]",
    "clockwise": r"clock[- ]?wise|c\.?w\.?|[↻⟳↷⭮⥁🔃]",
    "sagging": "sagging",
    "hogging": "hogging",
}
_ANY = "|".join(f"(?P<{name}>{spellings})" for name, spellings in DIRECTIONS.items())
_NOUN = r"(?:\ (?:direction|deflection|displacement|rotation|moment|force))?"
_AFTER = re.compile(
    rf",?\ ?(?:(?P<bracket>[(\[{OPEN}])\ ?)?(?:in\ the\ )?(?:{_ANY}){_NOUN}"
    rf"(?(bracket)\ ?[)\]{CLOSE}])$",
    re.IGNORECASE,
)
_BEFORE = re.compile(
    rf"(?P<bracket>\()?(?:{_ANY})(?(bracket)\)|(?:(?<![a-z])|(?![a-z])))(?:\ by\b)?,?",
    re.IGNORECASE,
)
_DIRECTION_WORD = re.compile(rf"(?<![a-z])(?:{_ANY})(?![a-z])", re.IGNORECASE)
_ANY_SURROUNDING = re.compile(
    r"[^ -9<>-}\x02\x03α-ω⟨⟩√·]|[.]$|up|down|clock|c\.?w|gging", re.IGNORECASE
)
"""A quick test that most answers fail: no label, direction or full stop is without one of these."""
_LONGEST_DIRECTION = 50

_EQUALS = re.compile(rf"[(\[{{{OPEN}]|[)\]}}{CLOSE}]|(?P<equals>:?=(?:=|~)?|≈|:|~=?)")
_HEADING = re.compile(r"(?i)ans|result|defl|slope|rotation|moment|shear|reaction|force|stress")
_LATER_WORD = re.compile(r"(?:(?<![0-9])\ |[(\[])([a-zA-Z]+)")
_DECORATION = re.compile(r"\|?_\{[^{}]*\}|_\w+|(?<=[\w'\"}])\ ?\((?:[^()]|\([^()]*\))*\)")
RIGIDITY = re.compile(
    r"^E[ *·]?I(?![ *·]*(?:$|min|max|req|eff|[xz0-9]))[ *·]*|(?<=[^E])[ *·]*E[ *·]?I$"
)
"""The `EI` of `EI y`, which makes the label more than a name."""
_QUALIFIER = re.compile(
    r"(?i)\b(?:or|and|not|minus|negative|twice|double|half|times|than|least|most|wrong)\b"
    r"|(?:Σ|\bsum(?: of)?) ?(?:[FMV]|forces|moments)"
    r"|\b(?:tensi|compressi|(?:left|right)ward|to the (?:left|right)\b(?! of))"
)
_LABEL = re.compile(
    r"(?:d(?:\^?[234])?\ ?\w/d\ ?x(?:\^?[234])?|(?P<words>[^\W\d_][\w ,.@]*)['\"]*)\ ?"
)


@dataclass(frozen=True, slots=True)
class Core:
    text: TracedText
    direction: str | None
    positive: str | None = None
    """The direction that the writer says is positive."""
    multiple: str = ""
    """What the answer is multiplied by in this text: `6EI` after `6EIy =`."""
    unit: str = ""
    """The unit that the label gives a bare number, as in `y (m) =`."""


def core_of(answer: TracedText, names: Vocabulary) -> Core:
    if answer.text and not _ANY_SURROUNDING.search(answer.text):
        return Core(answer, None)
    return without_direction(_without_labels(answer, names), names)


def without_direction(text: TracedText, names: Vocabulary) -> Core:
    if text.text.endswith((".", ";")) and not text.text.endswith(".."):
        text = text.part(0, -1).stripped()
    direction = None
    for _ in range(2):
        found = _take_direction(text, names)
        if found is None:
            break
        if direction not in (None, found.direction):
            raise NotationError("This gives two directions. Keep one of them.")
        text, direction = found.text, found.direction
    if not text.text:
        raise NotationError("There is no value here. Write the answer itself.")
    return Core(text, direction)


def _take_direction(text: TracedText, names: Vocabulary) -> Core | None:
    after = _AFTER.search(text.text, max(len(text.text) - _LONGEST_DIRECTION, 0))
    for match in (after, _BEFORE.match(text.text)):
        if match is None:
            continue
        direction = next(name for name in DIRECTIONS if match[name])
        word = match[direction]
        rest = text.part(0, match.start()) if match is after else text.part(match.end())
        at_edge = text.text.endswith if match is after else text.text.startswith
        if any(word in name != word and at_edge(name) for name in names.meanings):
            continue
        if word in names.meanings or set(word) - {"."} <= set(names.names):
            # With c and w declared, `cw` is a product, unless it stands apart as a word would.
            apart = match is after and match[0][0] in ", " and rest.text[-1:] not in "+-*/·"
            if apart and word not in names.meanings:
                doubt = ambiguity(word, "*".join(word), direction, match.start(direction))
                raise text.locate(doubt)
            continue
        return Core(rest.stripped(), direction)
    return None


def _without_labels(answer: TracedText, names: Vocabulary) -> TracedText:
    depth = start = 0
    for match in _EQUALS.finditer(answer.text):
        if not match["equals"]:
            depth += 1 if match[0] in ("(", "[", "{", OPEN) else -1
        elif depth == 0:
            label = answer.text[start : match.start()].strip()
            is_name = is_label(label, names) and (match[0] != ":" or _HEADING.search(label))
            if label and not is_name:
                message = (
                    f"{quoted(label)} is more than a name for the answer. Give one answer, "
                    f"with at most a name such as y before the {quoted(match[0])}."
                )
                raise answer.locate(NotationError(message, match.start()))
            start = match.end()
    return answer.part(start).stripped() if start else answer


def undecorated(label: str) -> str:
    """Without subscripts and arguments: `y` for `y_max(L/2)`."""
    return _DECORATION.sub("", label.replace(OPEN, "").replace(CLOSE, ""))


def is_label(label: str, names: Vocabulary) -> bool:
    """A name only. `2y =`, `-y =` and `EI y =` bear on the value, so cannot be dropped."""
    if len(label) > 80 or _DIRECTION_WORD.search(label):
        return False
    # The `m` of `y (m) =` is a unit that would be lost.
    if any(
        word not in names.meanings and scan_unit(word, 0) for word in _LATER_WORD.findall(label)
    ):
        return False
    bare = undecorated(label)
    match = _LABEL.fullmatch(bare)
    if match is None or _QUALIFIER.search(bare) or ("I" in bare and RIGIDITY.search(bare)):
        return False
    letters = (match["words"] or "").replace(" ", "")
    is_product = len(letters) > 1 and all(letter in names.names for letter in letters)
    return letters in names.meanings or not is_product or letters.endswith("x")
