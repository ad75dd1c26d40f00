import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sympy import Add, Mul, Rational, S, pi, sqrt

from grader.mechanics.exact.scalars import exact, expression
from grader.mechanics.exact.symbol_ranges import Inequality, Region
from grader.mechanics.model.errors import MechanicsError, Undecided
from grader.mechanics.model.structure import symbol

a, b, c, L = map(symbol, "abcL")

EXPRESSIONS = st.recursive(
    st.sampled_from([a, b, L, pi, sqrt(2), sqrt(6), sqrt(a + b), S(3), Rational(-2, 7)]),
    lambda inner: st.one_of(
        st.builds(Add, inner, inner),
        st.builds(Mul, inner, inner),
        st.builds(lambda top, bottom: top / (bottom**2 + 1), inner, inner),
    ),
    max_leaves=7,
)


@settings(derandomize=True, max_examples=120, deadline=None, database=None)
@given(EXPRESSIONS)
def test_cancelling_keeps_the_value(value):
    point = {a: Rational(7, 5), b: Rational(2, 3), L: S(4)}
    ours = expression(exact(value))
    assert float(ours.subs(point)) == pytest.approx(float(value.subs(point)), abs=1e-12)


@pytest.mark.parametrize(
    "zero",
    [
        (sqrt(2) + sqrt(3)) ** 2 - 5 - 2 * sqrt(6),
        1 / (1 + sqrt(2)) - (sqrt(2) - 1),
        (L - sqrt(a + b)) * (L + sqrt(a + b)) - L**2 + a + b,
    ],
)
def test_a_zero_in_disguise_is_zero(zero):
    assert not exact(zero)


@pytest.mark.parametrize(
    ("pairs", "value", "sign"),
    [
        ([(a, L / 2)], L - a, 1),
        ([(a, b), (b, c), (c, L)], a - L, -1),
        ([(a + b, L)], L - b - a / 2, 1),
        ([(a**2, L**2 / 3)], L / sqrt(3) - a, 1),
        ([(a / L, Rational(1, 4))], a - L / 3, -1),
        ([], L / sqrt(3) - L / 2, 1),
        ([], pi - Rational(22, 7), -1),
    ],
)
def test_what_follows_from_the_conditions_is_known(pairs, value, sign):
    assert Region(Inequality(*pair) for pair in pairs).sign(value) == sign


@pytest.mark.parametrize(
    ("pairs", "value"),
    [
        ([], L - a),
        ([(a, L)], L / 2 - a),
        ([(a, L), (b, L)], L - a - b),
        ([(a, Rational(501, 1000) * L)], L / 2 - a),
        ([(a, Rational(34, 100) * L), (b, Rational(34, 100) * L)], 2 * L / 3 - a - b),
        ([(a, L)], a - L / 500),
    ],
)
def test_what_does_not_follow_stays_open_even_in_a_thin_corner(pairs, value):
    with pytest.raises(Undecided):
        Region(Inequality(*pair) for pair in pairs).sign(value)


def test_a_long_chain_of_conditions_has_a_typical_point():
    chain = [symbol(f"a{k}") for k in range(9, 0, -1)]
    point = Region(map(Inequality, chain, chain[1:])).typical
    assert [point[each] for each in chain] == sorted({point[each] for each in chain})


def test_conditions_that_contradict_each_other_are_refused():
    with pytest.raises(MechanicsError, match="no values"):
        _ = Region([Inequality(a, L), Inequality(2 * L, a)]).typical
