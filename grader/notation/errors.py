"""The error for text that cannot be read."""


class NotationError(ValueError):
    """Text that cannot be read. The message is for whoever typed it."""

    def __init__(self, message: str, position: int | None = None) -> None:
        super().__init__(message)
        self.message = message
        self.position = position


def quoted(text: str) -> str:
    """A piece of someone's text, short enough for a message."""
    shown = text.strip().replace("\x02", "(").replace("\x03", ")")
    return f'"{shown}"' if len(shown) <= 40 else f'"{shown[:37]}..."'


def ambiguity(written: str, first: str, second: str, position: int) -> NotationError:
    return NotationError(
        f"{quoted(written)} could mean {first} or {second}. Write the one you mean.", position
    )
