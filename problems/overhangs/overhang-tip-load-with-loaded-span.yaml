title: A loaded span and a loaded tip
topic: overhangs
difficulty: 2
method: macaulay
parameters:
  a: {min: 1, max: 2, step: 0.25, unit: m}
  P: {min: 14, max: 30, step: 2, unit: kN}
  w: {min: 3, max: 8, step: 1, unit: kN/m}
  E: 210 GPa
  section:
    rows:
      IPE 300: {I: 8356 cm^4}
      IPE 330: {I: 11770 cm^4}
      IPE 360: {I: 16270 cm^4}
      IPE 400: {I: 23130 cm^4}
statement: >-
  A steel {section} carries {w} on its span of $2a$, and {P} at the tip of an overhang of
  $a$ = {a}. Take $E$ = {E} and $I$ = {I}.
beam:
  length: 3*a
  EI: E*I
  points: {A: 0, B: 2*a, C: 3*a}
  supports: [{type: pin, at: A}, {type: roller, at: B}]
  loads:
    - {type: distributed, from: A, to: B, down: w}
    - {type: force, at: C, down: P}
questions:
  right_reaction: {ask: reaction(B), unit: kN}
  tip_deflection: {ask: deflection(C), unit: mm}
  formula: {ask: deflection(C), in_terms_of: [P, w, a, E, I]}
