"""Solves equations that may contradict one another, by trusting the earlier ones first."""

from collections.abc import Iterable, Mapping

import numpy as np

from grader.working.model.forms import NOUGHT, Estimate, Form, Term

_SAME_EQUATION = 0.01
"""Two equations that differ by less than this are one, rounded in two ways."""


def solved(
    equations: Iterable[Form], scales: Mapping[str, float], defaults: Mapping[str, Estimate]
) -> dict[str, Estimate]:
    """A value for each unknown in `scales`, which gives their usual sizes.

    Each form is to be zero. One is passed over if those before it already settle what it says,
    and `defaults` settle whatever is left.
    """
    names = list(scales)
    sizes = np.array(list(scales.values()))
    fallback = (Form.unknown(name) - Form.of(*defaults.get(name, NOUGHT)) for name in names)
    basis = np.zeros((0, len(names)))
    rows: list[np.ndarray] = []
    sums: list[Estimate] = []
    for form in (*equations, *fallback):
        if len(rows) == len(names):
            break
        if not form.unknowns or not form.unknowns <= scales.keys():
            continue
        row = sizes * [form.terms.get(Term(unknown=name), NOUGHT).value for name in names]
        length = float(np.linalg.norm(row))
        if not 1e-150 < length < 1e150:
            continue
        new = row / length - basis.T @ (basis @ row / length)
        if np.linalg.norm(new) > _SAME_EQUATION:
            basis = np.vstack([basis, new / np.linalg.norm(new)])
            rows.append(row / length)
            sums.append(form.terms.get(Term(), NOUGHT).scaled(1 / length))
    if not rows:
        return {}
    inverse, rest = np.linalg.pinv(np.array(rows)), np.array(sums)
    values = -inverse @ rest[:, 0] * sizes
    slacks = (np.abs(inverse) @ rest[:, 1] + 1e-9) * sizes
    return {n: Estimate(float(v), float(s)) for n, v, s in zip(names, values, slacks, strict=True)}
