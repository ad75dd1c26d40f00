title: Rolled beam with a cover plate
topic: cross-sections
difficulty: 2
parameters:
  beam_size: {sections: [W12x26, W14x30, W16x36, W18x50]}
  b: {min: 8, max: 12, step: 0.5, unit: in}
  t: {min: 0.5, max: 1, step: 0.125, unit: in}
  M: {min: 50, max: 75, step: 5, unit: kip*ft}
statement: >-
  A {beam_size} is strengthened by a plate, {b} by {t}, welded under its bottom flange. It
  then carries a sagging moment of {M}.
cross_section:
  parts:
    - {shape: rectangle, width: b, depth: t}
    - {name: beam_size, bottom: t}
  moment: M
questions:
  neutral_axis: {ask: centroid(), unit: in}
  second_moment: {ask: second_moment(), unit: in^4}
  top_stress: {ask: bending_stress(top), unit: ksi}
