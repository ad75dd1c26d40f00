"""The power of ten before a scaled unit, as in `10^6 mm^4`."""

import re

from grader.notation.characters import CLOSE, OPEN

_SCALE = re.compile(
    rf"(?:[x*·]\ ?)?(?:10\ ?(?:\^|\*\*)\ ?[({{{OPEN}]?(?P<raised>[-+]?[0-9]{{1,2}})[)}}{CLOSE}]?"
    r"|1[eE](?P<short>[-+]?[0-9]{1,2}))(?![0-9.])[ *·]*"
)


def split_scale(cleaned: str) -> tuple[int, str]:
    """The power, which is 0 if there is none, and the rest of the unit."""
    match = _SCALE.match(cleaned)
    if match is None:
        return 0, cleaned
    return int(match["raised"] or match["short"]), cleaned[match.end() :]
