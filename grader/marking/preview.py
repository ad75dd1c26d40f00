"""Shows how an answer is read. It uses only what the question shows, never the key's value."""

from collections.abc import Sequence
from dataclasses import dataclass

from grader.notation.printing.formats import mathml_fragment, to_text, unit_mathml
from grader.notation.printing.markup import MathML
from grader.notation.tree import Node, Sum


@dataclass(frozen=True, slots=True)
class Reading:
    text: str
    """A whole answer, to submit in place of the doubtful one."""
    mathml: str


@dataclass(frozen=True, slots=True)
class Preview:
    ok: bool
    mathml: str = ""
    """A whole `<math>` element, safe to put in a page."""
    text: str = ""
    unit: str = ""
    message: str = ""
    """Why it cannot be read; or else a remark on how it was, which may be empty."""
    readings: tuple[Reading, ...] = ()
    """What an answer that cannot be read may have meant, for the student to pick from."""


def read_as(written: Node, unit: str, direction: str | None, remark: str) -> Preview:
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


def read_as_pieces(pieces: Sequence[tuple[Node, Node]]) -> Preview:
    """Each formula beside its range."""
    rows = "".join(
        f"<mtr><mtd>{mathml_fragment(formula)}</mtd><mtd><mtext>for</mtext></mtd>"
        f"<mtd>{mathml_fragment(span)}</mtd></mtr>"
        for formula, span in pieces
    )
    text = "; ".join(f"{to_text(formula)} for {to_text(span)}" for formula, span in pieces)
    return Preview(True, f'<math displaystyle="true"><mtable>{rows}</mtable></math>', text)
