"""Finds the rows of a roster that are not students: leavers, staff, test users and totals."""

import re
from functools import lru_cache

from grader.course.people.name_order import folded
from grader.course.roster.file import words
from grader.course.roster.file.headings import listed, simplified

_YES = "yes y true 1 x ja oui sí sim tak да 是"
_NO = "no n false 0 nein non não nee nej nie нет 否"
_GONE = re.compile(
    "|".join(
        [rf"\b{folded(start)}" for start in words.GONE.split()]
        + [folded(word) for word in words.GONE_UNSPACED.split()]
    )
)
_STILL_HERE = re.compile(
    r"pending|request|reinstat|\bre ?(enrol|regist|admit)|not (withdr|drop)|from (the )?wait"
    r"|waiting (for|on)"
)
_STAFF_ROLE = re.compile(
    r"teach|instruct|assist|\bta\b|observ|design|admin|grader|tutor|trainer|lecturer|profes"
    r"|manager|builder|faculty|dozent|docen|enseignant|prowadzacy|преподават|教师|教員|助教"
)
_TEST_NAMES = ({"test", "student"}, {"demo", "student"}, {"preview", "user"})
_TEST_LOGIN = re.compile(r"_previewuser\b|^#?zz_?(demo|student)")
_SUMMARY = re.compile(
    r"((overall|group|class|grand) )?(averages?|totals?|mean|median|count)"
    r"( (number|of|no|students?|enrol\w*|records?|rows?))*"
    r"|points possible|(number|no) of students"
    r"|(students?|records?|rows?)( (found|listed|selected))?"
    r"|end of (report|list)|page( of)?|(generated|printed|exported|downloaded|run) (on|at|by) .*"
    r"|gesamt\w*|summe|anzahl\w*( \w+)?|moyenne( generale)?|promedio( general)?|media generale"
    r"|max(imum)? (points|marks?|score)|maximalpunkt\w*"
    r"|razem|итого|всего|合计|总计|合計"
)


def status_reason(heading: str, value: str) -> str:
    """Why this cell of a status column keeps the student out, or nothing if it does not."""
    if value and _is_gone(heading, value[:100]):
        return f"{heading or 'The status'} is “{value[:100]}”."
    return ""


@lru_cache(maxsize=256)
def _is_gone(heading: str, value: str) -> bool:
    kind, word = simplified(heading), folded(value).strip("*. ")
    if kind in listed(words.YES_MEANS_GONE):
        is_date = re.search(r"[1-9]\d*[-/. ]\w+[-/. ]\d", value) is not None
        return word in listed(_YES) or is_date or says_gone(value)
    if kind in listed(words.YES_MEANS_ENROLLED) and word in listed(_NO):
        return True
    # `State` and `Estado` may be part of an address, where DC is a place.
    is_code = word in listed(words.GONE_CODES) and kind not in ("state", "estado")
    return is_code or says_gone(value)


def says_gone(text: str) -> bool:
    spaced = " ".join(re.findall(r"[^\W_]+", folded(text.replace("'", " "))))
    return _GONE.search(spaced) is not None and not _STILL_HERE.search(spaced)


def is_staff(role: str) -> bool:
    return _STAFF_ROLE.search(folded(role)) is not None


def is_test_user(name: str, login: str, *, is_known_to_school: bool) -> bool:
    """The student that an LMS makes so that an instructor can see the course as one."""
    if any(_TEST_LOGIN.search(text.casefold()) for text in (name, login)):
        return True
    # Canvas translates the name, but always makes the login of 40 hexadecimal digits.
    return not is_known_to_school and (
        set(folded(name).split()) in _TEST_NAMES or re.fullmatch("[0-9a-f]{40}", login) is not None
    )


def is_summary(text: str) -> bool:
    """`Overall average`, `Total: 31` or `31 students`."""
    if re.fullmatch(r"(?i)student\W*\d*", text):
        return False
    return _SUMMARY.fullmatch(" ".join(re.findall(r"[^\W\d_]+", folded(text[:200])))) is not None
