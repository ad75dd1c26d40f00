"""Use cases: assign, submit, grade, regrade, gradebook."""
