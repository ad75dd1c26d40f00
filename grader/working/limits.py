"""Limits on a piece of working. Past one, it is refused before any line is read."""

from collections.abc import Sequence

MOST_LINES = 60
LONGEST_LINE = 300


class WorkingTooLongError(ValueError):
    """The message is for whoever typed the working."""


def check_size(lines: Sequence[str]) -> None:
    if len(lines) > MOST_LINES:
        raise WorkingTooLongError(
            f"Working may have up to {MOST_LINES} lines, and this has {len(lines)}."
        )
    for number, line in enumerate(lines, start=1):
        if len(line) > LONGEST_LINE:
            raise WorkingTooLongError(
                f"Line {number} has {len(line)} characters, where {LONGEST_LINE} is the most. "
                "Split it in two."
            )
