title: Overhang on the left, with a patch and two loads
topic: overhangs
difficulty: 3
method: macaulay
parameters:
  a: {min: 0.5, max: 1, step: 0.25, unit: m}
  b: {min: 1.5, max: 2.5, step: 0.5, unit: m}
  c: {min: 1.5, max: 2.5, step: 0.5, unit: m}
  P1: {min: 8, max: 16, step: 2, unit: kN}
  P2: {min: 25, max: 45, step: 5, unit: kN}
  w: {min: 20, max: 40, step: 10, unit: kN/m}
  EI: {min: 6, max: 12, step: 2, unit: MN*m^2}
statement: >-
  A beam overhangs its support A by {a}, and carries {P1} at that tip. It also carries {w}
  for the first {b} of the span, and {P2} where that load ends, {c} from B. Take $EI$ =
  {EI}.
beam:
  length: a + b + c
  EI: EI
  points: {C: 0, A: a, D: a + b, B: a + b + c}
  supports: [{type: pin, at: A}, {type: roller, at: B}]
  loads:
    - {type: force, at: C, down: P1}
    - {type: distributed, from: A, to: D, down: w}
    - {type: force, at: D, down: P2}
questions:
  left_reaction: {ask: reaction(A), unit: kN}
  moment_curve: {ask: moment(x), in_terms_of: [], units: [kN, m]}
  deflection_at_D: {ask: deflection(D), unit: mm}
