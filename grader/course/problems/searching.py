"""What a search knows of each problem, read once and kept."""

from functools import cache
from threading import Lock

from grader.bank import bank
from grader.course.problems.previews import source_text
from grader.search.contents import Contents, contents_of
from grader.store.tables import ProblemVersion

_MOST_KEPT = 5000
_kept: dict[tuple[str, str], Contents] = {}
_keeping = Lock()


@cache
def bank_contents(problem_id: str) -> Contents:
    return contents_of(problem_id, source_text(bank()[problem_id].path.read_bytes()))


def version_contents(problem_id: str, version: ProblemVersion) -> Contents:
    """A version never changes, so its text is fetched only the first time."""
    key = (problem_id, version.id)
    if (contents := _kept.get(key)) is None:
        contents = contents_of(problem_id, version.source)
        with _keeping:
            if len(_kept) >= _MOST_KEPT:
                del _kept[next(iter(_kept))]
            _kept[key] = contents
    return contents
