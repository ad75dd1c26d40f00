title: Nails for a box beam
topic: shear stress
difficulty: 2
parameters:
  b: {choices: [5.5, 7.25], unit: in}
  h: {choices: [5.5, 7.25, 9.25], unit: in}
  t: 1.5 in
  V: {min: 400, max: 800, step: 25, unit: lbf}
  F: {choices: [90, 110, 130], unit: lbf}
statement: >-
  A box beam is made of four planks {t} thick. The top plank is nailed down to each side by
  one row of nails, and a nail can carry {F} in shear. The shear force is {V}.
cross_section: {shape: box, width: b, depth: h + 2*t, web: t, flange: t, shear: V}
questions:
  first_moment:
    prompt: Find the first moment $Q$ of the top plank about the neutral axis.
    ask: first_moment(h + t)
    unit: in^3
  flow:
    prompt: Find the shear flow that the two rows carry together.
    ask: shear_flow(h + t)
    unit: lbf/in
  spacing:
    prompt: Find the greatest spacing of the nails in a row.
    ask: 2*F/shear_flow(h + t)
    unit: in
