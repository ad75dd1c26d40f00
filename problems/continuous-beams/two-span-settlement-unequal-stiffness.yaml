title: A sinking support under unequal spans
topic: continuous beams
difficulty: 3
method: three-moment
parameters:
  L1: {min: 6, max: 8, step: 0.5, unit: m}
  L2: {min: 4, max: 6, step: 0.5, unit: m}
  w: {min: 25, max: 40, step: 5, unit: kN/m}
  W: {min: 50, max: 90, step: 10, unit: kN}
  EI: {min: 10, max: 20, step: 2, unit: MN*m^2}
  d: {min: 6, max: 14, step: 2, unit: mm}
statement: >-
  A beam is continuous over a span of {L1} that carries {w}, and a span of {L2} with {W}
  at its middle. The first has twice the rigidity of the second, whose $EI$ is {EI}. The
  support B settles by {d}.
beam:
  length: L1 + L2
  EI: [{to: B, value: 2*EI}, {to: C, value: EI}]
  points: {A: 0, B: L1, D: L1 + L2/2, C: L1 + L2}
  supports:
    - {type: pin, at: A}
    - {type: roller, at: B, settlement: d}
    - {type: roller, at: C}
  loads:
    - {type: distributed, from: A, to: B, down: w}
    - {type: force, at: D, down: W}
questions:
  moment_B: {ask: moment(B), unit: kN*m}
  reaction_A: {ask: reaction(A), unit: kN}
  formula: {ask: moment(B), in_terms_of: [w, W, d, L1, L2, EI]}
