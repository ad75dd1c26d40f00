from fractions import Fraction

import pint
import pytest

from grader.notation.dimensions import FORCE, INTENSITY, LENGTH, MOMENT, PURE, RIGIDITY
from grader.notation.errors import NotationError
from grader.notation.units.spelling import describe, parse_unit
from grader.notation.units.vocabulary import spellings

# Ours on the left; on the right the same in Pint's stock definitions, which we do not load.
SAME = """
kN kN | Nmm N*mm | kNm2 kN*m**2 | kN·m kN*m | N/mm2 MPa | GPa GPa | µm um | cm^4 cm**4 | daN daN
lb lbf | k kip | kip-ft kip*ft | in^4 in**4 | psi psi | ksi ksi | psf lbf/ft**2 | klf kip/ft
pcf lbf/ft**3 | pli lbf/in | oz ozf | yd yard | mile mile | mil thou | kg kg | t tonne | lbm lb
slug slug | kgf kgf | tf metric_ton_force | bar bar | kJ kJ | kW kW | hp hp | min minute | h hour
deg degree | arcmin arcminute | mrad mrad | rpm rpm | % percent | degF delta_degF | 1/K 1/K
m/s^2 m/s**2 | kg/m3 kg/m**3 | kN*m/rad kN*m/rad | MN*m^0.5 MN*m**0.5 | Hz Hz
"""


def test_sizes_and_dimensions_agree_with_stock_pint():
    stock = pint.UnitRegistry()
    for pair in SAME.strip().replace("\n", " | ").split(" | "):
        ours, theirs = pair.split()
        unit = parse_unit(ours)
        powers = unit.dimension
        base = stock.Quantity(1, "N") ** powers.force
        for name, power in (("m", powers.length), ("s", powers.time), ("K", powers.temperature)):
            base *= stock.Quantity(1, name) ** float(power)
        ratio = (stock.Quantity(1, theirs) / base).to("dimensionless").magnitude
        assert unit.size == pytest.approx(ratio, rel=1e-12), ours


def test_factors_are_exact():
    assert parse_unit("in").factor == Fraction("0.0254")
    assert parse_unit("lb").factor == Fraction("4.4482216152605")
    assert (parse_unit("deg").factor, parse_unit("deg").pi_power) == (Fraction(1, 180), 1)


def test_every_spelling_in_the_vocabulary_reads():
    assert all(parse_unit(spelling).factor > 0 for spelling in spellings())


@pytest.mark.parametrize("text", ["", "1", "rad", "m/m"])
def test_pure_units(text):
    assert (parse_unit(text).factor, parse_unit(text).dimension) == (1, PURE)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("kN*metr", "Did you mean metre"),
        ("mpa", "Did you mean mPa or MPa"),
        ("kN*", "is not a unit"),
        ("(kN", "is not a unit"),
        ("5 m", "is not a unit"),
        ("m^999", "cannot be raised"),
        ("m*" * 60, "at most 100"),
    ],
)
def test_a_bad_unit_says_why(text, message):
    with pytest.raises(NotationError, match=message):
        parse_unit(text)


def test_dimensions_in_words():
    assert [describe(each) for each in (PURE, LENGTH, MOMENT, INTENSITY, RIGIDITY, FORCE**-1)] == [
        "a pure number",
        "a length",
        "a force times a length",
        "a force per length",
        "a force times a length squared",
        "a pure number per force",
    ]
