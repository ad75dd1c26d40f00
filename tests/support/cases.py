"""The classic problems, and a way to compare formulas that is not the marker's."""

import json
import math
import re
from pathlib import Path

import sympy

CASES = Path(__file__).parent.parent / "cases"
STRUCTURES = sorted((CASES / "structures").glob("*.yaml"))
EXPECTED = json.loads((CASES / "structures.json").read_text())


def formula_value(text, point):
    """Evaluates a formula of ours, or of the cases, with SymPy's own parser."""
    text = re.sub(r"<([^<>]*)>(?:\^(\d+))?", lambda m: f"bracket({m[1]}, {m[2] or 1})", text)
    names = {name: sympy.Float(value, 30) for name, value in point.items()}
    names["bracket"] = lambda inside, power: inside**power if inside > 0 else 0
    return float(sympy.sympify(text, locals=names))


def same_formula(ours, theirs, points):
    pairs = [(formula_value(ours, point), formula_value(theirs, point)) for point in points]
    scale = max(abs(expected) for _, expected in pairs)
    return all(math.isclose(a, b, rel_tol=1e-6, abs_tol=1e-12 * scale) for a, b in pairs)
