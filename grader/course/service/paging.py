"""Lists, a page at a time."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Generic, TypeVar

from grader.course.service.inputs import check_range

Item = TypeVar("Item")

LARGEST_PAGE = 1000
LAST_PAGE = 1_000_000


@dataclass(frozen=True)
class Page(Generic[Item]):
    items: list[Item]
    total: int
    page: int
    per_page: int

    @property
    def has_next(self) -> bool:
        return self.page * self.per_page < self.total


@dataclass(frozen=True)
class Paging:
    page: int = 1
    per_page: int = 100

    def __post_init__(self) -> None:
        check_range(self.page, "page", 1, LAST_PAGE)
        check_range(self.per_page, "per_page", 1, LARGEST_PAGE)

    @property
    def offset(self) -> int:
        return (self.page - 1) * self.per_page

    def holding(self, items: list[Item], total: int) -> Page[Item]:
        return Page(items, total, self.page, self.per_page)

    def cut(self, everything: Sequence[Item]) -> Page[Item]:
        items = everything[self.offset : self.offset + self.per_page]
        return self.holding(list(items), len(everything))


FIRST_PAGE = Paging()
