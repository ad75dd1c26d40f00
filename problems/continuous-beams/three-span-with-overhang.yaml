title: Three unequal spans and an overhang
topic: continuous beams
difficulty: 3
method: three-moment
parameters:
  L1: {min: 4, max: 6, step: 0.5, unit: m}
  L2: {min: 3, max: 4, step: 0.5, unit: m}
  L3: {min: 4, max: 5, step: 0.5, unit: m}
  a: {choices: [1, 1.5], unit: m}
  w1: {min: 6, max: 12, step: 2, unit: kN/m}
  w2: {min: 8, max: 14, step: 2, unit: kN/m}
  P1: {min: 30, max: 50, step: 10, unit: kN}
  P2: {min: 6, max: 10, step: 2, unit: kN}
  EI: {unit: kN*m^2}
statement: >-
  A beam of constant $EI$ has spans of {L1}, {L2} and {L3}, and an overhang of {a}. The
  outer spans carry {w1} and {w2}. There is {P1} at the middle of BC, and {P2} at the tip.
beam:
  length: L1 + L2 + L3 + a
  EI: EI
  points: {A: 0, B: L1, F: L1 + L2/2, C: L1 + L2, D: L1 + L2 + L3, E: L1 + L2 + L3 + a}
  supports:
    - {type: pin, at: A}
    - {type: roller, at: B}
    - {type: roller, at: C}
    - {type: roller, at: D}
  loads:
    - {type: distributed, from: A, to: B, down: w1}
    - {type: force, at: F, down: P1}
    - {type: distributed, from: C, to: D, down: w2}
    - {type: force, at: E, down: P2}
questions:
  moment_B: {ask: moment(B), unit: kN*m}
  moment_C: {ask: moment(C), unit: kN*m}
  reaction_C: {ask: reaction(C), unit: kN}
