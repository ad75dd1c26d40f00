"""Errors between us and an LMS, sorted by who reads them."""

from enum import Enum

REOPEN = "Go back to your course and open the link again."
ASK_ADMINISTRATOR = "Show this page to the administrator of your LMS."


class LaunchRefused(Exception):
    """A launch or registration that must not go on, for the person at the browser."""

    def __init__(self, reason: str, remedy: str = REOPEN, status: int = 400) -> None:
        super().__init__(f"{reason} {remedy}")
        self.reason = reason
        self.remedy = remedy
        self.status = status


class Trouble(Enum):
    OUTAGE = "outage"
    """The LMS is down or throttling: wait, and leave it alone meanwhile."""
    STALE = "stale"
    """The LMS holds a grade stamped no earlier than ours: send again with a later stamp."""
    GONE = "gone"
    """The column or the course is not there, or is not ours."""
    REFUSED = "refused"
    """Nothing will change until a person acts."""


class ServiceError(Exception):
    """A call to the LMS that failed. The text is for the instructor."""

    def __init__(
        self,
        trouble: Trouble,
        message: str,
        retry_after: float | None = None,
        *,
        one_column: bool = False,
    ) -> None:
        """`one_column` marks an outage that may touch nothing but the column that was asked for."""
        super().__init__(message)
        self.one_column = one_column
        self.trouble = trouble
        self.retry_after = retry_after


class UserRefused(ServiceError):
    """A score refused with a reply that some LMS gives for someone who is not its student."""


class AddressRefused(ServiceError):
    def __init__(self, message: str) -> None:
        super().__init__(Trouble.REFUSED, message)
