title: Stresses in a wide-flange bracket
topic: shear stress
difficulty: 2
parameters:
  size: {sections: [W10x33, W12x26, W14x30, W16x36]}
  L: {min: 2, max: 3.5, step: 0.25, unit: ft}
  P: {min: 10, max: 18, step: 1, unit: kip}
statement: A short length of {size} is welded to a column and carries {P} at its end.
cross_section: {name: size}
beam:
  length: L
  points: {A: 0, B: L}
  supports: [{type: fixed, at: A}]
  loads: [{type: force, at: B, down: P}]
questions:
  top_stress: {ask: 'bending_stress(top, A)', unit: ksi}
  first_moment: {ask: first_moment(centroid()), unit: in^3}
  web: {ask: max_shear_stress(), unit: ksi}
