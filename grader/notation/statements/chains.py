"""Cuts an answer into clauses, and each clause into the values that it says are equal."""

import re
from dataclasses import dataclass, replace

from grader.notation.characters import CLOSE, OPEN, TracedText
from grader.notation.errors import NotationError, quoted
from grader.notation.limits import MOST_PARTS
from grader.notation.names import WORD, Vocabulary
from grader.notation.reading.surroundings import (
    DIRECTIONS,
    RIGIDITY,
    Core,
    is_label,
    undecorated,
    without_direction,
)
from grader.notation.statements.brackets import cut, partners
from grader.notation.statements.prose import without_prose
from grader.notation.units.spelling import scan_unit

_THEREFORE = r"[⇒⟹→⟶➔∴]|[-=]+>|:(?!=)|\b(?i:so|therefore|hence|thus|giving|i\.e\b\.?|ie)(?= |,)"
_CLAUSE = re.compile(rf",? ?(?:{_THEREFORE}),?|;|,(?![0-9])|(?<![0-9]),|\. (?=[A-Z])| (?i:or|and) ")
_LAST_ARROW = re.compile(r" ?(?:[→⟶➔➡]|-+>)(?=\)?$)")
"""Anywhere else it means "therefore"."""
_LEFT_ARROW = re.compile(r" ?[←⟵⬅] ?")
_FOLLOWS = re.compile(_THEREFORE)
_LINK = re.compile(r"(?<![<>!])(?::?=[=~]?|≈|~=?)|(?<= )(?:is|equals)(?= )")
_RUN_ON = re.compile(r"(= ?-?[0-9.]+ ?[a-zA-Z°]*) (?=[RMVθδΔσ]_?\{?(?:[A-Z0-9]|max)\}? ?=)")
_PLACE = re.compile(
    r"(?:\b(?i:at|when|where)|@) ?(?:[xz] ?= ?|(?=[0-9]|L/))"
    rf"(?P<value>(?:sqrt\(\w+\)|[\w./√{OPEN}{CLOSE}])*[\w{CLOSE})]?(?<!\.)"
    r"(?: ?(?:mm|m|ft|in(?! the))\b)?)"
    r"(?: from (?:the )?(?:[A-Z]\b|(?:left|right|fixed|free)(?: end| support)?|wall))?"
)
_SENSE = "|".join(f"(?P<{name}>{spellings})" for name, spellings in DIRECTIONS.items())
_SIGN = r"(?:(?P<plus>positive|\+ve)|negative|minus|-ve)"
_MEANS = r"(?: (?:is|as|being|means|meaning|indicates|shows|for|taken|=))*"
_CONVENTIONS = [
    re.compile(rf"(?:\b(?:taking|with|where|assuming) )?(?<![a-z])(?:{form})(?![a-z])", re.I)
    for form in (
        rf"(?:{_SENSE}){_MEANS} {_SIGN}",
        rf"(?:the )?{_SIGN}(?: sign)?{_MEANS} (?:{_SENSE})",
    )
]
_OPPOSITES = {"up": "down", "clockwise": "counterclockwise", "sagging": "hogging"}
OPPOSITES = _OPPOSITES | {second: first for first, second in _OPPOSITES.items()}
_EMPTY_BRACKETS = re.compile(r"\([ ,]*\)")
_DESIGN_CHECK = re.compile(r"(?i)(?<=[a-z]) ?[<>]=? ?[^<>]{1,40}\b(?:ok|okay|safe|adequate)\b\W*$")
_SECOND_VALUE = re.compile(r"\((?:or |i\.e\.,? |about |approx\.? |[=≈~] ?)?(?=[-+]?[0-9.])")
_MULTIPLE = re.compile(r"(?:[0-9]+(?:\.[0-9]+)?[ *·]?)?")
_UNIT_IN_LABEL = re.compile(r" ?(?:[(\[](?:in )?| in )([^()\[\]]+)[)\]]?$")
_RESULT = re.compile(
    r"[δθσφΣ∑]|Δ(?!T)|(?i:delta|theta|sigma|sum)|(?<![A-Za-z_{])(?:R|[yv](?![A-Za-z]))"
    r"|(?<![A-Za-z])(?!sqrt)[a-z]{4}"
)
_GIVEN = re.compile(r"(?![MVxdDfuYz])[^\W\d_]")


@dataclass(frozen=True, slots=True)
class Clause:
    sides: tuple[Core, ...]
    """Without the names among them. The last is the clause's result."""
    fault: NotationError | None
    """Set if the clause gives something else than the answer, as `6R = 225` does."""
    follows: bool
    """Whether it is drawn from the clause before, as after "so"."""
    is_equation: bool
    """Whether it names what it gives, and so may be about another quantity. Not so beside "or"."""


@dataclass(frozen=True, slots=True)
class Statement:
    clauses: tuple[Clause, ...]
    place: TracedText | None
    """The `3 m` of "at x = 3 m"."""


def statement_of(source: TracedText, names: Vocabulary) -> Statement:
    source, positive = _without_convention(
        source.sub(_LAST_ARROW, " rightward").sub(_LEFT_ARROW, " leftward ")
    )
    if not names.names:
        source = source.sub(_DESIGN_CHECK, "").sub(_RUN_ON, r"\1, ")
    if place := _PLACE.search(source.text):
        end = place.end() - (place[0].count(")") > place[0].count("("))
        if clauses := _clauses(source.replaced(place.start(), end, " "), names, positive):
            return Statement(clauses, source.part(*place.span("value")))
    if clauses := _clauses(source, names, positive):
        return Statement(clauses, None)
    raise NotationError("There is no value here. Write the answer itself.")


def _without_convention(source: TracedText) -> tuple[TracedText, str | None]:
    for convention in _CONVENTIONS:
        if match := convention.search(source.text):
            direction = next(name for name in DIRECTIONS if match[name])
            positive = direction if match["plus"] else OPPOSITES[direction]
            return source.replaced(*match.span(), " "), positive
    return source, None


def _clauses(source: TracedText, names: Vocabulary, positive: str | None) -> tuple[Clause, ...]:
    parts = cut(source.sub(_EMPTY_BRACKETS, ""), _CLAUSE)
    clauses: list[Clause] = []
    waiting: set[str] = set()
    for (before, part), (after, _) in zip(parts, [*parts[1:], ("", source)], strict=True):
        worded = without_prose(part, names)
        heads_next = after.strip() in (":", "->", "→") and _is_name(worded.text.text, names)
        if worded.text.text and not heads_next:
            follows = _FOLLOWS.search(before) is not None
            clause = _clause(part, names, Core(part, None, positive), follows=follows)
            if "or" in (before + after).lower().split():
                clause = replace(clause, is_equation=False)
            if clause.sides:
                clauses.append(_directed(clause, waiting))
                waiting = set()
                continue
        if worded.directions and re.search(r"(?i)load|force", part.text):
            raise NotationError("Write the direction next to the value that it belongs to.")
        if clauses:
            clauses[-1] = _directed(clauses[-1], set(worded.directions))
        else:
            waiting |= worded.directions
    if sum(len(clause.sides) for clause in clauses) > MOST_PARTS:
        raise NotationError(f"This has more than {MOST_PARTS} values. Give only the answer.")
    for index in range(len(clauses) - 1, 0, -1):
        direction = clauses[index].sides[-1].direction
        if clauses[index].follows and direction and not clauses[index - 1].sides[-1].direction:
            clauses[index - 1] = _directed(clauses[index - 1], {direction})
    return tuple(clauses)


def _directed(clause: Clause, directions: set[str]) -> Clause:
    """One direction serves the whole of a chain."""
    directions = directions | {side.direction for side in clause.sides if side.direction}
    if len(directions) > 1:
        raise NotationError("This gives two directions. Keep one of them.")
    direction = next(iter(directions), None)
    return replace(clause, sides=tuple(replace(side, direction=direction) for side in clause.sides))


def _clause(source: TracedText, names: Vocabulary, shared: Core, *, follows: bool) -> Clause:
    parts = [without_prose(part, names) for _, part in cut(source, _LINK)]
    directions = {direction for part in parts for direction in part.directions}
    texts = [part.text for part in parts]
    if len(texts) > 1 and not texts[-1].text and not parts[-1].directions:
        texts = []
    fault = None
    if len(texts) > 1:
        head = texts[0]
        if label := _label(head.text, names, shared):
            shared, texts = label, texts[1:]
        elif _is_about_the_answer(head.text, names):
            fault = head.locate(NotationError(_more_than_a_name(head.text), 0))
    *working, last = [text for text in texts if text.text] or [source.part(0, 0)]
    working = [text for text in working if not _is_name(text.text, names)]
    if working and _is_name(last.text, names):
        last = working.pop()
    sides = []
    for text in [*working, *_said_twice(last, names)] if last.text else ():
        worded = without_prose(text, names)
        core = without_direction(worded.text, names)
        directions |= worded.directions
        sides.append(replace(shared, text=core.text, direction=core.direction))
    return _directed(Clause(tuple(sides), fault, follows, len(parts) > 1), directions)


def _more_than_a_name(label: str) -> str:
    return (
        f"{quoted(label)} is more than a name for the answer. Give one answer, "
        'with at most a name such as y before the "=".'
    )


def _is_name(text: str, names: Vocabulary) -> bool:
    """Of the answer: a symbol of the question's own is a value."""
    bare = undecorated(text)
    if not bare or re.search(r"[ ,.]", bare) or bare in names.meanings:
        return False
    return is_label(text, names) and not set(bare) <= set(names.names)


def _label(head: str, names: Vocabulary, shared: Core) -> Core | None:
    """What a name before the first `=` says of the values after it; None if it is no name."""
    if not head:
        return shared
    unit = _UNIT_IN_LABEL.search(head)
    if unit and not names.names and (found := scan_unit(unit[1], 0)) and found[1] == len(unit[1]):
        head, shared = head[: unit.start()], replace(shared, unit=unit[1])
    number = _MULTIPLE.match(head)
    assert number is not None
    bare = undecorated(head[number.end() :])
    if RIGIDITY.search(bare) and is_label(RIGIDITY.sub("", bare, count=1).strip("() "), names):
        return replace(shared, multiple=f"{number[0]}EI")
    return shared if not head or is_label(head, names) else None


def _is_about_the_answer(head: str, names: Vocabulary) -> bool:
    """`2δ` and `R_A + R_B` are, and so is `-M`; `wL/2` and `20*27/195` are working."""
    if names.names:
        return not all(_is_declared(word, names) for word in WORD.findall(head))
    bare = undecorated(head)
    only_results = (
        re.search("[MVxdDfuYz]", bare)
        and not _GIVEN.search(bare)
        and "x10" not in bare.replace(" ", "")
    )
    is_multiple = re.fullmatch(r"[-0-9. *]+[^\W\d_π]", bare)
    letter = re.search(r"(?<=[0-9) ])[a-zA-Z]", head)
    unit = letter and scan_unit(head, letter.start())
    has_unit = unit and unit[1] == len(head)
    return not has_unit and bool(_RESULT.search(head) or only_results or is_multiple)


def _is_declared(word: str, names: Vocabulary) -> bool:
    try:
        names.first_name(word, 0)
    except NotationError:
        return False
    return True


def _said_twice(last: TracedText, names: Vocabulary) -> list[TracedText]:
    """`2.77 mm (0.00277 m)`, with the value outside the brackets last."""
    text = last.text
    for opens, closes in partners(text).items():
        inside = _SECOND_VALUE.match(text, opens)
        apart = closes == len(text) - 1 and re.search(r"[^-+*·/^ xX] $", text[:opens])
        # In a formula, a bracket is a factor unless it starts with a word or a sign such as "=".
        if inside and apart and (not names.names or inside.end() > opens + 1):
            return [last.part(inside.end(), closes), last.part(0, opens).stripped()]
    return [last]
