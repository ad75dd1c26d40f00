"""Random choices that depend on a seed alone."""

import hashlib
from collections.abc import Sequence
from itertools import count
from typing import TypeVar

Option = TypeVar("Option")


class Dice:
    """Hashes, since `random` may choose differently in another version of Python."""

    def __init__(self, seed: str) -> None:
        self._seed = seed
        self._throws = count()

    def pick(self, options: Sequence[Option]) -> Option:
        digest = hashlib.sha256(f"{self._seed}:{next(self._throws)}".encode()).digest()
        return options[int.from_bytes(digest, "big") % len(options)]

    def one_in(self, times: int) -> bool:
        return self.pick(range(times)) == 0

    def shuffled(self, options: Sequence[Option]) -> list[Option]:
        left = list(options)
        return [left.pop(self.pick(range(len(left)))) for _ in options]
