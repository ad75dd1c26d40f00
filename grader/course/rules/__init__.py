"""An assignment's rules, and the clock by which its dates are read."""
