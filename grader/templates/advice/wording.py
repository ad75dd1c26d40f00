"""What an author meant by a formula or a value written in words, or in a textbook's symbols."""

import re
from collections.abc import Collection, Mapping
from contextlib import suppress
from difflib import get_close_matches

from grader.notation.errors import NotationError
from grader.notation.units.spelling import parse_unit
from grader.results.table import RESULTS
from grader.templates.faults import Origin
from grader.templates.file.schema import Parameter

_SYMBOLS = {
    "reaction": "R Ry Rv",
    "horizontal_reaction": "H Rx Rh",
    "shear": "V S Q SF",
    "moment": "M BM",
    "slope": "θ theta phi φ",
    "deflection": "y v w u d δ Δ delta Delta",
    "axial_force": "N",
    "second_moment": "I Ixx",
    "section_modulus": "Z",
    "bending_stress": "σ sigma",
    "shear_stress": "τ tau",
}
_PHRASES = {
    "reaction": "support reaction, reaction force, support force, prop force",
    "reaction_moment": "fixing moment, fixed end moment, support moment, moment reaction",
    "shear": "shearing force, sf",
    "moment": "bm, bending",
    "slope": "rotation, angle, gradient, angle of rotation",
    "deflection": "displacement, sag, deflexion, defl, drop",
    "axial_force": "normal force, thrust, axial",
    "contraflexure": "inflection, inflexion, inflection point, point of inflection",
    "second_moment": "moment of inertia, inertia",
    "centroid": "neutral axis",
    "bending_stress": "stress, normal stress, flexural stress",
}
_GREATEST = ("max", "maximum", "greatest", "largest", "peak")
_NUMBER = r"-?\d+(?:[.,]\d+)?"
_UNIT = r"[^\W\d][\w*/^·]*"
_RANGE = re.compile(
    rf"(?:from |between |range|random)?[ (]*({_NUMBER}) *(?:{_UNIT} +)??(?:to|and|-|–|\.\.+|…) *"
    rf"({_NUMBER})\)? *({_UNIT})??,? *"
    rf"(?:\(?(?:in steps of|steps?|by) *({_NUMBER}) *({_UNIT})?\)?)?"
)


def parameter_advice(entries: Mapping[str, str | Parameter], origin: Origin) -> str | None:
    """For the value at `origin`, which could not be read."""
    match origin:
        case ("parameters", str(name)) if isinstance(text := entries[name], str):
            return value_advice(name, text)
        case ("parameters", str(name), "choices", *index):
            if isinstance(entry := entries[name], Parameter) and entry.choices:
                return _choice_advice(entry.choices[int(index[0]) if index else 0])
    return None


def value_advice(name: str, text: str) -> str | None:
    """For a parameter whose range or choices are written out in words."""
    if len(text) > 200:
        return None
    if found := _RANGE.fullmatch(text):
        least, most, step = ((found[n] or "").replace(",", ".") for n in (1, 2, 4))
        step = step or _fitting_step(float(most) - float(least))
        entry, unit = f"min: {least}, max: {most}, step: {step}", found[3] or found[5]
        reason = "a range is given by `min`, `max` and `step`"
    elif found := re.fullmatch(rf"({_NUMBER}(?:(?:,? or |[,;] ){_NUMBER})+) *({_UNIT})?", text):
        values = (value.replace(",", ".") for value in re.findall(_NUMBER, found[1]))
        entry, unit = f"choices: [{', '.join(values)}]", found[2]
        reason = "values to draw from are listed under `choices`"
    else:
        return None
    return f"{reason}: write `{name}: {{{entry}{f', unit: {unit}' if unit else ''}}}`"


def _choice_advice(text: str) -> str | None:
    """For one of `choices` that is really several."""
    if re.match(rf"{_NUMBER}(?: *;| +-?\d)", text):
        return (
            f"`{text[:60]}` is not one value; put a comma between values, and a point in a "
            "decimal, as in `[6.5, 8, 10]`"
        )
    return None


def _fitting_step(spread: float) -> str:
    steps = (1000, 500, 100, 50, 10, 5, 1, 0.5, 0.1, 0.05, 0.01)
    return str(next((step for step in steps if abs(spread) >= 4 * step), 0.001))


def formula_advice(text: str, known: Collection[str], points: Collection[str]) -> str | None:
    """For a formula that cannot be read. `known` are all the names that it may use."""
    if len(text) > 200:
        return None
    if text[:1] in "“‘" and text[-1:] in "”’":
        return "curly quotes are not read as quotes: use straight ones, or none"
    if text.count("(") == text.count(")") and len(re.findall("[<>]=?", text)) > 1:
        conditions = re.split(r" *(?:[,;]|&&?|\band\b) *|(?<=[\w)]) (?=[^\W\d]\w* *[<>])", text)
        if len(conditions) > 1 and all(re.search("[<>=]", each) for each in conditions):
            return f"list the conditions, each after a dash or as `[{', '.join(conditions)}]`"
    if (found := re.fullmatch(rf"(\w+) +({_UNIT})", text)) and found[1] in known:
        with suppress(NotationError):
            parse_unit(found[2])
            return f"a name brings its own unit: write `{found[1]}`"
    rewritten = re.sub(
        r"(?<![\w.])([^\W\d]\w*(?:\{\w+\})?)(?: ?(\())?",
        lambda found: _in_our_words(found, known, points),
        text,
    )
    names = set(re.findall(r"[^\W\d]\w*", rewritten))
    is_formula = all(name in known or name in RESULTS or len(name) <= 4 for name in names)
    if rewritten != text and is_formula and not re.search(r"[\w)] +[^\W\d]{2}", rewritten):
        return f"did you mean `{rewritten}`?"
    if "(" in text and not re.match(r"[^\W\d]+ [^\W\d]+", text):
        return None
    meant = _call_described(text, points)
    if len(re.findall(r"\b[a-z]{3,}\b", text)) >= 3 and not re.search(r"[*/^+]", text):
        example = f": write `{meant}`" if meant else ", such as `deflection(B)`"
        return f"this takes a formula{example}, and words for the student go under `prompt`"
    return f"did you mean `{meant}`?" if meant else None


def _in_our_words(found: re.Match[str], known: Collection[str], points: Collection[str]) -> str:
    word, bracket = found.groups()
    if word in known or (bracket and word in RESULTS):
        return found[0]
    if bracket:
        function = _function_called(word)
        return f"{function}(" if function else found[0]
    if word.upper() in points and word.islower():
        return word.upper()
    plain = word.replace("{", "").replace("}", "")
    for point in points:
        for head in (plain.removesuffix(point), plain.removesuffix(point.lower())):
            if head != plain and (function := _function_called(head.rstrip("_"), nearly=False)):
                return f"{function}({point})"
        if plain in (f"{point}y", f"{point}_y", f"R_{point}y", f"R{point}y"):
            return f"reaction({point})"
    function = _function_called(word, nearly=False)
    is_whole = function and len(word) > 1 and "" in RESULTS[function].signature.forms
    return f"{function}()" if is_whole else word


def _function_called(word: str, nearly: bool = True) -> str | None:
    if symbol := next((name for name, each in _SYMBOLS.items() if word in each.split()), None):
        return symbol
    if peak := re.fullmatch(r"(?i)(?:max(?:imum)?|peak)_?(.+)|(.+?)_?max", word):
        greatest = f"max_{_function_called(peak[1] or peak[2], nearly)}"
        if greatest in RESULTS:
            return greatest
    phrases = {phrase.replace(" ", ""): name for phrase, name in _phrases().items()}
    bare = word.lower().replace("_", "")
    if bare in phrases or (bare := bare.removesuffix("at")) in phrases:
        return phrases[bare]
    near = get_close_matches(bare, phrases, n=1, cutoff=0.8) if nearly else []
    return phrases[near[0]] if near else None


def _phrases() -> dict[str, str]:
    """The result that each phrase names."""
    # Of results with the same noun, the table has the plainest first.
    nouns = {entry.noun: name for name, entry in reversed(RESULTS.items())}
    others = {each: name for name, listed in _PHRASES.items() for each in listed.split(", ")}
    return nouns | others | {name.replace("_", " "): name for name in RESULTS}


def _call_described(text: str, points: Collection[str]) -> str | None:
    words = re.findall(r"\w+", text)
    lowered = f" {' '.join(words).lower().replace('_', ' ')} "
    named = [phrase for phrase in _phrases() if f" {phrase} " in lowered]
    # In "the deflection under the load", the load is only the place.
    named = [phrase for phrase in named if phrase not in ("load", "top", "bottom")]
    if not named:
        return None
    function = _phrases()[max(named, key=len)]
    if any(f" {word} " in lowered for word in _GREATEST):
        sense = next((f"{s}_" for s in ("sagging", "hogging") if s in lowered), "")
        function = next((f for f in (f"max_{sense}{function}",) if f in RESULTS), function)
    if re.search(" (where|position|location) ", lowered) and f"{function}_at" in RESULTS:
        function += "_at"
    forms = RESULTS[function].signature.forms
    if "" in forms:
        return f"{function}()"
    places = [word for word in words if word in points]
    example = next(iter(forms))
    return f"{function}({example.replace('B', places[-1])})" if places else None
