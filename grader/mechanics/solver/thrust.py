"""Shares out thrust among members that keep their length, as one very great EA would."""

from collections.abc import Sequence

from grader.mechanics.exact.elimination import CONSTANT, Form, LinearSystem, add_to
from grader.mechanics.exact.scalars import Scalar


def share_thrust(system: LinearSystem, segments: Sequence[tuple[Form, Scalar]]) -> None:
    """`segments` are the mean tension and the length of each that is axially rigid.

    What the finished system leaves open takes the values that store the least energy.
    """
    gradients: dict[int, Form] = {}
    for tension, length in segments:
        form = system.reduced(tension)
        for unknown in form.keys() - {CONSTANT}:
            add_to(gradients.setdefault(unknown, {}), form, form[unknown] * length)
    if any(CONSTANT in gradient for gradient in gradients.values()):
        for unknown in sorted(gradients):
            system.require_zero(gradients[unknown])
        system.finish()
