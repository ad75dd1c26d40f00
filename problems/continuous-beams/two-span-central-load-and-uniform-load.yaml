title: A point load on one span and a uniform load on the other
topic: continuous beams
difficulty: 2
method: three-moment
parameters:
  L1: {min: 3, max: 5, step: 0.5, unit: m}
  L2: {min: 3, max: 5, step: 0.5, unit: m}
  P: {min: 50, max: 90, step: 10, unit: kN}
  w: {min: 15, max: 30, step: 5, unit: kN/m}
  EI: {unit: kN*m^2}
statement: >-
  A beam of constant $EI$ is continuous over spans of {L1} and {L2}. The first carries {P}
  at its middle, and the second {w} throughout.
beam:
  length: L1 + L2
  EI: EI
  points: {A: 0, D: L1/2, B: L1, C: L1 + L2}
  supports: [{type: pin, at: A}, {type: roller, at: B}, {type: roller, at: C}]
  loads:
    - {type: force, at: D, down: P}
    - {type: distributed, from: B, to: C, down: w}
questions:
  moment_B: {ask: moment(B), unit: kN*m}
  reaction_B: {ask: reaction(B), unit: kN}
  formula: {ask: moment(B), in_terms_of: [P, w, L1, L2]}
