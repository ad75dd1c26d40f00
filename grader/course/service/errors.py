"""The refusals of a use case. Each message is written for the person who asked."""

from collections.abc import Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class Fault:
    """One thing wrong with the input, and where."""

    message: str
    field: str | None = None
    line: int | None = None


class Refusal(Exception):
    status = 400
    """The HTTP status that fits."""
    code = "refused"
    """A stable name for scripts to test."""
    retry_after: int | None = None
    """Seconds until the same request can succeed, where that is known."""

    def __init__(
        self, message: str, *, code: str | None = None, faults: Sequence[Fault] = ()
    ) -> None:
        super().__init__(message)
        self.message = message
        self.code = code or self.code
        self.faults = tuple(faults)


class NotSignedIn(Refusal):
    status = 401
    code = "not-signed-in"


class Forbidden(Refusal):
    status = 403
    code = "forbidden"


class NotFound(Refusal):
    """Also for what exists in someone else's course, so that its existence is not given away."""

    status = 404
    code = "not-found"

    def __init__(self, what: str) -> None:
        super().__init__(f"There is no such {what}, or it is not open to you.")


class Conflict(Refusal):
    """A sound request that the present state rules out, such as an attempt past the limit."""

    status = 409
    code = "conflict"


class Invalid(Refusal):
    status = 422
    code = "invalid"

    def __init__(
        self, message: str, *, field: str | None = None, faults: Sequence[Fault] = ()
    ) -> None:
        super().__init__(message, faults=faults or [Fault(message, field)])
        self.field = field


class TooManyTries(Refusal):
    status = 429
    code = "too-many-tries"

    def __init__(self, message: str, retry_after: int | None = None) -> None:
        super().__init__(message)
        self.retry_after = retry_after


class Busy(Refusal):
    status = 503
    code = "busy"
