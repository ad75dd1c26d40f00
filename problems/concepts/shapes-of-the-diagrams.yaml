title: Shapes of the diagrams
topic: concepts
difficulty: 1
parameters:
  case: {choices: [1, 2, 3], shown: false}
  L: {min: 6, max: 12, step: 1, unit: ft}
  P: {min: 1, max: 5, step: 1, unit: kip}
  w: {min: 0.4, max: 1.2, step: 0.2, unit: kip/ft}
statement: Answer from the relations between load, shear and moment, without calculating.
beam:
  length: L
  points: {A: 0, B: L}
  supports: [{type: fixed, at: A}]
  loads:
    - {type: force, at: B, down: P, when: case = 1}
    - {type: distributed, down: w, when: case = 2}
    - {type: distributed, down: [w, 0], when: case = 3}
questions:
  moment_shape:
    prompt: What shape is the bending moment diagram?
    options: {level: A level line, sloping: A sloping line, parabola: A parabola, cubic: A cubic}
    correct: {sloping: case = 1, parabola: case = 2, cubic: case = 3}
    several: false
    shuffle: false
    hint: The load is the slope of the shear diagram, and the shear is the slope of the moment diagram.
    explanation: >-
      Each integration raises the degree by one. The moment is linear where there is no
      distributed load, quadratic under a uniform one and cubic under a ramp.
  at_the_wall:
    prompt: Which of these are zero at the wall A?
    options: {deflection: The deflection, slope: The slope, moment: The bending moment, curvature: The curvature}
    correct: [deflection, slope]
    explanation: >-
      The wall stops the beam from moving and from turning. It does so with a couple, so the
      moment and the curvature $M/EI$ are not zero there.
