from fractions import Fraction

import pytest

from grader.notation.errors import NotationError
from grader.notation.printing.formats import to_text
from grader.notation.reading.formulas import read_quantity, read_template_formula
from grader.notation.tree import Call, Comparison, Name, Negation, Quantity, Sum
from grader.notation.units.spelling import parse_unit

NAMES = ["L", "a", "m", "s", "g", "P", "EI", "sag", "AB.B", "x", "left", "k", "K"]
FUNCTIONS = ["deflection", "solve", "max_moment", "moment"]


def read(text):
    return read_template_formula(text, NAMES, FUNCTIONS)


def quantity(value, unit):
    return Quantity(Fraction(value), parse_unit(unit))


@pytest.mark.parametrize(
    ("text", "tree"),
    [
        ("-30 K", Negation(quantity(30, "K"))),
        ("1.2e-5 1/K", quantity("1.2e-5", "1/K")),
        ("240e6 mm^4", quantity("240e6", "mm^4")),
        ("2,5 m", quantity("2.5", "m")),
        ("5ft", quantity(5, "ft")),
        ("L - (1 m)", Sum((Name("L"), Negation(quantity(1, "m"))))),
        ("deflection(3.5 m)", Call("deflection", (quantity("3.5", "m"),))),
        ("a < 3 m", Comparison(("<",), (Name("a"), quantity(3, "m")))),
        ("moment(AB.B, left)", Call("moment", (Name("AB.B"), Name("left")))),
        ("max_moment()", Call("max_moment", ())),
    ],
)
def test_trees(text, tree):
    assert read(text) == tree


@pytest.mark.parametrize(
    ("text", "meaning"),
    [
        ("2*m", "2*m"),
        ("2m", "2*m"),
        ("2/m", "2/m"),
        ("L - 1 m", "L - 1*m"),
        ("sag", "sag"),
        ("sga", "s*g*a"),
        ("E*I*deflection(x)", "EI*deflection(x)"),
        ("P/(3*E*I)", "P/(3*EI)"),
        ("0<a<=L/2", "0 < a <= L/2"),
        ("L > a > 0", "L > a > 0"),
        ("a ≤ L", "a <= L"),
        ("P<x-a>^2 > 0", "P*<x - a>^2 > 0"),
        ("solve(deflection(L) == -sag/2, P)", "solve(deflection(L) = -sag/2, P)"),
        ("max(1,2)", "max(1, 2)"),
        ("[x-a]", "x - a"),
        ("-a^2", "-a^2"),
        ("2^3^2", "2^(3^2)"),
    ],
)
def test_meanings(text, meaning):
    assert to_text(read(text)) == meaning


@pytest.mark.parametrize(
    ("text", "message", "position"),
    [
        ("2*deflecton(L)", "Did you mean deflection?", 2),
        ("L - 1 ft", "goes in brackets: (1 ft)", 6),
        ("P*E", "Did you mean EI?", 2),
        ("deflection", "needs its argument in brackets", 0),
        ("(a < L)*2", "cannot stand inside brackets", 3),
        ("L +", 'missing after "+"', 2),
        ("²²·(L", "never closed", 3),
        (r"\frac{L}{q}", '"q" is not a known name', 9),
        ("", "Nothing is written", None),
    ],
)
def test_a_fault_names_its_cause_and_place(text, message, position):
    with pytest.raises(NotationError) as caught:
        read(text)
    assert message in caught.value.message
    assert caught.value.position == position


def test_a_misspelt_name_is_not_a_product_unless_every_letter_is_declared():
    with pytest.raises(NotationError, match="Did you mean sag"):
        read_template_formula("sga", ["sag", "a", "s"])


@pytest.mark.parametrize(
    ("text", "value", "unit"),
    [
        ("-30 K", "-30", "K"),
        ("0.3", "3/10", ""),
        ("0,5 kN/m", "1/2", "kN/m"),
        ("1.2e-5 1/K", "1.2e-5", "1/K"),
        ("65 MN*m^2", "65", "MN*m^2"),
        ("3/8 in", "3/8", "in"),
    ],
)
def test_quantities(text, value, unit):
    assert read_quantity(text) == (Fraction(value), parse_unit(unit))


def test_a_formula_is_not_a_quantity():
    with pytest.raises(NotationError, match='"L/2" is not a quantity'):
        read_quantity("L/2")
