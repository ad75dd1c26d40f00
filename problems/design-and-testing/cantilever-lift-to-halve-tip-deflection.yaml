title: The lift that halves a droop
topic: design and testing
difficulty: 3
method: moment-area
parameters:
  L: {min: 3, max: 5, step: 0.5, unit: m}
  W: {min: 10, max: 26, step: 2, unit: kN}
  w: {min: 6, max: 18, step: 2, unit: kN/m}
  EI: 60 MN*m^2
  P: {unit: kN}
let:
  delta_0: W*L^3/(3*EI) + w*L^4/(8*EI)
  lift: solve(deflection(A) = -delta_0/2, P)
statement: >-
  A cantilever {L} long carries {w} throughout and {W} at its tip A. A jack at mid-length
  is to push up with a force $P$ that halves the deflection of the tip. Take $EI$ = {EI}.
beam:
  length: L
  EI: EI
  points: {A: 0, C: L/2, B: L}
  supports: [{type: fixed, at: B}]
  loads:
    - {type: force, at: A, down: W}
    - {type: distributed, down: w}
    - {type: force, at: C, up: P}
questions:
  force:
    prompt: Find the force $P$.
    ask: lift
    unit: kN
  formula:
    prompt: Give $P$ as a formula.
    ask: lift
    in_terms_of: [W, w, L]
