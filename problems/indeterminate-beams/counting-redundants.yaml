title: Counting the redundants
topic: indeterminate beams
difficulty: 1
parameters:
  left_wall: {choices: [0, 1], shown: false}
  right_wall: {choices: [0, 1], shown: false}
  second_prop: {choices: [0, 1], shown: false}
  a: {min: 3, max: 6, step: 0.5, unit: m}
  w: {min: 5, max: 20, step: 5, unit: kN/m}
  EI: {unit: kN*m^2}
statement: Before a continuous beam is analysed, its unknown reactions are counted.
beam:
  length: 3*a
  EI: EI
  points: {A: 0, B: a, C: 2*a, D: 3*a}
  supports:
    - {type: fixed, at: A, when: left_wall = 1}
    - {type: pin, at: A, when: left_wall = 0}
    - {type: roller, at: B}
    - {type: roller, at: C, when: second_prop = 1}
    - {type: fixed, at: D, when: right_wall = 1}
    - {type: roller, at: D, when: right_wall = 0}
  loads: [{type: distributed, down: w}]
questions:
  free_body: {sketch: free-body}
  degree: {ask: indeterminacy()}
