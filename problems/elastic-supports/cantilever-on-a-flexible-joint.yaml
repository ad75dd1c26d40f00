title: Cantilever on a flexible joint
topic: elastic supports
difficulty: 2
method: superposition
parameters:
  L: {min: 4, max: 8, step: 0.5, unit: ft}
  P: {min: 1, max: 3, step: 0.25, unit: kip}
  k: {choices: [2000, 3000, 4000], unit: kip*ft/rad}
  E: 29000 ksi
  I: {choices: [82.7, 118], unit: in^4}
statement: >-
  The bolted joint at A is not rigid: it turns in proportion to its moment, with a stiffness
  $k$ = {k}. The beam carries {P} at its tip.
beam:
  length: L
  EI: E*I
  points: {A: 0, B: L}
  supports: [{type: pin, at: A, rotational_stiffness: k}]
  loads: [{type: force, at: B, down: P}]
questions:
  joint: {ask: slope(A), unit: rad}
  tip: {ask: deflection(B), unit: in}
  formula: {ask: deflection(B), in_terms_of: [P, L, E, I, k]}
