"""The positive direction of an answer, so that `8.31 mm down` can be read."""

from grader.marking.key import AnswerDirection
from grader.notation import tree
from grader.notation.dimensions import FORCE, INTENSITY, LENGTH, MOMENT, PURE, Dimension
from grader.notation.tree import Node
from grader.results.table import RESULTS
from grader.templates.dimension_check import DimensionCheck
from grader.templates.questions import Question
from grader.templates.template import Template
from grader.wording.disclosure import disclosure_of
from grader.wording.unsigned_answers import Signs

_OPPOSITE: dict[AnswerDirection, AnswerDirection] = {
    "up": "down",
    "down": "up",
    "clockwise": "counterclockwise",
    "counterclockwise": "clockwise",
    "right": "left",
    "left": "right",
    "tension": "compression",
    "compression": "tension",
}
_VERTICAL: dict[str, AnswerDirection] = {"up": "up", "down": "down"}
_DECLARED: dict[Dimension, dict[str, AnswerDirection]] = {
    FORCE: {**_VERTICAL, "right": "right", "left": "left"},
    INTENSITY: _VERTICAL,
    MOMENT: {"clockwise": "clockwise", "counterclockwise": "counterclockwise"},
    LENGTH: {"settlement": "down"},
    PURE: {"rotation": "counterclockwise"},
}
"""For an unknown of each dimension, the keys of a load or a support that give it a direction."""


def positive_direction(question: Question, template: Template) -> AnswerDirection | None:
    """Found from the formula alone: were it to depend on values, it could hint at the answer."""
    unknowns = disclosure_of(template).secret - set(question.in_terms_of)
    ask = template.names.opened(question.ask)
    if isinstance(ask, tree.Call) and ask.function == "abs":
        ask = ask.arguments[0]
    return _of_unknown(question.ask, template, unknowns) or _of_result(ask, template)


def _of_unknown(ask: Node, template: Template, unknowns: set[str]) -> AnswerDirection | None:
    """Only the load itself has its direction: `P/2` may be a reaction, which acts the other way."""
    match ask:
        case tree.Call("solve", (_, tree.Name(name))):
            return _declared(name, template)
        case tree.Name(name) if name in unknowns and (declared := _declared(name, template)):
            return declared
        case tree.Name(name) if name in template.lets:
            return _of_unknown(template.lets[name], template, unknowns)
        case tree.Call("abs", (inside,)):
            return _of_unknown(inside, template, unknowns)
        case tree.Negation(operand):
            inner = _of_unknown(operand, template, unknowns)
            return _OPPOSITE[inner] if inner else None
    return None


def _declared(name: str, template: Template) -> AnswerDirection | None:
    """The way that more of `name` acts on the structure, if it is one way everywhere."""
    keys = _DECLARED.get(template.dimensions[name], {})
    signs, found = Signs(template), set()
    for item in (item for beam in template.beams for item in (*beam.loads, *beam.supports)):
        for key in keys.keys() & item.fields.keys():
            for formula in (item.fields[each] for each in (key, "ramp_end") if each in item.fields):
                if name in template.names.used_by(formula):
                    sign = _growth(formula, name, template, signs)
                    found.add({1: keys[key], -1: _OPPOSITE[keys[key]]}.get(sign))
    return found.pop() if len(found) == 1 else None


def _growth(node: Node, name: str, template: Template, signs: Signs) -> int:
    """1 if a formula that uses `name` grows with it, -1 if it falls, and 0 if that is not plain."""
    parts = [part for part in tree.children(node) if name in template.names.used_by(part)]
    match node:
        case tree.Name(other):
            return 1 if other == name else _growth(template.lets[other], name, template, signs)
        case tree.Negation(operand):
            return -_growth(operand, name, template, signs)
        case tree.Sum():
            growths = {_growth(part, name, template, signs) for part in parts}
            return growths.pop() if len(growths) == 1 else 0
        case tree.Quotient(_, below) if below in parts:
            return 0
        case tree.Product() | tree.Quotient() if len(parts) == 1:
            sign = _growth(parts[0], name, template, signs)
            for factor in (each for each in tree.children(node) if each is not parts[0]):
                size = factor.operand if isinstance(factor, tree.Negation) else factor
                # A factor in x is the shape of a distributed load, as in w*(1 - x/L).
                if not signs.is_positive(size) and "x" not in template.names.used_by(size):
                    return 0
                sign *= 1 if size is factor else -1
            return sign
    return 0


def _of_result(ask: Node, template: Template) -> AnswerDirection | None:
    match ask:
        case tree.Call(name) if name in RESULTS and (positive := RESULTS[name].sign.positive):
            is_reversed = RESULTS[name].sign.follows_convention and template.convention == "down"
            return _OPPOSITE[positive] if is_reversed else positive
        case tree.Name(name) if name in template.lets:
            return _of_result(template.lets[name], template)
        case tree.Negation(operand):
            inner = _of_result(operand, template)
            return _OPPOSITE[inner] if inner else None
        case tree.Sum(terms):
            # A difference, such as one point's deflection relative to another's, keeps the sense.
            sized = (t.operand if isinstance(t, tree.Negation) else t for t in terms)
            first, *others = (_of_result(term, template) for term in sized)
            leads = not isinstance(terms[0], tree.Negation)
            return first if leads and all(other == first for other in others) else None
        case tree.Product() | tree.Quotient() if scaled := _rescaled(ask, template):
            return _of_result(scaled, template)
        case tree.Product(factors):
            signed = [factor for factor in factors if not _is_stiffness_or_number(factor, template)]
            return _of_result(signed[0], template) if len(signed) == 1 else None
        case tree.Quotient(above, below) if _is_stiffness_or_number(below, template):
            return _of_result(above, template)
    return None


def _rescaled(ask: Node, template: Template) -> Node | None:
    """The result in `slope(B)/w*w_found`, where the rest is a positive pure number."""
    signs, signed = Signs(template), ask
    while isinstance(signed, tree.Product | tree.Quotient):
        parts = [part for part in tree.children(signed) if not signs.is_positive(part)]
        if len(parts) != 1 or (
            isinstance(signed, tree.Quotient) and parts[0] is signed.denominator
        ):
            return None
        signed = parts[0]
    check = DimensionCheck(template.names, ())
    return signed if check.of(signed) == check.of(ask) else None


def _is_stiffness_or_number(node: Node, template: Template) -> bool:
    """`EI*slope(A)` is still a slope, to a student; `deflection(B)/L` is no longer a deflection."""
    if isinstance(node, tree.Product):
        return all(_is_stiffness_or_number(factor, template) for factor in node.factors)
    rigidities = (step.fields["value"] for beam in template.beams for step in beam.steps)
    named = isinstance(node, tree.Name) and any(
        node.name in tree.names_in(rigidity) for rigidity in rigidities
    )
    return named or isinstance(node, tree.Number)
