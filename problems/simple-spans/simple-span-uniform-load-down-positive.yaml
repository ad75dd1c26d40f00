title: Timber floor joist
topic: simple spans
difficulty: 1
method: integration
convention: down
parameters:
  L: {min: 10, max: 14, step: 1, unit: ft}
  q: {min: 50, max: 90, step: 10, unit: lbf/ft}
  b: 1.5 in
  d: {choices: [9.25, 11.25], unit: in}
  E: {min: 1300, max: 1800, step: 100, unit: ksi}
let:
  I: b*d^3/12
statement: >-
  A timber joist, {b} wide and {d} deep, spans {L} and carries {q} from the floor above.
  Take $E$ = {E}.
beam:
  length: L
  EI: E*I
  points: {A: 0, C: L/2, B: L}
  supports: [{type: pin, at: A}, {type: roller, at: B}]
  loads: [{type: distributed, down: q}]
questions:
  left_slope: {ask: slope(A), unit: rad}
  largest_deflection: {ask: max_deflection(), unit: in}
  formula: {ask: max_deflection(), in_terms_of: [q, L, E, I]}
