title: Sway of a sign post by the unit-load method
topic: compound structures
difficulty: 3
method: unit-load
parameters:
  h: {min: 14, max: 20, step: 1, unit: ft}
  a: {min: 6, max: 10, step: 1, unit: ft}
  P: {min: 0.4, max: 1, step: 0.1, unit: kip}
  H: {choices: [0.2, 0.3, 0.4], unit: kip}
  E: 29000 ksi
  I: 161 in^4
statement: >-
  A sign weighing {P} hangs from the arm of a steel post, and wind pushes the top of the post
  with {H}. Use virtual work, counting bending only.
beams:
  post:
    length: h
    EI: E*I
    direction: up
    points: {A: 0, B: h}
    supports: [{type: fixed, at: A}]
    loads: [{type: force, at: B, right: H}]
  arm:
    length: a
    EI: E*I
    points: {B: 0, C: a}
    loads: [{type: force, at: C, down: P}]
links: [{type: rigid, between: [post.B, arm.B]}]
questions:
  sway: {ask: horizontal_deflection(arm.C), unit: in}
  drop: {ask: deflection(arm.C), unit: in}
  formula: {ask: horizontal_deflection(arm.C), in_terms_of: [P, H, a, h, E, I]}
