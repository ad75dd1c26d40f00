title: Cantilever helped by a cable
topic: cantilevers
difficulty: 2
method: macaulay
parameters:
  a: {min: 1.1, max: 1.5, step: 0.1, unit: m}
  P: {min: 6, max: 12, step: 1, unit: kN}
  w: {min: 10, max: 20, step: 2, unit: kN/m}
  F: {min: 5, max: 12, step: 1, unit: kN}
  E: 210 GPa
  section:
    rows:
      IPE 300: {I: 8356 cm^4}
      IPE 330: {I: 11770 cm^4}
      IPE 360: {I: 16270 cm^4}
      IPE 400: {I: 23130 cm^4}
statement: >-
  A steel {section} is built in at A. It carries {w} from A to B and {P} at its tip C,
  while a cable at B pulls up with {F}. Take $a$ = {a}, $E$ = {E} and $I$ = {I}.
beam:
  length: 3*a
  EI: E*I
  points: {A: 0, B: a, C: 3*a}
  supports: [{type: fixed, at: A}]
  loads:
    - {type: distributed, from: A, to: B, down: w}
    - {type: force, at: B, up: F}
    - {type: force, at: C, down: P}
questions:
  wall_couple: {ask: reaction_moment(A), unit: kN*m}
  moment_curve: {ask: moment(x), in_terms_of: [P, F, w, a]}
  tip_deflection: {ask: deflection(C), unit: mm}
