title: Growth and stress from the mean temperature
topic: thermal effects
difficulty: 1
parameters:
  L: {min: 2, max: 8, step: 0.5, unit: m}
  T1: {min: 10, max: 30, step: 5, unit: K}
  T2: {min: 40, max: 70, step: 5, unit: K}
  metal:
    rows:
      steel: {E: 200 GPa, alpha: 1.2e-5 1/K}
      aluminium: {E: 70 GPa, alpha: 2.3e-5 1/K}
      brass: {E: 105 GPa, alpha: 1.9e-5 1/K}
let:
  T_mean: (T1 + T2)/2
statement: >-
  A bar of {metal} is $L$ = {L} long. Its top warms by $T_1$ = {T1} and its bottom by
  $T_2$ = {T2}, with a steady change between. Take $E$ = {E} and $\alpha$ = {alpha}.
questions:
  growth:
    prompt: How much does its centre line lengthen if it is free to?
    ask: alpha*L*T_mean
    unit: mm
  stress:
    prompt: Find the size of the mean axial stress if it is not.
    ask: E*alpha*T_mean
    unit: MPa
  formula:
    prompt: Give the free lengthening as a formula.
    ask: alpha*L*T_mean
    in_terms_of: [alpha, L, T1, T2]
