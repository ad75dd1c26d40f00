title: Free body of a hinged beam
topic: statics
difficulty: 2
parameters:
  a: {min: 6, max: 10, step: 1, unit: ft}
  b: {min: 10, max: 16, step: 2, unit: ft}
  w: {min: 0.6, max: 2, step: 0.2, unit: kip/ft}
  H: {min: 2, max: 6, step: 1, unit: kip}
statement: >-
  A loading ramp is hinged at B. It carries {w} from B to C, and a braking truck pushes it
  toward the wall with {H}.
beam:
  length: a + b
  points: {A: 0, B: a, C: a + b}
  hinges: [B]
  supports: [{type: fixed, at: A}, {type: roller, at: C}]
  loads:
    - {type: distributed, from: B, to: C, down: w}
    - {type: force, at: C, left: H}
questions:
  free_body: {sketch: free-body}
  roller: {ask: reaction(C), unit: kip}
  horizontal: {ask: horizontal_reaction(A), unit: kip}
  couple: {ask: reaction_moment(A), in_terms_of: [w, a, b]}
