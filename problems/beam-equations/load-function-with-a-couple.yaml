title: Load function with a force and a couple
topic: beam equations
difficulty: 2
method: macaulay
parameters:
  a: {min: 1, max: 2.5, step: 0.25, unit: m}
  P: {min: 10, max: 30, step: 2, unit: kN}
  M: {min: 4, max: 12, step: 2, unit: kN*m}
statement: >-
  A simple span carries a force $P$ and a couple $M$ at its third points. Singularity
  functions let one expression hold both, and the reactions too.
beam:
  length: 3*a
  points: {A: 0, B: a, C: 2*a, D: 3*a}
  supports: [{type: pin, at: A}, {type: roller, at: D}]
  loads: [{type: force, at: B, down: P}, {type: couple, at: C, clockwise: M}]
questions:
  right_reaction: {ask: reaction(D), unit: kN}
  load: {ask: load_function(x), in_terms_of: [P, M, a]}
  moment: {ask: moment(x), in_terms_of: [P, M, a]}
