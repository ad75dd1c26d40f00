"""Goes through a piece of working in order, and gives each line a verdict."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace

from grader.variants.values import VariantValues
from grader.working.judging.judge import Judge
from grader.working.limits import check_size
from grader.working.reading.clauses import Line, read_line, with_plain_thousands
from grader.working.reading.sides import Side
from grader.working.reading.typeset import typeset
from grader.working.verdicts import CheckedLine

_GRAVITY = ("unchecked", "correct", "follows", "incorrect")


def check_working(
    variant: VariantValues, lines: Sequence[str], counting: Collection[str] = ()
) -> list[CheckedLine]:
    """A result for each line. One that gives the answer to a question in `counting` is withheld.

    Raises `WorkingTooLongError`.
    """
    check_size(lines)
    return list(judged(Judge(variant, counting), lines))


def judged(judge: Judge, lines: Sequence[str]) -> Iterator[CheckedLine]:
    carried: Side | None = None
    for typed, text in zip(lines, with_plain_thousands(lines), strict=True):
        line = replace(read_line(text, judge.lexicon, carried), text=typed)
        carried = line.clauses[-1].sides[0] if line.clauses else carried
        yield replace(_verdict(judge, line), html=typeset(line))


def _verdict(judge: Judge, line: Line) -> CheckedLine:
    judge.note_remarks(line)
    results = [judge.verdict(clause, is_sure=not line.is_qualified) for clause in line.clauses]
    if withheld := next((each for each in results if each.submit_as), None):
        return withheld
    if not results:
        remark = "There is no equation here to check." if line.text.strip() else ""
        return CheckedLine("unchecked", line.problem or remark)
    gravest = max(results, key=lambda each: _GRAVITY.index(each.verdict))
    unjudged = next((each for each in results if each.verdict == "unchecked"), None)
    if unjudged and gravest.verdict == "correct":
        return replace(unjudged, message=f"Part of this is right. {unjudged.message}")
    return gravest
