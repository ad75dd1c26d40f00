"""Errors in a structure, or in a question about it. The author reads these."""

from grader.mechanics.model.structure import Origin


class MechanicsError(ValueError):
    def __init__(self, message: str, origin: Origin = ()) -> None:
        super().__init__(message)
        self.message = message
        self.origin = origin


class Mechanism(MechanicsError):
    """The structure can move without bending."""


class Undecided(MechanicsError):
    """The result depends on the values of symbols, in a way that nothing settles."""


class NoClosedForm(MechanicsError):
    """The result is a root that cannot be written as a formula."""
