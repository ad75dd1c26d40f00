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
    "\u00a0": "~",
    "\u2009": r"\,",
    " ": "~",
}
_SPACES = {0: "", 0.17: r"\,", 0.22: r"\:", 0.28: r"\;", 1: r"\quad "}
_OPENING = set("([{⟨|")
_CLOSING = set(")]}⟩|")
_ACCENTS = {"¯": "overline", "‾": "overline", "―": "overline", "^": "hat", "˙": "dot", "→": "vec"}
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
_WRAPPERS = {"msqrt": r"\sqrt", "mphantom": r"\phantom"}


def with_tex(html: str) -> str:
    def rewritten(root: Element) -> str:
        opening, closing = (r"\[", r"\]") if root.get("display") == "block" else (r"\(", r"\)")
        return opening + escape(_tex(root), quote=False) + closing

    return with_maths_rewritten(html, rewritten)


def _tex(element: Element) -> str:
    tag = element.tag
    if tag in ("mi", "mn", "mo", "mtext"):
        return _token(tag, element.text or "", element.get("mathvariant"))
    if tag == "mspace":
        ems = round(width_in_ems(element.get("width", "")), 2)
        return _SPACES.get(ems, rf"\hspace{{{ems:.2f}em}}")
    if tag == "mtable":
        return _table(element)
    parts = [_tex(child) for child in element]
    if tag == "mover" and element[1].text in _ACCENTS:
        return rf"\{_ACCENTS[element[1].text]}{{{parts[0]}}}"
    if tag in _FORMS:
        return _FORMS[tag].format(*parts)
    if tag in _WRAPPERS:
        return f"{_WRAPPERS[tag]}{{{''.join(parts)}}}"
    if _is_bracketed(element):
        return rf"\left{parts[0]}{''.join(parts[1:-1])}\right{parts[-1]}"
    if parts and element[0].get("form") == "infix":
        # This carries on a line, so its sign should be spaced as if something came before.
        parts.insert(0, "{}")
    display = r"\displaystyle " if element.get("displaystyle") == "true" else ""
    return f"{{{display}{''.join(parts)}}}" if display else "".join(parts)


def _token(tag: str, text: str, variant: str | None) -> str:
    if tag == "mtext":
        # Inside \text, these are the only characters that TeX does not take as they are.
        pieces = re.split(r"([\\{}$])", text)
        return "".join(
            _SYMBOLS[piece] if number % 2 else rf"\text{{{piece}}}"
            for number, piece in enumerate(pieces)
            if piece
        )
    tex = "".join(_character(character) for character in text)
    if tag == "mn":
        return tex.replace(",", "{,}")
    is_word = len(text) > 1 and any(character.isalpha() for character in text)
    upright = variant == "normal" or (is_word and variant != "italic")
    return rf"\mathrm{{{tex}}}" if upright else tex


def _character(character: str) -> str:
    if character in _SYMBOLS:
        return _SYMBOLS[character]
    is_italic_form = unicodedata.name(character, "").startswith("MATHEMATICAL ITALIC")
    return unicodedata.normalize("NFKC", character) if is_italic_form else character


def _is_bracketed(row: Element) -> bool:
    if len(row) < 3 or any(end.tag != "mo" for end in (row[0], row[-1])):
        return False
    stretches = row[0].get("stretchy") != "false"
    return stretches and row[0].text in _OPENING and row[-1].text in _CLOSING


def _table(table: Element) -> str:
    """Our tables are lines of working, with what is left of the equals sign in the first cell."""
    columns = max((len(row) for row in table), default=1)
    alignment = "l" if columns == 1 else "r" + "l" * (columns - 1)
    rows = ["&".join(r"\displaystyle " + _tex(cell) for cell in row) for row in table]
    return rf"\begin{{array}}{{{alignment}}}" + r"\\[1ex]".join(rows) + r"\end{array}"
