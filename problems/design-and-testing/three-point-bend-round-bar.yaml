title: Three-point bending of a glass rod
topic: design and testing
difficulty: 2
method: superposition
parameters:
  L: {min: 80, max: 120, step: 10, unit: mm}
  R: {choices: [3, 3.5, 4], unit: mm}
  F: {min: 60, max: 160, step: 5, unit: N}
  delta: {min: 0.1, max: 0.6, step: 0.02, unit: mm}
  E: {unit: GPa}
let:
  I: pi*R^4/4
  modulus: solve(deflection(C) = -delta, E)
require: [55 GPa < F*L^3/(48*I*delta) < 90 GPa]
statement: >-
  A glass rod of radius $R$ = {R} rests on supports {L} apart. It breaks under a central
  load of {F}, having sagged by $\delta$ = {delta}.
beam:
  length: L
  EI: E*I
  points: {A: 0, C: L/2, B: L}
  supports: [{type: pin, at: A}, {type: roller, at: B}]
  loads: [{type: force, at: C, down: F}]
questions:
  elastic_modulus:
    prompt: Find its modulus of elasticity $E$.
    ask: modulus
    unit: GPa
  strength:
    prompt: Find the bending stress at which it broke.
    ask: max_moment()*R/I
    unit: MPa
  formula:
    prompt: Give $E$ as a formula.
    ask: modulus
    in_terms_of: [F, L, R, delta]
