"""What every kind of answer key must be able to do: mark, preview, be stored and be regraded."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from typing import Any, Generic, TypeVar

from grader.marking.mark import Mark
from grader.marking.preview import Preview

K = TypeVar("K")


class Marker(ABC, Generic[K]):
    """A method that takes an answer's text raises `NotationError` if it cannot be read."""

    name: str
    """Stored with each key, and so never changed."""

    @abstractmethod
    def mark(self, key: K, text: str) -> Mark: ...

    @abstractmethod
    def preview(self, key: K, text: str) -> Preview: ...

    @abstractmethod
    def verify(self, key: K) -> None:
        """Raises `FaultyKeyError` if answers could not be marked against this key."""

    @abstractmethod
    def from_json(self, fields: dict[str, Any]) -> K: ...

    @abstractmethod
    def asks_alike(self, old: K, new: K, symbols: Mapping[str, str]) -> bool: ...

    @abstractmethod
    def restated(self, text: str, old: K, new: K, symbols: Mapping[str, str], /) -> str: ...

    def leeway(self, key: K) -> str:
        """The tolerance, as a sentence for the student. It tells nothing of the key's value."""
        return ""

    def as_lenient_as(self, old: K, new: K) -> K:
        return new
