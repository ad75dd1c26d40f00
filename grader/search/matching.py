"""Reads a search, and ranks the problems that meet all of it."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import TypeVar

from rapidfuzz import process
from rapidfuzz.distance import OSA

from grader.search.contents import Contents
from grader.search.vocabulary import (
    IDLE_STEMS,
    IDLE_WORDS,
    NEVER_TYPOS,
    longest_phrase,
    subject_words,
)
from grader.search.words import stem, words_of

Key = TypeVar("Key")

_NEGATIONS = ("no", "not", "without", "except", "excluding")
# Values are drawn afresh for each student, so only the unit can tell problems apart.
_VALUE = re.compile(r"(?<![\w.-])\d+(?:\.\d+)?\s*(?=(?:kn|knm|m|mm|ft|kips?|lbf?|[mg]pa|[kp]si)\b)")
_SHARED_DIAGRAM = re.compile(
    r"\b(shear(?: force)?)\s*(?:and|&|/|,|-)?\s*((?:bending )?moment diagram)"
)
_SHORTEST_START = 3


@dataclass(frozen=True)
class _Term:
    """Met by any one of its features or stems."""

    features: frozenset[str] = frozenset()
    stems: frozenset[str] = frozenset()
    label_stems: frozenset[str] = frozenset()
    """Count only in a problem's label: a propped cantilever comes last for `cantilever`."""
    is_negated: bool = False

    def score(self, problem: Contents) -> int:
        has, titled = self.features & problem.features, self.features & problem.titled
        score = 2 * min(len(has), 2) + bool(titled)
        if self.stems & problem.stems:
            score += 3 if self.stems & problem.label_stems else 1
        score = score or bool(self.label_stems & problem.label_stems)
        return int(not score) if self.is_negated else score


class _Dictionary:
    def __init__(self, problems: list[Contents]) -> None:
        self.telling = subject_words().union(*(each.label_words for each in problems))
        self.stems = {*map(stem, self.telling)}.union(*(each.stems for each in problems))
        self.words = self.telling.union(*(each.words for each in problems))

    def readings(self, word: str) -> frozenset[str]:
        """A word that nothing uses may be half typed, or mistyped."""
        if stem(word) in self.stems or word in NEVER_TYPOS or not word.isalpha():
            return frozenset([stem(word)])
        begun = [each for each in self.telling if each.startswith(word)]
        meant = begun if begun and len(word) >= _SHORTEST_START else self._nearest(word)
        return frozenset(map(stem, meant or [word]))

    def _nearest(self, word: str) -> list[str]:
        if len(word) < 5:
            # So short a word is one letter from many others, so only a swap counts.
            alike = [each for each in self.telling if sorted(each) == sorted(word)]
        else:
            known = self.telling if len(word) < 7 else self.words
            alike = [each for each in known if each[0] == word[0] or each[:2] == word[1::-1]]
        slips = 1 if len(word) < 8 else 2
        near = process.extract(word, alike, scorer=OSA.distance, score_cutoff=slips, limit=None)
        return [each for each, distance, _ in near if distance == near[0][1]]


def ranked(search: str, problems: Mapping[Key, Contents]) -> list[Key]:
    """The best first, and of equals the plainest."""
    text = search.casefold().strip()
    labelled = [key for key, each in problems.items() if _is_in_label(text, each, "")]
    if "-" in text and any(each.label.startswith(f"{text} ") for each in problems.values()):
        return sorted(labelled, key=lambda key: not problems[key].label.startswith(f"{text} "))
    terms = list(_terms(text, _Dictionary(list(problems.values()))))
    if not terms:
        # Only words that fit any problem were typed, but some titles may have them.
        return list(dict.fromkeys([*labelled, *(problems if re.search(r"\w", text) else ())]))
    scores = {key: [term.score(each) for term in terms] for key, each in problems.items()}
    found = [key for key in problems if all(scores[key])]
    found.sort(key=lambda key: (-sum(scores[key]), len(problems[key].features)))
    if not found:
        return labelled
    by_label = [key for key in labelled if _is_in_label(text, problems[key], r"\b")]
    is_specific = all(len(word) >= _SHORTEST_START for word in text.split())
    return list(dict.fromkeys([*found, *(by_label if is_specific else [])]))


def _is_in_label(text: str, problem: Contents, boundary: str) -> bool:
    return all(re.search(boundary + re.escape(word), problem.label) for word in text.split())


def _terms(text: str, dictionary: _Dictionary) -> Iterator[_Term]:
    words = words_of(_SHARED_DIAGRAM.sub(r"\1 diagram \2", _VALUE.sub("", text)))
    readings = [dictionary.readings(word) for word in words]
    held: _Term | None = None
    start, is_negated, is_alternative = 0, False, False
    while start < len(words):
        word = words[start]
        length, features = longest_phrase(readings, start)
        # A half-typed word may be the start of a feature's name or of any other word.
        is_open = len(readings[start]) > 1 and length == 1
        stems = readings[start] if not length or is_open else frozenset()
        is_idle = not length and (word in IDLE_WORDS or bool(stems & IDLE_STEMS))
        named = readings[start] if length == 1 else frozenset()
        start += length or 1
        if word in _NEGATIONS:
            is_negated = True
        elif word == "or":
            is_alternative = True
        elif not is_idle:
            if held and is_alternative:
                held = _Term(
                    held.features | features,
                    held.stems | stems,
                    held.label_stems | named,
                    held.is_negated,
                )
            else:
                yield from filter(None, [held])
                held = _Term(features, stems, named, is_negated)
            is_negated = is_alternative = False
    yield from filter(None, [held])
