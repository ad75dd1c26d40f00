title: Plate girder with unequal flanges
topic: cross-sections
difficulty: 2
parameters:
  b_1: {min: 16, max: 22, step: 1, unit: in}
  b_2: {min: 8, max: 12, step: 1, unit: in}
  h: {min: 24, max: 42, step: 2, unit: in}
  t: {choices: [1, 1.25, 1.5], unit: in}
statement: >-
  A bridge girder is welded from three plates. Its top flange is the narrower, since a
  concrete deck will later help it.
cross_section:
  parts:
    - {shape: rectangle, width: b_1, depth: t}
    - {shape: rectangle, width: 0.5 in, depth: h, bottom: t}
    - {shape: rectangle, width: b_2, depth: t, bottom: t + h}
questions:
  neutral_axis: {ask: centroid(), unit: in}
  second_moment: {ask: second_moment(), unit: in^4, weight: 2}
  top_flange:
    prompt: Find the first moment $Q$ of the top flange about the neutral axis.
    ask: first_moment(t + h)
    unit: in^3
