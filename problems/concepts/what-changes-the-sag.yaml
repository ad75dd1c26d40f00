title: What changes the sag of a shelf
topic: concepts
difficulty: 1
method: superposition
parameters:
  L: {min: 600, max: 1000, step: 50, unit: mm}
  w: {min: 200, max: 400, step: 20, unit: N/m}
  b: {choices: [200, 250, 300], unit: mm}
  t: {choices: [18, 22], unit: mm}
  E: 9 GPa
statement: A pine shelf carries {w} of books along its whole length.
cross_section: {shape: rectangle, width: b, depth: t}
beam:
  length: L
  E: E
  points: {A: 0, B: L}
  supports: [{type: pin, at: A}, {type: roller, at: B}]
  loads: [{type: distributed, down: w}]
questions:
  sag: {ask: max_deflection(), unit: mm}
  longer:
    prompt: A shelf twice as long is filled with the same kind of books. How much does it sag?
    options: {two: Twice as much, four: 4 times as much, eight: 8 times as much, sixteen: 16 times as much}
    correct: sixteen
    shuffle: false
    hint: The load per unit length stays the same, so the total load doubles.
    explanation: The sag is $5wL^4/384EI$. With $w$ unchanged, doubling $L$ multiplies it by $2^4$.
  stiffer:
    prompt: Which one change reduces the sag most?
    options:
      thickness: Doubling the thickness
      width: Doubling the width
      modulus: Using a wood with twice the modulus
      load: Taking off half the books
    correct: thickness
    explanation: Since $I = bt^3/12$, doubling $t$ divides the sag by 8. Each other change halves it.
