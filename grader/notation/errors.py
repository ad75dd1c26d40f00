class NotationError(ValueError):
    """Text that cannot be read. The message is for whoever typed it."""

    def __init__(self, message: str, position: int | None = None) -> None:
        super().__init__(message)
        self.message = message
        self.position = position
