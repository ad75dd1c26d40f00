"""Runs the grammar over the lexer's tokens."""

import re

from grader.notation.characters import TracedText, clean
from grader.notation.errors import NotationError, quoted
from grader.notation.limits import DEEPEST_TREE, Limits
from grader.notation.reading.latex import from_latex
from grader.notation.reading.lexer import tokens
from grader.notation.reading.parse_table import END, StuckError, tree_of
from grader.notation.reading.phrases import NEGATIVE_BRACKET
from grader.notation.reading.tokens import Dialect, TextPiece
from grader.notation.tree import Macaulay, Name, Node, children, walk

_TOO_DEEP = "This formula is nested too deeply. Write it more simply."
_NEGATIVE_POWER = re.compile(r"[>⟩\]})]\ ?(?:\^|\*\*)[^\w-]*-")


def prepare(typed: str, limits: Limits) -> TracedText:
    """Unicode and LaTeX brought down to the plain notation."""
    if len(typed) > limits.characters:
        raise NotationError(
            f"This is too long: {len(typed)} characters, where {limits.characters} is the most."
        )
    return from_latex(clean(typed)).stripped()


def parse(source: TracedText, dialect: Dialect) -> Node:
    if not source.text:
        raise NotationError("Nothing is written here.")
    try:
        found = tokens(source.text, dialect)
        node = _tree(found, source.text)
        _check_halves(found, dialect)
        if not dialect.singular:
            _refuse_singular(node, source.text)
    except NotationError as error:
        raise source.locate(error) from None
    except RecursionError:
        raise NotationError(_TOO_DEEP) from None
    if len(found) > DEEPEST_TREE:
        _check_depth(node)
    return node


def _tree(found: list[TextPiece], text: str) -> Node:
    pieces = [*found, TextPiece(END, "", len(text), len(text))]
    try:
        return tree_of(pieces)
    except StuckError as error:
        place = pieces.index(error.piece)
        raise _unexpected(pieces[place - 1] if place else None, error.piece, text) from None


def _unexpected(previous: TextPiece | None, piece: TextPiece, text: str) -> NotationError:
    written = quoted(text[piece.start : piece.end])
    if previous is None:
        return NotationError(f"Something is missing before {written}. Add it.", piece.start)
    earlier = quoted(text[previous.start : previous.end])
    if previous.type == "OPEN" and piece.type == "CLOSE":
        return NotationError("These brackets are empty. Fill or remove them.", previous.start)
    if piece.type in (END, "CLOSE"):
        return NotationError(f"Something is missing after {earlier}. Add it.", previous.start)
    if piece.type == "COMPARE" and previous.type in ("ATOM", "CLOSE"):
        return NotationError("A comparison cannot stand inside brackets.", piece.start)
    return NotationError(
        f"{written} cannot follow {earlier}. Remove one, or add brackets.", piece.start
    )


def _check_halves(found: list[TextPiece], dialect: Dialect) -> None:
    """Where only `EI` is declared, `E` is a name only together with `I`."""
    parts = dialect.names.parts
    if not parts:
        return
    used = {piece.value.name: piece.start for piece in found if isinstance(piece.value, Name)}
    for name, position in used.items():
        if name in parts and not parts[name] & {*used, *dialect.names.names}:
            raise dialect.names.unknown(name, position)


def _refuse_singular(node: Node, text: str) -> None:
    if (power := _NEGATIVE_POWER.search(text)) and any(
        isinstance(part, Macaulay) and part.power < 0 for part in walk(node)
    ):
        raise NotationError(NEGATIVE_BRACKET, power.end())


def _check_depth(node: Node) -> None:
    level = [node]
    for _ in range(DEEPEST_TREE):
        level = [child for each in level for child in children(each)]
        if not level:
            return
    raise NotationError(_TOO_DEEP)
