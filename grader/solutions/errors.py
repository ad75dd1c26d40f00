"""Why a solution cannot be written. The student reads this."""


class MethodNotApplicable(ValueError):
    """Its message is the reason."""
