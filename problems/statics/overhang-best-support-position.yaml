title: Where to put the second support
topic: statics
difficulty: 3
parameters:
  L: {min: 6, max: 14, step: 0.25, unit: m}
  w: {min: 4, max: 16, step: 1, unit: kN/m}
  a: {unit: m}
  EI: {unit: kN*m^2}
let:
  best: solve(reaction(A)^2/(2*w) = -moment(B), a)
require: [L/2 < a, a < L]
statement: >-
  A pipe {L} long weighs {w} when full. It rests on a support at its left end and on
  another a distance $a$ along. That one is to be placed so that the greatest sagging and
  hogging moments are of equal size.
beam:
  length: L
  EI: EI
  points: {A: 0, B: a, C: L}
  supports: [{type: pin, at: A}, {type: roller, at: B}]
  loads: [{type: distributed, down: w}]
questions:
  position:
    prompt: Find the distance $a$.
    ask: best
    unit: m
  hogging:
    prompt: Find the size of the moment over the support B when it is there.
    ask: w*(L - best)^2/2
    unit: kN*m
  formula:
    prompt: Give $a$ as a formula.
    ask: best
    in_terms_of: [L]
