title: Two spans and an overhang
topic: continuous beams
difficulty: 3
method: three-moment
parameters:
  a: {min: 1, max: 2, step: 0.5, unit: m}
  L1: {min: 4, max: 6, step: 0.5, unit: m}
  L2: {min: 4, max: 5, step: 0.5, unit: m}
  P1: {min: 15, max: 30, step: 5, unit: kN}
  P2: {min: 50, max: 80, step: 10, unit: kN}
  w: {min: 20, max: 35, step: 5, unit: kN/m}
  EI: {unit: kN*m^2}
statement: >-
  A beam of constant $EI$ has an overhang of {a} with {P1} at its tip, a span of {L1} that
  carries {w}, and a span of {L2} with {P2} at its middle.
beam:
  length: a + L1 + L2
  EI: EI
  points: {A: 0, B: a, C: a + L1, E: a + L1 + L2/2, D: a + L1 + L2}
  supports: [{type: pin, at: B}, {type: roller, at: C}, {type: roller, at: D}]
  loads:
    - {type: force, at: A, down: P1}
    - {type: distributed, from: B, to: C, down: w}
    - {type: force, at: E, down: P2}
questions:
  moment_C: {ask: moment(C), unit: kN*m}
  reaction_B: {ask: reaction(B), unit: kN}
  formula: {ask: moment(C), in_terms_of: [P1, P2, w, a, L1, L2]}
