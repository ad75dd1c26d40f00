title: How far the roller moves in
topic: curvature and energy
difficulty: 3
method: energy
convention: down
parameters:
  L: {min: 6, max: 10, step: 0.5, unit: m}
  q: {min: 8, max: 20, step: 1, unit: kN/m}
  EI: {min: 20, max: 40, step: 5, unit: MN*m^2}
statement: >-
  A simple span of {L} carries {q}. As it sags, its length along the curve stays the same,
  so the roller moves towards the pin. Take $EI$ = {EI}.
beam:
  length: L
  EI: EI
  points: {A: 0, B: L}
  supports: [{type: pin, at: A}, {type: roller, at: B}]
  loads: [{type: distributed, down: q}]
questions:
  energy: {ask: strain_energy(), unit: J}
  end_approach: {ask: shortening(), unit: mm}
  formula: {ask: shortening(), in_terms_of: [q, L, EI]}
