"""Shows how an answer is read. It uses only what the question shows, never the key's value."""

from __future__ import annotations

from dataclasses import dataclass

from grader.marking.formulas import read_formula
from grader.marking.key import FormulaKey, NumberKey
from grader.marking.numbers import as_shown, read_number
from grader.notation.markup import MathML
from grader.notation.printing import mathml_fragment, to_text, unit_mathml, unit_text
from grader.notation.tree import Macaulay, Negation, Node, Number, Sum, walk
from grader.notation.units import parse_unit


@dataclass(frozen=True, slots=True)
class Preview:
    ok: bool
    mathml: str = ""
    """A whole `<math>` element, safe to put in a page."""
    text: str = ""
    unit: str = ""
    message: str = ""
    """Why it cannot be read; or else a remark on how it was, which may be empty."""


def preview_number(key: NumberKey, text: str) -> Preview:
    typed = read_number(key, text)
    unit = unit_text(typed.unit.text)
    plain = typed.written.operand if isinstance(typed.written, Negation) else typed.written
    converted = typed.unit.size != parse_unit(key.unit).size
    worked = converted or typed.direction or not isinstance(plain, Number)
    # Where the unit is required, the key's own is not shown to the student.
    remark = f"That is {as_shown(typed.value, key)}." if worked and not key.unit_required else ""
    return _preview(typed.written, unit, typed.direction, remark)


def preview_formula(key: FormulaKey, text: str) -> Preview:
    typed = read_formula(key, text)
    remark = ""
    if any(isinstance(part, Macaulay) for part in walk(typed.written)):
        remark = "⟨ ⟩ is a Macaulay bracket: zero where its inside is negative."
    return _preview(typed.written, "", typed.direction, remark)


def _preview(written: Node, unit: str, direction: str | None, remark: str) -> Preview:
    markup = MathML()
    parts, words = [mathml_fragment(written)], [to_text(written)]
    if isinstance(written, Sum) and (unit or direction):
        parts, words = [markup.fenced("(", parts[0], ")", tall=True)], [f"({words[0]})"]
    if unit:
        parts += [unit_mathml(unit)] if unit == "°" else [markup.space(), unit_mathml(unit)]
        words.append(unit)
    if direction:
        parts += [markup.space(), markup.space(), f"<mtext>{direction}</mtext>"]
        words.append(direction)
    mathml = f'<math displaystyle="true">{markup.row(parts)}</math>'
    return Preview(True, mathml, " ".join(words), unit, remark)
