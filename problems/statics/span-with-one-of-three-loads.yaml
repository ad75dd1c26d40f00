title: Span with a force, a couple or a patch
topic: statics
difficulty: 1
parameters:
  case: {choices: [1, 2, 3], shown: false}
  L: {min: 6, max: 7, step: 0.25, unit: m}
  a: {min: 2.4, max: 2.8, step: 0.1, unit: m}
  P: {min: 10, max: 30, step: 5, unit: kN}
  M: {min: 20, max: 40, step: 5, unit: kN*m}
  w: {min: 6, max: 14, step: 2, unit: kN/m}
beam:
  length: L
  points: {A: 0, C: a, B: L}
  supports: [{type: pin, at: A}, {type: roller, at: B}]
  loads:
    - {type: force, at: C, down: P, when: case = 1}
    - {type: couple, at: C, clockwise: M, when: case = 2}
    - {type: distributed, from: C, to: B, down: w, when: case = 3}
questions:
  left_reaction: {ask: reaction(A), unit: kN}
  greatest: {ask: max_moment(), unit: kN*m}
  place: {ask: max_moment_at(), unit: m, when: case = 3}
