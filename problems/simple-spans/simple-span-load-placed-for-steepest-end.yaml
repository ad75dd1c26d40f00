title: Where a load turns the end most
topic: simple spans
difficulty: 3
method: superposition
parameters:
  L: {min: 4, max: 9, step: 0.5, unit: m}
  W: {min: 20, max: 60, step: 5, unit: kN}
  EI: {min: 20, max: 50, step: 10, unit: MN*m^2}
statement: >-
  A load of {W} rolls along a simple span of {L}. It turns the end A most when it stands
  at C, a distance $L/\sqrt{3}$ from B. Take $EI$ = {EI}.
beam:
  length: L
  EI: EI
  points: {A: 0, C: L - L/sqrt(3), B: L}
  supports: [{type: pin, at: A}, {type: roller, at: B}]
  loads: [{type: force, at: C, down: W}]
questions:
  steepest: {ask: slope(A), unit: rad}
  formula: {ask: slope(A), in_terms_of: [W, L, EI]}
