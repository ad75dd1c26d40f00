title: Three-point bending of a ceramic bar
topic: design and testing
difficulty: 2
method: superposition
parameters:
  L: {choices: [40, 50, 60], unit: mm}
  b: {choices: [8, 10, 12], unit: mm}
  d: {choices: [4, 5], unit: mm}
  F: {min: 300, max: 600, step: 20, unit: N}
  delta: {min: 0.02, max: 0.1, step: 0.005, unit: mm}
  E: {unit: GPa}
let:
  I: b*d^3/12
  modulus: solve(deflection(C) = -delta, E)
require: [150 GPa < F*L^3/(48*I*delta) < 420 GPa]
statement: >-
  A ceramic bar, $b$ = {b} wide and $d$ = {d} deep, rests on supports {L} apart. It breaks
  under a central load of {F}, having sagged by $\delta$ = {delta}.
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
    ask: max_moment()*(d/2)/I
    unit: MPa
  formula:
    prompt: Give $E$ as a formula.
    ask: modulus
    in_terms_of: [F, L, b, d, delta]
