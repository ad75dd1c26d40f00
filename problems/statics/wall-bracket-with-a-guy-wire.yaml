title: Wall bracket with a guy wire
topic: statics
difficulty: 2
parameters:
  L: {min: 5, max: 8, step: 0.5, unit: ft}
  a: {min: 2, max: 4, step: 0.5, unit: ft}
  W: {min: 500, max: 900, step: 50, unit: lbf}
  T: {min: 100, max: 180, step: 20, unit: lbf}
  theta: {choices: [25, 30, 35], unit: deg}
statement: >-
  A bracket is built into a wall at A. A lamp of weight $W$ = {W} hangs at B. A wire from the
  tip C back to the wall rises at $\theta$ = {theta}, and is tightened to $T$ = {T}.
picture:
  file: wall-bracket.png
  alt: >-
    A level bracket built into a brick wall at A, with a lamp hanging at B and a wire from
    its tip C to a point higher on the wall.
beam:
  length: L
  points: {A: 0, B: a, C: L}
  supports: [{type: fixed, at: A}]
  loads:
    - {type: force, at: B, down: W}
    - {type: force, at: C, size: T, angle: 180 deg - theta}
questions:
  vertical: {ask: reaction(A), unit: lbf}
  couple: {ask: reaction_moment(A), unit: lbf*ft}
  thrust: {ask: axial_force(B), in_terms_of: [T, theta]}
