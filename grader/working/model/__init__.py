"""The beam in floats, as it is and as a student's lines would have it."""
