title: The counterweight that levels a span
topic: design and testing
difficulty: 2
method: rigidized-parts
convention: down
parameters:
  L: {min: 12, max: 20, step: 1, unit: ft}
  a: {min: 4, max: 7, step: 0.5, unit: ft}
  q: {min: 0.4, max: 1.2, step: 0.1, unit: kip/ft}
  P: {unit: kip}
  EI: {unit: kip*ft^2}
let:
  weight: solve(deflection(C) = 0, P)
statement: >-
  A beam carries {q} on its span of {L}. A counterweight $P$, at the tip of an overhang of
  {a}, is to bring the middle of the span back to the level of the supports.
beam:
  length: L + a
  EI: EI
  points: {A: 0, C: L/2, B: L, D: L + a}
  supports: [{type: pin, at: A}, {type: roller, at: B}]
  loads:
    - {type: distributed, from: A, to: B, down: q}
    - {type: force, at: D, down: P}
questions:
  counterweight:
    prompt: Find the counterweight $P$.
    ask: weight
    unit: kip
  formula:
    prompt: Give $P$ as a formula.
    ask: weight
    in_terms_of: [q, a, L]
