title: The load that a deflection limit allows
topic: design and testing
difficulty: 2
method: superposition
convention: down
parameters:
  L: {min: 4, max: 9, step: 0.25, unit: m}
  n: {choices: [250, 300, 360, 400, 500]}
  E: 210 GPa
  section:
    rows:
      IPE 200: {I: 1943 cm^4, Z: 194 cm^3}
      IPE 220: {I: 2772 cm^4, Z: 252 cm^3}
      IPE 240: {I: 3892 cm^4, Z: 324 cm^3}
      IPE 270: {I: 5790 cm^4, Z: 429 cm^3}
      IPE 300: {I: 8356 cm^4, Z: 557 cm^3}
  P: {unit: kN}
let:
  allowed: solve(max_deflection() = L/n, P)
statement: >-
  A steel {section} spans {L} and carries a central load $P$. Its deflection may not
  exceed $L/n$, where $n$ = {n}. Take $E$ = {E}, $I$ = {I} and the section modulus $Z$ =
  {Z}.
beam:
  length: L
  EI: E*I
  points: {A: 0, C: L/2, B: L}
  supports: [{type: pin, at: A}, {type: roller, at: B}]
  loads: [{type: force, at: C, down: P}]
questions:
  allowable_load:
    prompt: Find the greatest load $P$.
    ask: allowed
    unit: kN
  stress:
    prompt: Find the greatest bending stress under that load.
    ask: max_moment()/P*allowed/Z
    unit: MPa
  formula:
    prompt: Give the greatest load as a formula.
    ask: allowed
    in_terms_of: [E, I, L, n]
