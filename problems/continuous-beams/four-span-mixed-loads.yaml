title: Four spans with mixed loads
topic: continuous beams
difficulty: 3
method: three-moment
parameters:
  L1: {min: 3, max: 4, step: 0.5, unit: m}
  L2: {min: 4, max: 5, step: 0.5, unit: m}
  w: {min: 20, max: 40, step: 5, unit: kN/m}
  P: {min: 50, max: 90, step: 10, unit: kN}
  EI: {unit: kN*m^2}
statement: >-
  A beam of constant $EI$ has outer spans of {L1} and inner spans of {L2}. The first two
  spans carry {w}, and each of the others {P} at its middle.
beam:
  length: 2*L1 + 2*L2
  EI: EI
  points: {A: 0, B: L1, C: L1 + L2, D: L1 + 2*L2, E: 2*L1 + 2*L2}
  supports:
    - {type: pin, at: A}
    - {type: roller, at: B}
    - {type: roller, at: C}
    - {type: roller, at: D}
    - {type: roller, at: E}
  loads:
    - {type: distributed, from: A, to: C, down: w}
    - {type: force, at: (C + D)/2, down: P}
    - {type: force, at: (D + E)/2, down: P}
questions:
  moment_B: {ask: moment(B), unit: kN*m}
  moment_C: {ask: moment(C), unit: kN*m}
  moment_D: {ask: moment(D), unit: kN*m}
  reaction_C: {ask: reaction(C), unit: kN}
