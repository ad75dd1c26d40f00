title: Sizing a beam for a limit on slope
topic: design and testing
difficulty: 2
method: superposition
parameters:
  L: {min: 5, max: 9, step: 0.5, unit: m}
  P: {min: 10, max: 30, step: 2, unit: kN}
  theta: {choices: [0.001, 0.0015, 0.002, 0.003], unit: rad}
  E: 200 GPa
  I: {unit: cm^4}
let:
  needed: solve(abs(slope(A)) = theta, I)
statement: >-
  A steel beam spans {L} and carries {P} at midspan. Its bearings allow the ends to turn
  by $\theta$ = {theta} at most. Take $E$ = {E}.
beam:
  length: L
  EI: E*I
  points: {A: 0, C: L/2, B: L}
  supports: [{type: pin, at: A}, {type: roller, at: B}]
  loads: [{type: force, at: C, down: P}]
questions:
  least_section:
    prompt: Find the least second moment of area $I$.
    ask: needed
    unit: cm^4
  formula:
    prompt: Give it as a formula.
    ask: needed
    in_terms_of: [P, L, E, theta]
