"""The second solver, which confirms the exact one by stiffness elements in floats."""
