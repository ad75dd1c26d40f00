"""Text as the words that a search compares."""

import re
import unicodedata
from functools import lru_cache

import snowballstemmer

_GRAMMAR = "a an the of at on to by with for from its it is are that which has have and"
_SAME = {"1": "one", "2": "two", "3": "three", "4": "four", "5": "five", "2nd": "second"}
_SAME |= {"1st": "first", "4th": "fourth", "center": "centre", "centered": "centred"}
_SAME |= {"max": "maximum", "greatest": "maximum", "largest": "maximum", "peak": "maximum"}
_SAME |= {"deflexion": "deflection", "equ": "equation", "eqn": "equation", "pt": "point"}
# Each would share its stem with a word of another meaning.
_UNSTEMMED = frozenset(["determinate", "continuity", "us", "si"])
_DROPPED = frozenset(_GRAMMAR.split())
_INITIALS = re.compile(r"\b(?:[a-z]\.){2,}(?:[a-z]\b)?")
_NUMBER_OR_WORD = re.compile(r"\d+\.\d+|\d+(?:st|nd|rd|th)\b|\d+|[^\W\d_]+")


def words_of(text: str) -> list[str]:
    """Without case, accents, punctuation or the small words of grammar."""
    letters = unicodedata.normalize("NFKD", text.casefold())
    plain = "".join(letter for letter in letters if not unicodedata.combining(letter))
    plain = re.sub(r"['\u2019]s\b", "", plain)
    plain = _INITIALS.sub(lambda found: found[0].replace(".", ""), plain)
    return [
        _SAME.get(word, word) for word in _NUMBER_OR_WORD.findall(plain) if word not in _DROPPED
    ]


@lru_cache(maxsize=20_000)
def stem(word: str) -> str:
    if word in _UNSTEMMED:
        return word
    # A stemmer holds the word that it is working on, so threads cannot share one.
    return str(snowballstemmer.stemmer("english").stemWord(word))


def stems_of(text: str) -> tuple[str, ...]:
    return tuple(map(stem, words_of(text)))
