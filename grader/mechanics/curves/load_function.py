"""The loading of a member as one function of x, with its forces and couples as singular terms."""

from sympy import Add, Expr

from grader.mechanics.curves.curve import Curve, MacaulayTerm
from grader.mechanics.exact.algebra import Bracket
from grader.mechanics.model.structure import X


def load_terms(moment: Curve) -> list[MacaulayTerm]:
    """Each term of the moment, differentiated twice. What acts at the far end has none."""
    return [
        MacaulayTerm(t.coefficient * max(t.power * (t.power - 1), 1), t.at, t.power - 2)
        for t in moment.terms()
    ]


def shape_of(term: MacaulayTerm) -> Expr:
    is_plain = term.at == 0 and term.power >= 0
    return X**term.power if is_plain else Bracket(X - term.at, term.power)


def load_function(moment: Curve) -> Expr:
    return Add(*(term.coefficient * shape_of(term) for term in load_terms(moment)))
