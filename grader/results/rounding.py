"""The functions that round a result, as when a design is taken to a size that can be bought."""

from grader.notation.tree import Call, Node
from grader.results.table import result_of

ROUNDINGS = {"ceil": "up", "floor": "down", "round_up": "up"}
"""The way that each goes. The first two go to a whole number, and the last to a step."""


def as_rounding(node: Node) -> Call | None:
    return node if isinstance(node, Call) and node.function in ROUNDINGS else None


def is_exact(node: Node) -> bool:
    """Whether a question that asks for this has one right answer, with no tolerance."""
    entry = result_of(node)
    return entry.is_count if entry else as_rounding(node) is not None
