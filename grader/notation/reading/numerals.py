"""Numbers as they are written round the world: decimal commas, digit groups, mixed fractions."""

import re
from fractions import Fraction

from grader.notation.characters import CLOSE, OPEN
from grader.notation.errors import NotationError, ambiguity, quoted
from grader.notation.limits import HIGHEST_POWER
from grader.notation.tree import Number

_PLAIN = re.compile(r"[0-9]*\.?[0-9]+(?:\.[0-9]+)*(?:\.(?![0-9.]|[^\W\d_eE]))?")
_PUNCTUATED = re.compile(r"[0-9]*(?:[.,][0-9]+)+|[0-9]+(?:\.(?![0-9.]|[^\W\d_eE]))?")
_SPACED = re.compile(
    r"(?:[1-9][0-9]{0,2}(?:[ '_][0-9]{3})+(?:[.,](?:[0-9]{3}(?:\ [0-9]{3})*\ [0-9]{1,3}|[0-9]+))?"
    r"|[0-9]+[.,][0-9]{3}(?:\ [0-9]{3})*\ [0-9]{1,3})(?![0-9^]|[.,][0-9]|\*\*)"
)
_FORMS = (
    (re.compile(r"[0-9]*\.?[0-9]*"), "", "."),
    (re.compile(r"[1-9][0-9]{0,2}(?:,[0-9]{3})+\.[0-9]*"), ",", "."),
    (re.compile(r"[1-9][0-9]{0,2}(?:,[0-9]{2,3})+,[0-9]{3}(?:\.[0-9]*)?"), ",", "."),
    (re.compile(r"[1-9][0-9]{0,2}(?:\.[0-9]{3})+(?:,[0-9]+|\.[0-9]{3})"), ".", ","),
    (re.compile(r"[0-9]*,[0-9]+"), "", ","),
)
_GROUPED = re.compile(r"[1-9][0-9]{0,2}(?:(?:,[0-9]{3})*|(?:,[0-9]{2})+,[0-9]{3})")
_EITHER = re.compile(r"[1-9][0-9]{0,2},[0-9]{3}")
_MIXED = re.compile(
    rf"([0-9]{{1,9}})(?:\ ([0-9]{{1,3}})/([0-9]{{1,3}})(?![0-9^]|[.,][0-9])"
    rf"|\ ?{OPEN}{OPEN}([0-9]{{1,3}}){CLOSE}/{OPEN}([0-9]{{1,3}}){CLOSE}{CLOSE})"
)
_DOT_FOR_TIMES = re.compile(r"(?P<lead>[0-9]+(?:[.,][0-9]+)?)\.(?=10(?:\^|\*\*))")


def scan_digits(
    text: str, start: int, *, commas: bool, groups: bool, longest: int
) -> tuple[str, int]:
    """The number at `start` as a plain decimal, without any power of ten, and where it ends."""
    if dotted := _DOT_FOR_TIMES.match(text, start):
        if dotted["lead"].isdigit():
            lead = dotted["lead"]
            raise ambiguity(f"{lead}.10^n", f"{lead}*10^n", f"({lead}.1)^n", start)
        return dotted["lead"].replace(",", "."), dotted.end() - 1
    match = _SPACED.match(text, start) if groups and commas else None
    match = match or (_PUNCTUATED if commas else _PLAIN).match(text, start)
    assert match is not None
    written = match[0]
    if len(written) > longest:
        raise NotationError(f"A number may have at most {longest} digits.", start)
    if written.isdigit():
        return written, match.end()
    if _EITHER.fullmatch(written):
        raise ambiguity(written, written.replace(",", ""), written.replace(",", "."), start)
    joined = re.sub("[ '_]", "", written)
    for form, separator, point in _FORMS:
        if form.fullmatch(joined) and (
            separator != "," or _GROUPED.fullmatch(joined.split(".")[0])
        ):
            return joined.replace(separator, "").replace(point, "."), match.end()
    raise NotationError(
        f"{quoted(written)} is not a number. Write it with one decimal point, like 1250.5.", start
    )


def number(digits: str, exponent: str, position: int) -> Number:
    if not exponent and digits.isdigit():
        return Number(Fraction(int(digits)), digits)
    if (
        len(exponent.lstrip("+-0")) > 4
        or len(exponent) > 9
        or abs(int(exponent or 0)) > HIGHEST_POWER
    ):
        raise NotationError(f"A power of ten may be at most {HIGHEST_POWER}.", position)
    whole, _, decimals = digits.partition(".")
    power = int(exponent or 0) - len(decimals)
    mantissa = int(whole + decimals)
    value = Fraction(mantissa * 10**power) if power >= 0 else Fraction(mantissa, 10**-power)
    return Number(value, f"{digits}e{int(exponent)}" if exponent else digits)


def scan_mixed(text: str, start: int, *, stacked: bool) -> tuple[Number, int] | None:
    """`1 1/2`. A stacked fraction after a whole number counts only where `stacked` says so."""
    match = _MIXED.match(text, start)
    if match is None:
        return None
    whole, above, below = (int(part) for part in match.groups() if part)
    if not 0 < above < below:
        return None
    if match[4] and not stacked:
        part = f"{above}/{below}"
        raise ambiguity(f"{whole} {part}", f"({whole} + {part})", f"{whole}*({part})", start)
    return Number(whole + Fraction(above, below)), match.end()
