r"""Rewrites our MathML as `\( TeX \)`, which survives Moodle's editors and its cleaning."""

import re
import unicodedata
from html import escape
from xml.etree.ElementTree import Element

from grader.lms.exports.mathml import width_in_ems, with_maths_rewritten

_SYMBOLS = {
    **{character: "\\" + character for character in "{}#%&_$"},
    **dict.fromkeys("\u2061\u2062\u2063\u2064", ""),
    "\\": r"\backslash ",
    "^": r"\hat{}",
    "~": r"\sim ",
    "<": r"\lt ",
    ">": r"\gt ",
    "−": "-",
    "·": r"\cdot ",
    "⋅": r"\cdot ",
    "×": r"\times ",
    "⟨": r"\langle ",
    "⟩": r"\rangle ",
    "∫": r"\int ",
    "∑": r"\sum ",
    "√": r"\surd ",
    "′": r"\prime ",
    "″": r"\prime\prime ",
    "‴": r"\prime\prime\prime ",
    "⁗": r"\prime\prime\prime\prime ",
    "‖": r"\Vert ",
    "⌊": r"\lfloor ",
    "⌋": r"\rfloor ",
    "⌈": r"\lceil ",
    "⌉": r"\rceil ",
    "⟂": r"\perp ",
    "\u00a0": "~",
    "\u2009": r"\,",
    " ": "~",
}
_SPACES = {0: "", 0.17: r"\,", 0.22: r"\:", 0.28: r"\;", 1: r"\quad "}
_PRIMES = set("′″‴⁗")
_OPENING = set("([{⟨|‖⌊⌈")
_CLOSING = set(")]}⟩|‖⌋⌉")
_ACCENTS = {
    "mover": {
        **dict.fromkeys("¯‾―", "overline"),
        "^": "hat",
        "~": "tilde",
        "˙": "dot",
        "¨": "ddot",
        "\u20db": "dddot",
        "ˇ": "check",
        "˘": "breve",
        "´": "acute",
        "`": "grave",
        "˚": "mathring",
        "→": "vec",
        "←": "overleftarrow",
        "↔": "overleftrightarrow",
        "⏞": "overbrace",
    },
    "munder": {**dict.fromkeys("¯‾―_", "underline"), "⏟": "underbrace"},
}
_WIDE_ACCENTS = {"hat": "widehat", "tilde": "widetilde", "vec": "overrightarrow"}
_TEXT_STYLES = {"bold": "textbf", "italic": "textit"}
_LETTER_STYLES = {"bold": "mathbf", "bold-italic": "boldsymbol"}
_FORMS = {
    "mfrac": r"\frac{{{0}}}{{{1}}}",
    "mroot": r"\sqrt[{1}]{{{0}}}",
    "msub": "{{{0}}}_{{{1}}}",
    "msup": "{{{0}}}^{{{1}}}",
    "msubsup": "{{{0}}}_{{{1}}}^{{{2}}}",
    "munder": r"\underset{{{1}}}{{{0}}}",
    "mover": r"\overset{{{1}}}{{{0}}}",
    "munderover": r"\mathop{{{0}}}\limits_{{{1}}}^{{{2}}}",
}
_GROWS_IN_DISPLAY = re.compile(r"\\(?:frac|int|sum|atop)|[∏∬∭∮]")
_WRAPPERS = {"msqrt": r"\sqrt", "mphantom": r"\phantom"}


def with_tex(html: str) -> str:
    def rewritten(root: Element) -> str:
        opening, closing = (r"\[", r"\]") if root.get("display") == "block" else (r"\(", r"\)")
        return opening + escape(_tex(root), quote=False) + closing

    return with_maths_rewritten(html, rewritten)


def _tex(element: Element) -> str:
    tag = element.tag
    if tag == "mtext":
        return _text(element.text or "", element.get("mathvariant", ""))
    if tag in ("mi", "mn", "mo"):
        return _token(tag, element.text or "", element.get("mathvariant", ""))
    if tag == "mspace":
        ems = round(width_in_ems(element.get("width", "")), 2)
        return _SPACES.get(ems, rf"\hspace{{{ems:.2f}em}}")
    if tag == "mtable":
        return _table(element)
    parts = [_tex(child) for child in element]
    if tag in _FORMS:
        return _form(element, parts)
    if tag in _WRAPPERS:
        return f"{_WRAPPERS[tag]}{{{''.join(parts)}}}"
    if tag == "mstyle" and element.get("scriptlevel") == "1" and element.find("mtable") is not None:
        rows = ("".join(map(_tex, row)) for row in element.iter("mtr"))
        return r"\substack{" + r"\\{}".join(rows) + "}"
    if tag == "mpadded" and element.get("width") == "0":
        return rf"\rlap{{{''.join(parts)}}}"
    return _row(element, parts)


def _form(element: Element, parts: list[str]) -> str:
    tag = element.tag
    if len(parts) == 2 and (accent := _ACCENTS.get(tag, {}).get(element[1].text or "")):
        is_wide = len("".join(element[0].itertext())) > 1
        return rf"\{_WIDE_ACCENTS.get(accent, accent) if is_wide else accent}{{{parts[0]}}}"
    # The converter lets some forms through with a part missing.
    parts = [*parts, "", "", ""]
    if tag == "mfrac" and element.get("linethickness") == "0":
        return rf"{{{{{parts[0]}}}\atop {{{parts[1]}}}}}"
    return _FORMS[tag].format(*parts)


def _row(row: Element, parts: list[str]) -> str:
    for index, child in enumerate(row):
        # Our font's primes are raised already, but TeX's are not.
        if index and child.tag in ("mi", "mo", "mrow") and _is_primes(child):
            parts[index] = f"{{}}^{{{parts[index]}}}"
    if _is_bracketed(row):
        return rf"\left{parts[0] or '.'}{''.join(parts[1:-1])}\right{parts[-1] or '.'}"
    if len(row) == 2 and row[0].text in _OPENING and row[1].tag == "mtable":
        return rf"\left{parts[0]}{parts[1]}\right."
    if parts and row[0].get("form") == "infix":
        # This carries on a line, so its sign should be spaced as if something came before.
        parts.insert(0, "{}")
    tex = "".join(parts)
    is_large = row.get("displaystyle") == "true" and _GROWS_IN_DISPLAY.search(tex)
    return rf"{{\displaystyle {tex}}}" if is_large else tex


def _is_primes(element: Element) -> bool:
    characters = set("".join(element.itertext()))
    return bool(characters) and characters <= _PRIMES


def _text(text: str, variant: str) -> str:
    # Versions of MathJax differ on what these mean inside \text, and agree on them outside it.
    pieces = re.split(r"([\\{}$%&#_^~])", text.replace("\u00a0", " "))
    command = _TEXT_STYLES.get(variant, "text")
    return "".join(
        _SYMBOLS[piece] if number % 2 else rf"\{command}{{{piece}}}"
        for number, piece in enumerate(pieces)
        if piece
    )


def _token(tag: str, text: str, variant: str) -> str:
    tex = "".join(_character(character) for character in text)
    if variant in _LETTER_STYLES:
        return rf"\{_LETTER_STYLES[variant]}{{{tex}}}"
    if tag == "mn":
        return tex.replace(",", "{,}")
    is_word = len(text) > 1 and any(character.isalpha() for character in text)
    upright = variant == "normal" or (is_word and variant != "italic")
    return rf"\mathrm{{{tex}}}" if upright else tex


def _character(character: str) -> str:
    if character in _SYMBOLS:
        return _SYMBOLS[character]
    if "\u20a0" <= character <= "\u20ff":
        # MathJax 3 takes these, the euro among them, only as text.
        return rf"\text{{{character}}}"
    is_italic_form = unicodedata.name(character, "").startswith("MATHEMATICAL ITALIC")
    return unicodedata.normalize("NFKC", character) if is_italic_form else character


def _is_bracketed(row: Element) -> bool:
    if len(row) < 3 or any(end.tag != "mo" for end in (row[0], row[-1])):
        return False
    stretches = row[0].get("stretchy") != "false"
    if row[0].get("form") == "prefix" and row[-1].get("form") == "postfix":
        return all(not end.text or end.text in _OPENING | _CLOSING for end in (row[0], row[-1]))
    return stretches and row[0].text in _OPENING and row[-1].text in _CLOSING


def _table(table: Element) -> str:
    """Our tables are lines of working, with what is left of the equals sign in the first cell."""
    columns = max((len(row) for row in table), default=1)
    alignment = "l" if columns == 1 else "r" + "l" * (columns - 1)
    rows = ["&".join(r"\displaystyle " + _tex(cell) for cell in row) for row in table]
    return rf"\begin{{array}}{{{alignment}}}" + r"\\[1ex]".join(rows) + r"\end{array}"
