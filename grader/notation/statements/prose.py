"""Takes the words off each end of a value, keeping any direction that they give.

Only words known to leave the value alone are taken. `not`, `twice` and `less than` are not among
them, and neither is any word that we have not met, so such an answer is never guessed at.
"""

import re
from dataclasses import dataclass

from grader.notation.characters import TracedText
from grader.notation.names import Vocabulary
from grader.notation.reading.surroundings import DIRECTIONS

_HARMLESS = """
about absolute according acting acts actual after again allowable along also amount an angle angular
ans answer answer's applied approx approximately are area around as at axial axis bar be beam
becomes believe bend bending bends bent bm both by calc calculated calculation cantilever carries
carry castigliano castigliano's center central centre centroid clapeyron column combined comes
compatibility computed concentrated conjugate constant contraflexure convention corresponding couple
critical curvature curve defl deflect deflected deflecting deflection deflections deflects
deformation depth derived determined developed deviation diagram diameter directed direction
directly displaced displacement displaces displacment distance distributed each elastic end ends
energy equal equals equation equations equilibrium equivalent estimate exact exactly exerts
experienced experiences expression extreme fiber fibre final finally find fixed fixing flexural for
force forces formula formulae found free function gap get gets girder give given gives goes going
got greatest has have height hence here highest hinge horizontal ie induced inertia inflection
integration intensity internal is it it's its itself joint joist just known largest lateral length
linear load loaded loading located location look looks macaulay macaulay's magnitude max maximum
maybe member method mid middle midpoint midspan min minimum modulus moment moments move moved
movement moves moving must my nearly needed net neutral node normal now numerically obtain obtained
occur occurring occurs of ok okay on original our out overall overhang peak permissible pin place
please point pointing points position probably produces prop provided provides pull pulls push
pushes qed radius rafter reach reaches reaction reactions reads really require required result
resultant resulting rigidity rod roller roof rotate rotated rotates rotating rotation rotational
roughly rounded safe second section seems seen sense settlement sf shaft shear shearing should shows
sign simply since size slope so sol soln solution span spans spring statics steel stiffness strain
stress superposition support supported supporting supports table take takes tangent tangential
thanks that that's the then theorem theory there therefore thickness think this through thus timber
tip to total transverse travels turn turning turns twist twists undeformed uniform using value
vertical vertically via virtual wall was we weight well when where which whose width will with work
would yes yields
"""
_WORDS = frozenset(_HARMLESS.split())
"""Without "from": "from B" and "from the wall" measure from where the question may not."""
_VERBS = {"down": "sags?|drops?|falls?|sinks?|settles|dips", "up": "rises?|lifts?"}
_POINT = r"(?:(?:the )?(?:point|support|end|node|joint|pin|roller|span|beam) )?(?-i:[A-Z]{1,2}'?)"
_PHRASES = (
    r"(?:to |correct to |rounded to )?(?:[1-9]|two|three|four) ?(?:s\.? ?f|d\.? ?p|"
    r"sig(?:nificant|\.)? ?(?:fig(?:ure)?s?|digits)|decimals?(?: places?)?)\.?",
    r"(?:measured )?(?:from|(?:to the )?right of) (?:(?:point |support |end )?(?-i:A)|"
    r"the (?:left(?:[- ]hand)?(?: end| support| side)?|origin)|left(?: end| support)?|(?-i:LHS))",
    r"(?:due to|under|beneath|caused by|from|to) (?:the |an? )?(?:(?:downward|upward|point|applied|"
    r"distributed|uniform) )*(?:load(?:ing|s)?|udl)(?: (?-i:[PWw]))?",
    r"from (?:the |its )?(?:original|initial|undeformed|table|equilibrium|statics|horizontal)",
    r"(?:left|right)(?:[- ]hand)? (?:end|support|tip|reaction|span)",
    rf"(?:at|of|on|@) ?(?<![a-z]){_POINT}|(?:point|support|end|node|joint) (?-i:[A-Z])",
    r"in (?=the |magnitude|total|size|terms )",
    r"in (?=(?:an? )?(?:up|down|clock|anti|counter)\w* dir)",
    r"(?-i:I)(?: |'ve )(?=got|get|think|found|have|make|calculated|obtained)|a (?=[a-z]{4})",
    r"mid[- ](?:span|point)|double[- ]integration|moment[- ]area|i\.e\.?|q\.e\.d\.?|@",
)
_JOINED = "|".join(
    f"(?P<{name}>{spellings}{'|' + _VERBS[name] if name in _VERBS else ''})"
    for name, spellings in DIRECTIONS.items()
)
_ENDS_WORD = r"(?:(?<![^\W_])|(?![\w^*/']))"
_SIDEWAYS = "|".join(
    rf"(?P<{side}>{side}wards?|(?:to|towards?) the {side}(?! of| end| support|[- ]hand))"
    for side in ("right", "left")
)
_AFTER_A_VALUE = {
    "below": "down",
    "above": "up",
    "right": "right",
    "left": "left",
    "T": "tension",
    "C": "compression",
}
"""Before one, "below" is "less than", and the others are parts of a name."""
_PROSE = re.compile(
    rf"(?:(?:{_JOINED}|{_SIDEWAYS}|(?P<tension>(?:in )?tension|tensile)"
    r"|(?P<compression>(?:in )?compression|compressive))(?! to [0-9])"
    rf"|{'|'.join(_PHRASES)}|(?P<word>[a-z]+(?:'s)?)(?:\.(?![0-9]))?){_ENDS_WORD}",
    re.IGNORECASE,
)
_SENSES = (*DIRECTIONS, "right", "left", "tension", "compression")
_UNIT_TOO = re.compile(r"(?<=[0-9]) (?:bar|min|second|strain)\b")
_LONGEST_TAIL = 200


@dataclass(frozen=True, slots=True)
class Worded:
    text: TracedText
    """Empty if there were only words."""
    directions: frozenset[str]


def without_prose(source: TracedText, names: Vocabulary) -> Worded:
    text = source.text
    end, directions = _words_from(text, 0, names, " ,.()[]", after_value=False)
    if end == len(text):
        return Worded(source.part(0, 0), frozenset(directions))
    start, directions = _lead(text, names)
    for place in range(max(start + 1, len(text) - _LONGEST_TAIL), len(text)):
        if text[place] in " ,([" and text[place - 1] not in " +-*/·^":
            end, more = _words_from(text, place, names, " ,.()[]-", after_value=True)
            is_unit = not names.names and _UNIT_TOO.match(text, place)
            if end == len(text) and _is_whole(text[place:]) and not is_unit:
                return Worded(source.part(start, place).stripped(), frozenset(directions | more))
    return Worded(source.part(start).stripped(), frozenset(directions))


def _lead(text: str, names: Vocabulary) -> tuple[int, set[str]]:
    start, directions = 0, set[str]()
    while True:
        start, more = _words_from(text, start, names, " ,", after_value=False)
        directions |= more
        closes = text.find(")", start)
        if not start or not text.startswith("(", start) or closes < 0:
            return start, directions
        end, more = _words_from(text[:closes], start + 1, names, " ,", after_value=False)
        if end < closes:
            return start, directions
        start, directions = closes + 1, directions | more


def _is_whole(tail: str) -> bool:
    """It has a word, and closes no bracket of the value's."""
    balanced = all(tail.count(opener) == tail.count(closer) for opener, closer in ("()", "[]"))
    return balanced and bool(tail.strip(" ,.()[]-")) and not tail.endswith("-")


def _words_from(
    text: str, start: int, names: Vocabulary, marks: str, *, after_value: bool
) -> tuple[int, set[str]]:
    """Where the harmless words from `start` end, and the directions among them."""
    directions: set[str] = set()
    while start < len(text):
        if text[start] in marks:
            start += 1
            continue
        match = _PROSE.match(text, start)
        if match is None or _is_formula(match, names):
            break
        word = match["word"] or ""
        if sense := _AFTER_A_VALUE.get(word if len(word) == 1 else word.lower()):
            if not after_value or (
                word in ("right", "left") and text.startswith(" of", match.end())
            ):
                break
            directions.add(sense)
        elif word and word.lower() not in _WORDS:
            break
        directions.update(sense for sense in _SENSES if match[sense])
        start = match.end()
    return start, directions


def _is_formula(match: re.Match[str], names: Vocabulary) -> bool:
    word = match[0].rstrip(".")
    if word.lower() in ("max", "min") and match.string.startswith("(", match.end()):
        return True
    return word in names.meanings or set(word) <= set(names.names)
