"""The table of standard cases, held to the solver on the beams that it describes."""

import pytest

from tests.support.diagnosed import CANTILEVER, PROPPED, SIMPLE, UNIFORM_LOAD, beam

FIXED = "[{type: fixed, at: A}, {type: fixed, at: C}]"
SPRUNG = "[{type: guided, at: 1.3 m}, {type: spring, at: 7.9 m, stiffness: 77 kN/m}]"
CENTRAL = "[{type: force, at: L/2, down: P}]"
END_COUPLE = "[{type: couple, at: C, clockwise: M}]"
RISING, FALLING = ("[{type: distributed, down: " + ramp + "}]" for ramp in ("[0, w]", "[w, 0]"))
UNITS = {"deflection": "mm", "slope": "rad", "moment": "kN*m"}
CASES = [
    (CANTILEVER, "[{type: force, at: C, down: P}]", UNITS),
    *((supports, UNIFORM_LOAD, UNITS) for supports in (CANTILEVER, SIMPLE, PROPPED)),
    *((supports, CENTRAL, UNITS) for supports in (SIMPLE, PROPPED)),
    *((FIXED, loads, ["deflection", "moment"]) for loads in (CENTRAL, UNIFORM_LOAD)),
    *((supports, END_COUPLE, ["deflection", "slope"]) for supports in (CANTILEVER, SIMPLE)),
    *((supports, RISING, UNITS) for supports in (CANTILEVER, SIMPLE)),
    (CANTILEVER, FALLING, UNITS),
]


@pytest.mark.parametrize(("supports", "loads", "quantities"), CASES)
def test_the_greatest_value_on_other_supports_is_named(supports, loads, quantities):
    questions = [f"{q}: {{ask: abs(max_{q}()), unit: {UNITS[q]}}}" for q in quantities]
    looked_up = {
        name: f"{k.value:.5g}" for name, k in beam(supports, loads, *questions).answers.items()
    }

    marks = beam(SPRUNG, loads, *questions).mark(looked_up)

    assert {mark.mistake for mark in marks.values()} == {"wrong-standard-case"}
