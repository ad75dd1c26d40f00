title: A span hung from a cantilever
topic: compound structures
difficulty: 3
method: rigidized-parts
convention: down
parameters:
  a: {min: 1, max: 2, step: 0.25, unit: m}
  q: {min: 4, max: 12, step: 1, unit: kN/m}
  P: {min: 12, max: 32, step: 4, unit: kN}
  EI: {min: 30, max: 70, step: 10, unit: MN*m^2}
statement: >-
  The cantilever AB carries {q}, and supports the span BC through a hinge. That span
  carries {P} at its middle. Each is $2a$ long, where $a$ = {a}. Take $EI$ = {EI}.
beam:
  length: 4*a
  EI: EI
  hinges: [B]
  points: {A: 0, B: 2*a, D: 3*a, C: 4*a}
  supports: [{type: fixed, at: A}, {type: roller, at: C}]
  loads:
    - {type: distributed, from: A, to: B, down: q}
    - {type: force, at: D, down: P}
questions:
  hinge_deflection: {ask: deflection(B), unit: mm}
  load_deflection: {ask: deflection(D), in_terms_of: [q, P, a, EI]}
  slope_before_hinge: {ask: 'slope(B, left)', unit: rad}
