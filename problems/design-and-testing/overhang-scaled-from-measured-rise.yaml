title: A strip whose rise is measured
topic: design and testing
difficulty: 3
method: macaulay
parameters:
  L: {min: 400, max: 700, step: 50, unit: mm}
  a: {min: 150, max: 300, step: 50, unit: mm}
  W: {min: 20, max: 60, step: 5, unit: N}
  rise: {min: 1.5, max: 3.5, step: 0.5, unit: mm}
  EI: {unit: N*m^2}
let:
  measured: solve(deflection(D) = rise, EI)
statement: >-
  A strip is held on supports {L} apart, and {W} hangs from an overhang of {a}. A dial
  gauge shows that the middle of the span rises by {rise}.
beam:
  length: L + a
  EI: EI
  points: {A: 0, D: L/2, B: L, C: L + a}
  supports: [{type: pin, at: A}, {type: roller, at: B}]
  loads: [{type: force, at: C, down: W}]
questions:
  rigidity:
    prompt: Find its flexural rigidity $EI$.
    ask: measured
    unit: N*m^2
  tip_deflection:
    prompt: Find the deflection of the tip C.
    ask: deflection(C)*EI/measured
    unit: mm
  formula: {ask: deflection(D), in_terms_of: [W, a, L, EI]}
