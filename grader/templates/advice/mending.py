"""Finds the slips in a template that cannot be read, by trying mends until it can be.

A YAML parser stops where it can go no further, which is often a line or two past the slip, and
says why in its own terms. A mend that makes the trouble go away tells both the line and the cure.
Nothing mended is ever loaded: the author is told, and decides.
"""

from collections.abc import Iterator
from dataclasses import dataclass

from grader.templates.advice.mends import Mend, is_content, mends_at, unevenness
from grader.templates.faults import TemplateError, TemplateFinding
from grader.templates.file import picture_data
from grader.templates.file.schema_check import is_out_of_place, shape_faults
from grader.templates.file.yaml_reader import UnreadableYaml, read_document, tidied

_MOST_SLIPS = 20
_MOST_CHARACTERS_READ = 400_000
"""Over all trials, so that a large or hopeless file is still refused quickly."""
_LEAST_COST = 800


@dataclass(frozen=True)
class _Reading:
    trouble: tuple[int, int]
    """Less is better: broken YAML by how early it breaks, and then the faults of shape."""
    suspects: tuple[int, ...] = ()
    """Indices of the lines complained of."""
    misplaced: frozenset[int] = frozenset()
    is_repeat: bool = False


_SOUND = (0, 0)
_PAST_MENDING = (2, 0)


def mended(text: str, file: str) -> tuple[str, list[TemplateFinding]]:
    """The text with its slips undone, line for line, and a finding for each."""
    search = _Search([row.rstrip() for row in tidied(text).split("\n")])
    advice: dict[int, list[str]] = {}
    while len(advice) < _MOST_SLIPS and (mend := search.advance()):
        for at, words in mend.advice.items():
            # Only the last rewriting of a line shows it as it should be.
            earlier = [each.partition(": write `")[0] for each in advice.get(at, [])]
            advice[at] = [*earlier, words]
    findings = [TemplateFinding(file, at + 1, "; ".join(advice[at])) for at in sorted(advice)]
    return "\n".join(search.rows), findings[:_MOST_SLIPS]


class _Search:
    def __init__(self, rows: list[str]) -> None:
        self.rows = rows
        self.allowance = _MOST_CHARACTERS_READ
        self.reading = self._read(rows)

    def advance(self) -> Mend | None:
        """Makes the best mend, if any helps."""
        for suspects in self._groups():
            trials = sorted(self._trials(suspects), key=lambda trial: trial[0])
            if trials:
                _, mend, self.reading = trials[0]
                self.rows = self._with(mend)
                return mend
        return None

    def _groups(self) -> list[tuple[int, ...]]:
        is_broken = self.reading.trouble[0]
        suspects = self.reading.suspects
        return (
            [suspects] if is_broken else [suspects[n : n + 3] for n in range(0, len(suspects), 3)]
        )

    def _trials(
        self, suspects: tuple[int, ...]
    ) -> Iterator[tuple[tuple[int, ...], Mend, _Reading]]:
        tried = set()
        for at in self._lines_near(suspects):
            for mend in mends_at(self.rows, at):
                if self.allowance < 0:
                    return
                if (change := tuple(mend.rows.items())) in tried or not change:
                    continue
                tried.add(change)
                reading = self._read(self._with(mend))
                if self._helps(mend, reading):
                    uneven = unevenness(self._with(mend))
                    yield (*reading.trouble, uneven, len(mend.rows)), mend, reading
                    if reading.trouble == _SOUND and len(mend.rows) == 1 and not uneven:
                        return

    def _helps(self, mend: Mend, reading: _Reading) -> bool:
        if reading.trouble >= self.reading.trouble:
            return False
        # A key given twice may be just that, unless a mend leaves no fault anywhere near it.
        if self.reading.is_repeat and not reading.is_repeat:
            lines = [*mend.rows, *self.reading.suspects]
            if any(min(lines) - 1 <= at <= max(lines) for at in reading.suspects):
                return False
        # Lining a key up with others is no cure if it does not belong among them.
        return not (mend.is_move and mend.advice.keys() & reading.misplaced)

    def _lines_near(self, suspects: tuple[int, ...]) -> list[int]:
        content = [n for n, row in enumerate(self.rows) if is_content(row)]
        near = [at for at in suspects if at in content]
        for at in suspects:
            near += [n for n in content if n < at][:-4:-1]
            near += [n for n in content if n > at][:1]
        return list(dict.fromkeys(near))

    def _with(self, mend: Mend) -> list[str]:
        return [mend.rows.get(n, row) for n, row in enumerate(self.rows)]

    def _read(self, rows: list[str]) -> _Reading:
        text = "\n".join("" if row.startswith(f"{picture_data.KEY}:") else row for row in rows)
        self.allowance -= max(len(text), _LEAST_COST)
        try:
            faults = shape_faults(read_document(text, ""))
        except UnreadableYaml as error:
            suspects = tuple(line - 1 for line in error.lines)
            return _Reading((1, -error.lines[0]), suspects, is_repeat=error.is_repeat)
        except TemplateError:
            return _Reading(_PAST_MENDING)
        suspects = tuple(dict.fromkeys(fault.line - 1 for fault in faults))
        misplaced = frozenset(fault.line - 1 for fault in faults if is_out_of_place(fault))
        return _Reading((0, len(faults)), suspects, misplaced)
