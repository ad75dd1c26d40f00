title: Pipe under its own weight
topic: bending stress
difficulty: 2
method: superposition
parameters:
  L: {min: 16, max: 30, step: 0.5, unit: ft}
  D: {choices: [3.5, 4.5, 6.625], unit: in}
  t: {choices: [0.25, 0.3, 0.375], unit: in}
  gamma: 490 lbf/ft^3
  E: 29000 ksi
statement: >-
  An empty steel pipe lies across two racks {L} apart. Its outside diameter is {D} and its
  wall is {t} thick. Steel weighs {gamma}.
cross_section: {shape: tube, diameter: D, thickness: t}
beam:
  length: L
  E: E
  points: {A: 0, B: L}
  supports: [{type: pin, at: A}, {type: roller, at: B}]
  loads: [{type: distributed, down: gamma*area()}]
questions:
  weight:
    prompt: Find the pipe's weight per unit length.
    ask: gamma*area()
    unit: lbf/ft
  stress: {ask: max_bending_stress(), unit: psi}
  sag: {ask: max_deflection(), unit: in}
