"""The results that a formula may ask of a structure, such as `slope(B)`."""
