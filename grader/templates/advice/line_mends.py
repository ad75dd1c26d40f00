"""Rewritings of one line, each of which undoes one kind of slip in punctuation.

They are only guesses: `mending` keeps one if the template then reads better.
"""

import re
from collections.abc import Callable

from grader.templates.file.outline import TEXT_KEYS, homes_of_keys

_NAME = r"[^\W\d][\w.-]*"
_START = r"^\s*(?:- +)?"
_KEY_PLACE = rf"({_START}|[{{,] *)"
_ENTRY = re.compile(rf"({_START}({_NAME}): +)(\S.*)")
_NEXT_KEY = rf"(?=, *{_NAME}: |\s*\}}\s*$)"
_CLOSERS = {"{": "}", "[": "]"}
_QUOTES = "'\"“”‘’"


def _replacing(pattern: str, replacement: str) -> Callable[[str], str]:
    return lambda row: re.sub(pattern, replacement, row)


def _quoted(text: str) -> str:
    return "'" + text.replace("'", "''") + "'"


def _is_prose(row: str) -> bool:
    return bool((entry := _ENTRY.match(row)) and entry[2] in TEXT_KEYS)


def _quote_prose(row: str) -> str:
    entry = _ENTRY.match(row)
    if not entry or entry[2] not in TEXT_KEYS or entry[3][0] in _QUOTES + "|>":
        return row
    return entry[1] + _quoted(entry[3])


def _requote(row: str) -> str:
    entry = _ENTRY.match(row)
    if not entry or entry[3][0] not in _QUOTES:
        return row
    text = entry[3]
    if text[-1] in _QUOTES:
        return entry[1] + _quoted(text[1:-1])
    return entry[1] + _quoted(text if text.count(text[0]) % 2 == 0 else text[1:])


def _close_inner_quote(row: str) -> str:
    return re.sub(rf"(: +)(['\"])([^'\"]*?)['\"]?{_NEXT_KEY}", r"\1\2\3\2", row)


def _quote_inner(row: str) -> str:
    """Prose or a formula inside { }, which its own commas and braces would cut up."""

    def quoted(found: re.Match[str]) -> str:
        is_cut = (
            re.search(r"[,:{\[?#]", found[3])
            if found[2] in TEXT_KEYS
            else re.search(r"\w\([^()]*,", found[3])
        )
        return found[1] + _quoted(found[3]) if is_cut else found[0]

    keys = "|".join(homes_of_keys())
    value = rf"([^'\"\[\s].*?)(?=, *(?:{keys}): |\s*\}}\s*$)"
    return re.sub(rf"([{{,] *({keys}): +){value}", quoted, row)


def _add_colons(row: str) -> str:
    if heading := re.fullmatch(rf"(\s*{_NAME})[;.]?", row):
        return f"{heading[1]}:"

    def with_colon(found: re.Match[str]) -> str:
        starts_value = re.match(r"[{\[\d]", row[found.end() :]) or len(found[2]) <= 2
        return (
            f"{found[1]}{found[2]}: " if starts_value or found[2] in homes_of_keys() else found[0]
        )

    return re.sub(
        rf"{_KEY_PLACE}({_NAME})(?: +- +|; *| +)(?=[^\s:=<>+*/,}}\]]|>-?$)", with_colon, row
    )


def _balance(row: str) -> str:
    """Closes what is open, and drops a bracket that closes nothing."""
    kept, awaited = "", list[str]()
    code = row.partition(" #")[0].rstrip()
    for at, letter in enumerate(code):
        if letter == "," and awaited[-1:] == ["]"] and re.match(rf" *{_NAME}: ", code[at + 1 :]):
            kept += awaited.pop()
        if letter in _CLOSERS:
            awaited.append(_CLOSERS[letter])
        elif letter in "}]" or (letter == ")" and kept.count("(") <= kept.count(")")):
            while letter in awaited and awaited[-1] != letter:
                kept += awaited.pop()
            letter = awaited.pop() if awaited else ""
        kept += letter
    return kept + "".join(reversed(awaited)) + row[len(code) :]


def _add_braces(row: str) -> str:
    found = re.fullmatch(rf"(\s*(?:- +|{_NAME}: +))[(\[]?({_NAME}: .*)", row)
    if not found or _is_prose(row):
        return row
    inside = found[2]
    if inside.endswith("}") or sum(map(inside.count, ")]")) > sum(map(inside.count, "([")):
        inside = inside[:-1]
    return f"{found[1]}{{{inside}}}"


def _bracket_list(row: str) -> str:
    lists = "choices|in_terms_of|hinges|over|between|sections|lightest|such_that|require|down|up"
    end = rf"(?=, *{_NAME}: |\s*\}}?\s*$)"

    def bracketed(found: re.Match[str]) -> str:
        items = found[2]
        return f"{found[1]}[{items[1:-1] if items[0] + items[-1] in ('()', '{}') else items}]"

    value = r"(\([^()]*\)|\{[^{}:]*\}|[^\[{\s][^:]*?)"
    return re.sub(rf"(\b(?:{lists}): +){value}{end}", bracketed, row)


def _name_choices(row: str) -> str:
    found = re.fullmatch(rf"(\s+({_NAME}): +)[\[{{]( *-?\d[^\]:]*)[\]}}],? *([^\s#]*)", row)
    if not found or found[2] in homes_of_keys().keys() - {"E", "EI", "EA"}:
        return row
    return f"{found[1]}{{choices: [{found[3]}]{f', unit: {found[4]}' if found[4] else ''}}}"


def _add_commas(row: str) -> str:
    return row if _is_prose(row) else re.sub(rf"(?<=[^\s,:{{-])\.? +(?={_NAME}: |\{{)", ", ", row)


LINE_MENDS: tuple[tuple[str, Callable[[str], str]], ...] = (
    ("a comment starts with #", _replacing(r"(^\s*|(?<=[}\]]) +)(?://|%+)", r"\1#")),
    ("an item of a list starts with a plain dash", _replacing(r"^(\s*)[–—−•·*+] *", r"\1- ")),
    ("a dash needs a space after it", _replacing(r"^(\s*)-(?=[^\s\d-])", r"\1- ")),
    ("put quotes round text that holds a colon, or starts with a sign such as {", _quote_prose),
    (
        "a name takes a colon, not `=`",
        _replacing(rf"{_KEY_PLACE}({_NAME}) *:?=(?!=) *", r"\1\2: "),
    ),
    (
        "a colon needs a space after it",
        _replacing(rf"{_KEY_PLACE}({_NAME}) *[:：](?=[^\s:])", r"\1\2: "),
    ),
    ("a name takes one colon", _replacing(r": ?:", ":")),
    (
        "a comma starts the next entry, so give a decimal with a point",
        _replacing(r"(: +-?\d+),(?=\d)", r"\1."),
    ),
    (
        "a comma starts the next item, so give a decimal with a point",
        _replacing(r"((?:\[|, )-?\d+),(?=\d[^\[]*\])", r"\1."),
    ),
    ("entries are parted by commas, not semicolons", _replacing(r"(?<=\S) *; *(?=\S)", ", ")),
    ("inside { } put quotes round text or a formula that holds , : # or {", _quote_inner),
    ("a colon is missing after the name", _add_colons),
    ("a line needs no comma or stop at its end", _replacing(r"(?<=[}\]]) *[,;.]$", "")),
    ("there is a comma too many", _replacing(r", *,", ",")),
    ("values to draw from are listed under `choices`", _name_choices),
    (
        "the unit is an entry of its own",
        _replacing(r"(?:(\]) +([^\s,:{}]+) *\}|\} +([^\s,:{}#]+))$", r"\1, unit: \2\3}"),
    ),
    ("a list goes in square brackets", _bracket_list),
    ("several entries on one line go in curly brackets", _add_braces),
    ("a comma is missing between entries", _add_commas),
    ("close each bracket once, with one of its own kind", _balance),
    ("the quotes do not pair up", _close_inner_quote),
    ("put the whole text in single quotes, and double any ' inside it", _requote),
)
"""What to tell the author, and the rewriting. Of two that do equally well, the first is taken."""
