"""The refusal of a method that does not apply. The student reads it."""


class MethodNotApplicable(ValueError):
    """Its message is the reason."""
