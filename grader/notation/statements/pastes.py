"""Rewrites what calculators, programs and other languages write, in the plain notation."""

import re

from grader.notation.characters import CLOSE, OPEN, TracedText, clean
from grader.notation.names import Vocabulary
from grader.notation.reading.surroundings import DIRECTIONS
from grader.notation.statements.brackets import with_calls_rewritten

_Rules = list[tuple[re.Pattern[str], str]]


def _rules(*rules: tuple[str, str]) -> _Rules:
    return [(re.compile(pattern), new) for pattern, new in rules]


_FRAMING = _rules(
    (
        r"^(?:>>>? ?|Out ?\[[0-9]+\] ?[:=] ?|\(%o[0-9]+\) "
        r"|\[1\] (?=-?[0-9.]+(?:e[-+]?[0-9]+)? ?[a-z]*$))",
        "",
    ),
    (r"^(?i:(?:part |q(?:uestion)? ?)\(?(?:[a-h]|[0-9]{1,2})[).:]{0,2}|[a-h]\)|[ivx]{1,3}\)) ", ""),
    (r"(?<![\w)*])(\*\*|__)(?=\S)(.+?)(?<=\S)\1(?![\w(*])", r"\2"),
    (r"^(['\"]+)([^'\"]+)\1$", r"\2"),
    (r"[ ?✓✔☑✅∎□■]+$| //$|(?<=[^\W\d])!+$|(?<=[0-9])\.\.\.(?![0-9]| [-0-9])", ""),
    (r"^\{([^{}]*(?:_\{\w*\})?[^{}]*[:=>][^{}]*)\}$", r"\1"),
    (r"@\( ?x ?\) ?|\blambda x ?: ?", ""),
)
_PROGRAMS = _rules(
    (r"\b(?:np|numpy|sp|sym|sympy|[mM]ath)\.(?=[a-zA-Z]{2})", ""),
    (r" ?\.(?=[*/^])", ""),
    (rf"(?<=[0-9.])(?:\*\^(?!{OPEN})|[dD](?=[-+][0-9]{{2}}\b))", "e"),
    (rf"(?:^|(?<=[eE= ]))\^{OPEN}-{CLOSE}|\(-\)", "-"),
    (r"(?<=[0-9]) ?[-+] ?0(?:\.0*)?[ij]$", ""),
    (r"<Quantity\(([^,]+), '([\w */]+)'\)>", r"\1 \2"),
)
_ARITHMETIC_IN_WORDS = _rules(
    (r"(?i)\b(?:minus|negative) (?=[0-9.(]|[^\W\d_]{1,2}(?![a-z])|\S*[/^])", "-"),
    (r"(?i)(?<=\S) plus (?!or\b)", " + "),
    (r"(?i)(?<=[0-9]) times (?=[0-9])", "*"),
    (r"(?i)(?<=\S) (?:divided by|over) (?=[0-9(])", "/"),
    (r"(?i)(?<=[0-9]) million\b", "*10^6"),
    (r"(?i)(?<=[0-9]) thousand\b", "*10^3"),
)
_POWERS_IN_WORDS = _rules((r" squared\b", "^2"), (r" cubed\b", "^3"))
_INCHES = r"(?:1[01]|[0-9])(?:\.[0-9]+|[ -][0-9]{1,2}/[0-9]{1,2})?"
_UNIT_HABITS = _rules(
    (r"(?<![A-Za-z])([kK]N[-. *·/]?)M(?![A-Za-z])", r"\1m"),
    (r"(?<=[0-9])( ?)M$", r"\1m"),
    (
        rf"(?<![\w.°])(?<!° )([0-9]+) ?(?:'|ft\.?|feet|foot)(?:,? and |, | ?- ?| ?)({_INCHES})"
        r"(?: *(?:\"|''|inch(?:es)?\b|in\b)|$)",
        r"\1 ft \2 in",
    ),
    (r"(?<=ft )([0-9]+)-(?=[0-9]+/[0-9]+ in)", r"\1 "),
    (r"(?<![\w.])([0-9]+) ?m ([0-9]{1,2}(?:\.[0-9]+)?) ?cm\b", r"(\1 m + \2 cm)"),
)
_TRANSLATIONS = {
    "down": "nach unten|abwärts|hacia abajo|vers le bas|para baixo|verso il basso|naar beneden|"
    "omlaag|w dół|aşağı|вниз|向下|下向き|아래로",
    "up": "nach oben|aufwärts|hacia arriba|vers le haut|para cima|verso l'alto|naar boven|"
    "omhoog|w górę|yukarı|вверх|向上|上向き|위로",
    "counterclockwise": "gegen den Uhrzeigersinn|"
    "(?:en )?(?:sentido |sens )?anti-?hor(?:ario|aire|ário)|против часовой стрелки|逆时针",
    "clockwise": "im Uhrzeigersinn|(?:en )?(?:sentido |sens )?hor(?:ario|aire|ário)|"
    "по часовой стрелке|顺时针",
    "mm": "мм|毫米|mil[ií]metros?|millimètres?|millimetri",
    "cm": "см|厘米|cent[ií]metros?|centimètres?",
    "kN*m": "кНм",
    "kN": "кН|千牛",
    "MPa": "МПа|兆帕",
    "rad": "рад|弧度|radianes",
    "m": "м|米|metros?|mètres?",
    "N": "Н",
}
_LANGUAGES = [
    (re.compile(rf"(?<![a-zа-я])(?:{clean(words).text})(?![a-zа-я])"), english)
    for english, words in _TRANSLATIONS.items()
]
_PART_LETTER = re.compile(r"^\(([a-h]|[iv]{1,3})\) ")
_WRAPPER = re.compile(
    r"\b(?:float(?:32|64)?|Float|Integer|Decimal|mpf|array|Matrix|vpa|double|sym)(?=\()"
)
_RATIO = re.compile(r"\b(?:Fraction|Rational)(?=\()")
_POWER = re.compile(r"\b(?:pow|power|Power|POWER)(?=[(\[])")
_EQUATION = re.compile(r"^Eq(?=\()")


def plainly_written(source: TracedText, names: Vocabulary) -> TracedText:
    """With no names the text is a number, in which letters are units."""
    rules = [*_FRAMING, *_PROGRAMS, *_ARITHMETIC_IN_WORDS]
    for pattern, new in rules + (_POWERS_IN_WORDS if names.names else _UNIT_HABITS):
        source = source.sub(pattern, new)
    for pattern, english in _LANGUAGES:
        source = source.sub(pattern, f" {english} " if english in DIRECTIONS else english)
    source = source.sub(_PART_LETTER, lambda part: part[0] if part[1] in names.meanings else "")
    source = with_calls_rewritten(source, _WRAPPER, _unwrapped)
    for name, form in ((_RATIO, "(({})/({}))"), (_POWER, "(({})^({}))"), (_EQUATION, "{} = {}")):
        source = _with_pairs_rewritten(source, name, form)
    return source.sub(re.compile("  +"), " ").stripped()


def _unwrapped(arguments: list[str]) -> str | None:
    inside = arguments[0].strip("[]'\" ")
    return None if len(arguments) > 1 or "," in inside else f"({inside})"


def _with_pairs_rewritten(source: TracedText, name: re.Pattern[str], form: str) -> TracedText:
    return with_calls_rewritten(
        source, name, lambda arguments: form.format(*arguments) if len(arguments) == 2 else None
    )
