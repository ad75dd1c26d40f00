title: Channel under a hogging moment
topic: bending stress
difficulty: 2
parameters:
  b: {min: 160, max: 240, step: 20, unit: mm}
  h: {min: 70, max: 100, step: 5, unit: mm}
  t: {choices: [8, 10, 12], unit: mm}
  M: {min: 1.5, max: 3, step: 0.25, unit: kN*m}
statement: >-
  A steel channel with walls {t} thick is laid with its legs down. Over a support it
  carries a hogging moment of {M}.
cross_section: {shape: channel, width: b, depth: h, web: t, flange: t, moment: -M}
questions:
  second_moment: {ask: second_moment(), unit: cm^4}
  top_stress: {ask: bending_stress(top), unit: MPa}
  bottom_stress: {ask: bending_stress(bottom), unit: MPa}
