"""Limits on the size of a template. Each is far above what a course needs."""

MOST_BYTES = 500_000
MOST_VALUES = 50_000
"""With every alias written out."""
DEEPEST_NESTING = 20
LONGEST_FORMULA = 2000
LONGEST_TEXT = 20_000
LARGEST_PICTURE_FILE = 10_000_000
MOST_PIXELS = 50_000_000
LARGEST_KEPT_PICTURE = 150_000
"""In bytes. Each student's variant holds a copy, so a larger picture is shrunk to this."""
MOST_PARAMETERS = 1000
MOST_QUESTIONS = 200
MOST_MEMBERS = 50
MOST_ITEMS = 2000
"""Of each kind on a member: supports, loads, points, hinges and steps."""
MOST_PARTS = 40
"""Of a cross-section."""
MOST_ROLLED = 100
"""Rolled sections in one list."""
HIGHEST_EXPONENT = 64
MOST_BITS = 20_000
"""In a number that a template's own formula works out."""
MOST_DRAWS = 20_000
"""Tries at meeting `require` for one variant."""
MOST_SOLVED_DRAWS = 500
"""Of those, the tries that get as far as a condition on results."""
