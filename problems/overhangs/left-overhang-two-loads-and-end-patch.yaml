title: Finding the greatest sag beside an overhang
topic: overhangs
difficulty: 3
method: macaulay
parameters:
  a: {min: 1.2, max: 1.6, step: 0.1, unit: m}
  P1: {min: 44, max: 56, step: 4, unit: kN}
  P2: {min: 12, max: 21, step: 3, unit: kN}
  w: {min: 12, max: 18, step: 2, unit: kN/m}
  E: 210 GPa
  section:
    rows:
      IPE 300: {I: 8356 cm^4}
      IPE 330: {I: 11770 cm^4}
      IPE 360: {I: 16270 cm^4}
      IPE 400: {I: 23130 cm^4}
statement: >-
  A steel {section} carries {P1} at the tip A of its overhang, {P2} at C, and {w} from C
  to D. Take $a$ = {a}, $E$ = {E} and $I$ = {I}.
beam:
  length: 6*a
  EI: E*I
  points: {A: 0, B: a, C: 3*a, D: 6*a}
  supports: [{type: pin, at: B}, {type: roller, at: D}]
  loads:
    - {type: force, at: A, down: P1}
    - {type: force, at: C, down: P2}
    - {type: distributed, from: C, to: D, down: w}
questions:
  support_reaction: {ask: reaction(B), in_terms_of: [P1, P2, w, a]}
  largest_deflection_at: {ask: 'max_deflection_at(B, D)', unit: m}
  largest_deflection: {ask: 'max_deflection(B, D)', unit: mm}
