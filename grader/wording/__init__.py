"""What a template's own words and formulas tell a student: directions, sizes and names."""
