title: Load function of a patch that stops short
topic: beam equations
difficulty: 2
method: macaulay
parameters:
  a: {min: 2, max: 4, step: 1, unit: ft}
  b: {min: 6, max: 9, step: 1, unit: ft}
  L: {min: 10, max: 12, step: 1, unit: ft}
  w: {min: 0.5, max: 2, step: 0.25, unit: kip/ft}
statement: A cantilever carries {w} from B to C, and nothing beyond.
beam:
  length: L
  points: {A: 0, B: a, C: b, D: L}
  supports: [{type: fixed, at: A}]
  loads: [{type: distributed, from: B, to: C, down: w}]
questions:
  couple: {ask: reaction_moment(A), unit: kip*ft}
  load: {ask: load_function(x), in_terms_of: [], units: [kip, ft], weight: 2}
