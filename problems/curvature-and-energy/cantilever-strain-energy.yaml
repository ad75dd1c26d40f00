title: Energy stored in a cantilever
topic: curvature and energy
difficulty: 2
method: energy
convention: down
parameters:
  L: {min: 1.5, max: 3.5, step: 0.25, unit: m}
  P: {min: 8, max: 24, step: 2, unit: kN}
  EI: {min: 8, max: 24, step: 4, unit: MN*m^2}
statement: >-
  A load of {P} is lowered gently on to the tip of a cantilever {L} long. The work it does
  is stored as strain energy of bending. Take $EI$ = {EI}.
beam:
  length: L
  EI: EI
  points: {A: 0, B: L}
  supports: [{type: fixed, at: A}]
  loads: [{type: force, at: B, down: P}]
questions:
  energy: {ask: strain_energy(), unit: J}
  formula: {ask: strain_energy(), in_terms_of: [P, L, EI]}
  tip_deflection: {ask: deflection(B), unit: mm}
