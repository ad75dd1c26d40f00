title: The cross-wise curvature of a bent bar
topic: curvature and energy
difficulty: 2
parameters:
  M: {min: 100, max: 400, step: 20, unit: N*m}
  b: {min: 40, max: 80, step: 10, unit: mm}
  d: {choices: [20, 25, 30], unit: mm}
  metal:
    rows:
      steel: {E: 200 GPa, nu: 0.3}
      aluminium: {E: 70 GPa, nu: 0.33}
      brass: {E: 105 GPa, nu: 0.34}
let:
  I: b*d^3/12
statement: >-
  A bar of {metal}, {b} wide and {d} deep, is bent by a moment $M$ = {M}. The Poisson
  effect curves its cross-section the other way. Take $E$ = {E} and $\nu$ = {nu}.
questions:
  radius:
    prompt: Find the radius of curvature along the bar.
    ask: E*I/M
    unit: m
  cross_radius:
    prompt: Find the radius of curvature across it.
    ask: E*I/(nu*M)
    unit: m
  formula:
    prompt: Give the size of the curvature across it as a formula.
    ask: nu*M/(E*I)
    in_terms_of: [nu, M, E, I]
