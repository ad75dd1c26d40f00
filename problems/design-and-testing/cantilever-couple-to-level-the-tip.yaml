title: The couple that keeps the tip level
topic: design and testing
difficulty: 2
method: superposition
convention: down
parameters:
  a: {min: 1, max: 2.5, step: 0.25, unit: m}
  P: {min: 10, max: 40, step: 1, unit: kN}
  M: {unit: kN*m}
  EI: {unit: kN*m^2}
statement: >-
  A cantilever of length $2a$, where $a$ = {a}, carries {P} halfway along. A
  counterclockwise couple $M$ at the tip is to bring the slope there back to zero.
beam:
  length: 2*a
  EI: EI
  points: {A: 0, B: a, C: 2*a}
  supports: [{type: fixed, at: A}]
  loads:
    - {type: force, at: B, down: P}
    - {type: couple, at: C, counterclockwise: M}
questions:
  tip_slope: {ask: slope(C), in_terms_of: [P, M, a, EI]}
  couple:
    prompt: Find the couple $M$ that is needed.
    ask: solve(slope(C) = 0, M)
    unit: kN*m
