title: Three spans, the middle one unloaded
topic: continuous beams
difficulty: 3
method: three-moment
parameters:
  L: {min: 3, max: 6, step: 0.5, unit: m}
  P: {min: 40, max: 80, step: 5, unit: kN}
  w: {min: 12, max: 20, step: 2, unit: kN/m}
  EI: {unit: kN*m^2}
statement: >-
  A beam of constant $EI$ is continuous over three spans of {L}. The first carries {P} at
  its middle, the second nothing, and the third {w}.
beam:
  length: 3*L
  EI: EI
  points: {A: 0, E: L/2, B: L, C: 2*L, D: 3*L}
  supports:
    - {type: pin, at: A}
    - {type: roller, at: B}
    - {type: roller, at: C}
    - {type: roller, at: D}
  loads:
    - {type: force, at: E, down: P}
    - {type: distributed, from: C, to: D, down: w}
questions:
  moment_B: {ask: moment(B), unit: kN*m}
  reaction_D: {ask: reaction(D), unit: kN}
  formula: {ask: moment(C), in_terms_of: [P, w, L]}
