"""Why a solution cannot be written. The student reads this."""


class MethodNotApplicable(ValueError):
    def __init__(self, reason: str) -> None:
        super().__init__(reason)
        self.reason = reason
