title: A cooled post with a gap
topic: thermal effects
difficulty: 3
method: compatibility
parameters:
  L: {min: 24, max: 30, step: 2, unit: ft}
  w: {min: 1.5, max: 2.5, step: 0.25, unit: kip/ft}
  h: {min: 10, max: 14, step: 2, unit: ft}
  g: {min: 0.15, max: 0.3, step: 0.05, unit: in}
  dT: {min: -90, max: -50, step: 10, unit: degF}
  E: 29000 ksi
  I: 510 in^4
  A: 2 in^2
  alpha: 6.5e-6 1/degF
statement: >-
  A steel beam with $I$ = {I} spans {L}. A steel post, {h} high and of area {A}, stands
  {g} short of its middle. The beam is loaded with {w}, and the post's temperature changes
  by {dT}. Take $E$ = {E} and $\alpha$ = {alpha}.
beam:
  length: L
  EI: E*I
  points: {A: 0, B: L/2, C: L}
  supports:
    - {type: pin, at: A}
    - {type: post, at: B, EA: E*A, height: h, gap: g, alpha: alpha, temperature_change: dT}
    - {type: roller, at: C}
  loads: [{type: distributed, down: w}]
questions:
  post_force: {ask: reaction(B), unit: kip}
  centre_deflection: {ask: deflection(B), unit: in}
  moment_curve: {ask: moment(x), in_terms_of: [], units: [kip, ft], over: [A, B]}
