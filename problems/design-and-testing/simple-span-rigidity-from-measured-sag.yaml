title: Rigidity from a load test
topic: design and testing
difficulty: 1
method: superposition
parameters:
  L: {min: 2.5, max: 4, step: 0.5, unit: m}
  W: {min: 60, max: 160, step: 20, unit: kN}
  delta: {min: 3, max: 7, step: 0.2, unit: mm}
  EI: {unit: MN*m^2}
let:
  measured: solve(deflection(C) = -delta, EI)
statement: >-
  In a test, a beam on simple supports {L} apart sags by $\delta$ = {delta} under a
  central load of {W}.
beam:
  length: L
  EI: EI
  points: {A: 0, C: L/2, B: L}
  supports: [{type: pin, at: A}, {type: roller, at: B}]
  loads: [{type: force, at: C, down: W}]
questions:
  rigidity:
    prompt: Find its flexural rigidity $EI$.
    ask: measured
    unit: MN*m^2
  formula:
    prompt: Give $EI$ as a formula.
    ask: measured
    in_terms_of: [W, L, delta]
