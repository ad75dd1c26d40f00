title: A loaded span between two loaded tips
topic: overhangs
difficulty: 2
method: macaulay
parameters:
  L: {min: 6, max: 8, step: 0.5, unit: m}
  a: {min: 1, max: 1.5, step: 0.25, unit: m}
  P: {min: 10, max: 22, step: 2, unit: kN}
  w: {min: 14, max: 22, step: 2, unit: kN/m}
  E: 210 GPa
  section:
    rows:
      IPE 300: {I: 8356 cm^4}
      IPE 330: {I: 11770 cm^4}
      IPE 360: {I: 16270 cm^4}
      IPE 400: {I: 23130 cm^4}
statement: >-
  A steel {section} carries {w} over its span of {L}, and {P} at the tip of each overhang
  of {a}. Take $E$ = {E} and $I$ = {I}.
beam:
  length: L + 2*a
  EI: E*I
  points: {A: 0, B: a, C: a + L/2, D: a + L, F: L + 2*a}
  supports: [{type: pin, at: B}, {type: roller, at: D}]
  loads:
    - {type: force, at: A, down: P}
    - {type: distributed, from: B, to: D, down: w}
    - {type: force, at: F, down: P}
questions:
  moment_diagram: {sketch: moment}
  centre_deflection: {ask: deflection(C), unit: mm}
  formula: {ask: deflection(C), in_terms_of: [P, w, a, L, E, I]}
