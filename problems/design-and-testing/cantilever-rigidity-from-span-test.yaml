title: Tested as a span, used as a cantilever
topic: design and testing
difficulty: 3
method: superposition
parameters:
  L: {min: 2.5, max: 3.5, step: 0.5, unit: m}
  a: {min: 1, max: 2, step: 0.25, unit: m}
  W: {min: 120, max: 200, step: 20, unit: kN}
  delta: {min: 3, max: 5, step: 0.5, unit: mm}
  P: {min: 30, max: 60, step: 10, unit: kN}
let:
  EI: W*L^3/(48*delta)
require: [a < L]
statement: >-
  Simply supported at its ends, a beam {L} long sags by $\delta$ = {delta} under a central
  load $W$ = {W}. The same beam is then built in at A, and carries {P} at {a} from the
  wall.
beam:
  length: L
  EI: EI
  points: {A: 0, B: a, C: L}
  supports: [{type: fixed, at: A}]
  loads: [{type: force, at: B, down: P}]
questions:
  rigidity:
    prompt: Find its flexural rigidity $EI$.
    ask: EI
    unit: MN*m^2
  tip_deflection: {ask: deflection(C), unit: mm}
  formula: {ask: deflection(C), in_terms_of: [P, a, L, EI]}
