title: Overhang with a load at its tip
topic: overhangs
difficulty: 2
method: rigidized-parts
convention: down
parameters:
  L: {min: 4, max: 7, step: 0.5, unit: m}
  a: {min: 1, max: 2.5, step: 0.25, unit: m}
  P: {min: 10, max: 30, step: 5, unit: kN}
  EI: {min: 15, max: 45, step: 10, unit: MN*m^2}
statement: >-
  A beam spans {L} from A to B and overhangs a further {a}. It carries {P} at the tip C.
  Take $EI$ = {EI}.
beam:
  length: L + a
  EI: EI
  points: {A: 0, B: L, C: L + a}
  supports: [{type: pin, at: A}, {type: roller, at: B}]
  loads: [{type: force, at: C, down: P}]
questions:
  deflected_shape: {sketch: deflection}
  tip_deflection: {ask: deflection(C), unit: mm}
  formula: {ask: deflection(C), in_terms_of: [P, a, L, EI]}
