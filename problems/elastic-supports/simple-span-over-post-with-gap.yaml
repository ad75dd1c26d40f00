title: A post with a gap above it
topic: elastic supports
difficulty: 3
method: compatibility
parameters:
  L: {min: 8, max: 12, step: 1, unit: m}
  w: {min: 20, max: 35, step: 5, unit: kN/m}
  h: {min: 2, max: 3, step: 0.5, unit: m}
  d: {choices: [50, 60], unit: mm}
  g: {min: 4, max: 10, step: 2, unit: mm}
  E: 200 GPa
  I: {choices: [300e6, 400e6, 500e6], unit: mm^4}
require: [reaction(B) > w*L/10]
statement: >-
  A steel beam spans {L}. Under its middle stands a round steel post, {h} high and {d} in
  diameter, with a gap of {g} above it. The beam is then loaded with {w}. Take $E$ = {E}
  for both, and $I$ = {I}.
beam:
  length: L
  EI: E*I
  points: {A: 0, B: L/2, C: L}
  supports:
    - {type: pin, at: A}
    - {type: post, at: B, EA: E*pi*d^2/4, height: h, gap: g}
    - {type: roller, at: C}
  loads: [{type: distributed, down: w}]
questions:
  post_force: {ask: reaction(B), unit: kN}
  left_reaction: {ask: reaction(A), unit: kN}
  centre_deflection: {ask: deflection(B), unit: mm}
