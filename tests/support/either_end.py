"""A problem with two layouts, and the answers to each from the handbook."""

EITHER = """\
title: Wall or pin
parameters:
  clamped: {choices: [0, 1], shown: false}
  w: {min: 4, max: 12, step: 0.1, unit: kN/m}
  P: 77 kN
beam:
  length: 4 m
  EI: 16000 kN*m^2
  supports:
    - {type: fixed, at: 0, when: clamped = 1}
    - {type: pin, at: 0, when: clamped = 0}
    - {type: roller, at: 4 m}
  loads:
    - {type: distributed, down: w}
    - {type: force, at: 4 m, down: P, when: clamped = 1}
questions:
  left: {ask: reaction(0), unit: kN}
  couple: {ask: reaction_moment(0), unit: kN*m, weight: 3, when: clamped = 1}
  turn: {ask: slope(0), unit: rad, when: clamped = 0}
"""


def handbook(w, is_clamped):
    if is_clamped:
        return {"left": 5 * w * 4 / 8, "couple": w * 4**2 / 8}
    return {"left": w * 4 / 2, "turn": -w * 4**3 / 24 / 16000}
