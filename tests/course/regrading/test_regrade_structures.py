"""A regrade keeps what a student was shown of yielding supports and inclined forces."""

import pytest

from tests.support.regrading import edited, regrade_to

CANTILEVER = """\
title: Tip
parameters: {L: 2 m, P: 30 kN, EI: 10 MN*m^2}
beam:
  length: L
  EI: EI
  supports: [{type: fixed, at: 0}]
  loads: [{type: force, at: L, down: P}]
questions:
  tip: {ask: deflection(L), unit: mm}
"""
WALL = "{type: fixed, at: 0}"
# Bending alone drops the tip PL³/3EI = 8 mm, so the beam is a spring of 3.75 kN/mm.
CASES = {
    "a wall that yields": (WALL, "{type: fixed, at: 0, rotation: 0.001 rad}", "0.001", -8 + 2),
    "a springy pin": (WALL, "{type: pin, at: 0, rotational_stiffness: 60 MN*m}", "60", -8 - 2),
    "a rotational spring": (
        WALL,
        "{type: pin, at: 0}, {type: rotational_spring, at: 0, stiffness: 40 MN*m}",
        "40",
        -8 - 3,
    ),
    "a hanger": (WALL, f"{WALL}, {{type: hanger, at: L, EA: 15 MN, height: 4 m}}", "15", -4),
    "an inclined force": ("down: P", "size: P, angle: 210 deg", "210", -8 / 2),
}


@pytest.mark.parametrize(("old", "new", "shown", "tip"), CASES.values(), ids=CASES)
def test_a_corrected_key_uses_the_value_that_was_shown(room, old, new, shown, tip):
    source = edited(CANTILEVER, (old, new))
    room.save_problem("tip", edited(source, ("ask: ", "ask: 3*")))
    student, variant = room.start()
    assert room.answer(student, variant, tip=str(tip)).score == 0
    changed = edited(source, (f"{shown} ", f"{1.5 * float(shown):g} "))
    assert regrade_to(room, variant, changed).score == 1
