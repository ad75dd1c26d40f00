title: Properties of a welded tee
topic: cross-sections
difficulty: 1
parameters:
  b: {min: 120, max: 220, step: 10, unit: mm}
  h: {min: 140, max: 260, step: 10, unit: mm}
  t_w: {choices: [8, 10, 12], unit: mm}
  t_f: {choices: [12, 15, 20], unit: mm}
statement: Two steel plates are welded into a tee, {b} wide and {h} deep overall.
cross_section: {shape: tee, width: b, depth: h, web: t_w, flange: t_f}
questions:
  area: {ask: area(), unit: mm^2}
  neutral_axis: {ask: centroid(), unit: mm}
  second_moment: {ask: second_moment(), unit: 10^6 mm^4, weight: 2}
  modulus: {ask: section_modulus(), unit: 10^3 mm^3}
