"""Changes just those characters of a YAML text that hold changed data.

A library that loads and dumps, such as ruamel.yaml, ties a comment to the key before it. A new key
then lands under the next section's heading, and a removed one takes that heading with it.
"""

import json
import re
from dataclasses import dataclass, field
from difflib import SequenceMatcher
from typing import Any

from grader.builder.text.spans import Span, spans_of
from grader.builder.text.writing import WIDTH, entry_lines, in_line, item_line


def spliced(text: str, old: Any, new: Any) -> str:
    """`text` holds `old`. Aliases can defeat this, so the caller reads the result back."""
    if old == new:
        return text
    splicer = _Splicer(text if text.endswith("\n") else text + "\n")
    root = spans_of(splicer.text)
    if not splicer.change_within(root, old, new):
        splicer.replace(root, in_line(new))
    return splicer.result()


@dataclass
class _Splicer:
    text: str
    cuts: list[tuple[int, int, str]] = field(default_factory=list)

    def result(self) -> str:
        pieces, done = [], 0
        for start, end, replacement in sorted(self.cuts, key=lambda cut: cut[:2]):
            pieces += [self.text[done:start], replacement]
            done = end
        return "".join(pieces) + self.text[done:]

    def change_within(self, span: Span, old: Any, new: Any) -> bool:
        """False if the value has to be written anew."""
        if old == new:
            return True
        if not new or type(old) is not type(new):
            return False
        if span.is_block and isinstance(new, dict):
            self._change_mapping(span, old, new)
        elif span.is_block:
            self._change_list(span, old, new)
        elif span.keys and list(span.keys) == list(new):
            for key, inner in span.values.items():
                self._change_in_flow(inner, old[key], new[key])
        elif span.items and len(old) == len(new):
            for inner, before, after in zip(span.items, old, new, strict=True):
                self._change_in_flow(inner, before, after)
        else:
            return False
        return True

    def replace(self, span: Span, replacement: str, start: int | None = None) -> None:
        """Comments inside the value move to lines of their own above it."""
        start = span.start if start is None else start
        top = self._line_start(start)
        margin = re.match(" *", self.text[top:start])
        lines = [f"{margin[0] if margin else ''}{comment}" for comment in self._comments(span)]
        self._insert(top, lines)
        self.cuts.append((start, span.end, replacement))

    def _change_in_flow(self, span: Span, old: Any, new: Any) -> None:
        if not self.change_within(span, old, new):
            self.replace(span, " " * (span.start == span.end) + in_line(new))

    def _change_mapping(self, span: Span, old: dict[str, Any], new: dict[str, Any]) -> None:
        first = next(iter(span.keys.values())).start
        indent, place = first - self._line_start(first), self._line_start(first)
        for key, value in new.items():
            if key in span.keys:
                if not self.change_within(span.values[key], old[key], value):
                    self._rewrite_entry(span, key, value, indent)
                place = self._line_end(span.values[key].end)
            elif key not in old or old[key] != value:
                self._insert(place, entry_lines(key, value, indent))
        for key in span.keys.keys() & old.keys() - new.keys():
            self._delete(span.keys[key].start, span.values[key])

    def _rewrite_entry(self, span: Span, key: str, value: Any, indent: int) -> None:
        inner, start = span.values[key], span.keys[key].start
        lines = entry_lines(key, value, indent)
        short = f"{' ' * indent}{in_line(key)}: {in_line(value)}"
        was_filled_flow = not inner.is_block and (inner.keys or inner.items)
        if was_filled_flow and len(short) <= WIDTH:
            lines = [short]
        # A comment after the old value stays on the key's line, where it cannot become text.
        end = self._line_end(inner.end) - 1
        lines[0] += self.text[inner.end : end]
        self.cuts.append((inner.end, end, ""))
        self.replace(inner, "\n".join(lines)[indent:], start)

    def _change_list(self, span: Span, old: list[Any], new: list[Any]) -> None:
        dashes = [self.text.rindex("-", 0, item.start) for item in span.items]
        indent = dashes[0] - self._line_start(dashes[0])
        before, after = ([json.dumps(item) for item in items] for items in (old, new))
        for _, i, i_end, j, j_end in SequenceMatcher(None, before, after, False).get_opcodes():
            paired = min(i_end - i, j_end - j)
            for n in range(paired):
                if not self.change_within(span.items[i + n], old[i + n], new[j + n]):
                    self.replace(span.items[i + n], in_line(new[j + n], in_flow=False))
            for n in range(i + paired, i_end):
                self._delete(dashes[n], span.items[n])
            last = span.items[i_end - 1]
            place = self._line_end(last.end) if i_end else self._line_start(dashes[0])
            self._insert(place, [item_line(item, indent) for item in new[j + paired : j_end]])

    def _insert(self, place: int, lines: list[str]) -> None:
        self.cuts.append((place, place, "".join(f"{line}\n" for line in lines)))

    def _delete(self, start: int, value: Span) -> None:
        """Only a comment at the end of its last line goes with it."""
        top = self._line_start(start)
        kept = "".join(f"{' ' * (start - top)}{each}\n" for each in self._comments(value))
        self.cuts.append((top, self._line_end(value.end), kept))

    def _comments(self, span: Span) -> list[str]:
        scalars = sorted(span.scalars(), key=lambda each: each.start)
        starts = [span.start, *(each.end for each in scalars)]
        ends = [*(each.start for each in scalars), span.end]
        gaps = (self.text[start:end] for start, end in zip(starts, ends, strict=True))
        return [comment for gap in gaps for comment in re.findall("#.*", gap)]

    def _line_start(self, index: int) -> int:
        return self.text.rfind("\n", 0, index) + 1

    def _line_end(self, index: int) -> int:
        return self.text.index("\n", index) + 1
