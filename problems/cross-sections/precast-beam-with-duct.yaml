title: Precast beam with a duct
topic: cross-sections
difficulty: 2
parameters:
  b: {min: 250, max: 350, step: 25, unit: mm}
  h: {min: 450, max: 650, step: 25, unit: mm}
  d: {min: 120, max: 180, step: 20, unit: mm}
  c: {choices: [50, 60, 75], unit: mm}
statement: >-
  A precast concrete beam, {b} wide and {h} deep, has a round duct of diameter {d} along
  it. There is {c} of concrete under the duct.
cross_section:
  parts:
    - {shape: rectangle, width: b, depth: h}
    - {shape: circle, diameter: d, bottom: c, hole: true}
questions:
  neutral_axis: {ask: centroid(), unit: mm}
  second_moment: {ask: second_moment(), unit: 10^6 mm^4}
  net_area: {ask: area(), in_terms_of: [b, h, d]}
