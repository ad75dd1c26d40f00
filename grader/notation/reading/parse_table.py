"""Lark's LALR table for the grammar, laid out so that a parse takes few steps."""

from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

from lark import Lark

from grader.notation.reading.phrases import Phrases
from grader.notation.reading.tokens import TextPiece
from grader.notation.tree import Node

END = "$END"

_State = dict[str, Any]
"""For each token or rule: the state to go to, or the `_Reduction` to make first."""
_Reduction = tuple[Callable[[list[Any]], Any], int, str]
"""What builds the phrase, minus its number of parts, and its rule's name."""


class StuckError(Exception):
    """The grammar has no place for this token."""

    def __init__(self, piece: TextPiece) -> None:
        self.piece = piece


@cache
def _first_and_last_states() -> tuple[_State, _State]:
    source = Path(__file__).with_name("grammar.lark").read_text(encoding="utf-8")
    grammar = Lark(
        source, parser="lalr", start="relation", transformer=Phrases(), maybe_placeholders=False
    )
    table: Any = grammar.parse_interactive("").parser_state.parse_conf
    states: dict[int, _State] = {number: {} for number in table.states}
    for number, actions in table.states.items():
        for name, (_, target) in actions.items():
            if isinstance(target, int):
                states[number][str(name)] = states[target]
            else:
                build, origin = table.callbacks[target], str(target.origin.name)
                reduction: _Reduction = (build, -len(target.expansion), origin)
                states[number][str(name)] = reduction
    return states[table.start_state], states[table.end_state]


def tree_of(pieces: list[TextPiece]) -> Node:
    """The last piece is of type `END`."""
    state, last = _first_and_last_states()
    states = [state]
    values: list[Any] = []
    for piece in pieces:
        kind = piece.type
        action = state.get(kind)
        while type(action) is tuple:
            build, start, origin = action
            values[start:] = (build(values[start:]),)
            state = states[start - 1][origin]
            if state is last and kind == END:
                node: Node = values[-1]
                return node
            states[start:] = (state,)
            action = state.get(kind)
        if action is None:
            break
        state = action
        states.append(state)
        values.append(piece)
    raise StuckError(piece)
