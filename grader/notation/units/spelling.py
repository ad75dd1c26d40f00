"""Units as engineers write and join them: `kNm`, `kip-ft`, `N/mm2`, `newtons per square metre`."""

import re
from dataclasses import replace
from decimal import Context
from difflib import get_close_matches
from fractions import Fraction
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

from grader.notation.characters import CLOSE, OPEN, clean
from grader.notation.dimensions import FORCE, LENGTH, PURE, Dimension, Exponent, Unit
from grader.notation.errors import NotationError, quoted
from grader.notation.units.scale import split_scale
from grader.notation.units.vocabulary import pint_name, spellings

ONE = Unit("", Fraction(1), PURE)

_LONGEST = 100
_HIGHEST_POWER = 12
_MASS = Dimension(force=1, length=-1, time=2)
_TIME = Dimension(time=1)
# An inch is 127/5000 m and a pound is 7·11·97·6073/10⁸ kg. No metric factor has these two primes.
_CUSTOMARY_PRIMES = (127, 6073)

_WORD = re.compile(
    r"(?:°|deg(?:ree)?s?)\ ?(?P<scale>[CFKR]|(?i:celsius|centigrade|fahrenheit|kelvin))\b"
    r"|(?P<force>(?i:pounds?[- ]force|lb_\{?f\}?))"
    r"|[CF]°|[^\W\d_]+|''|[°%‰\"'#]"
)
_POWER = re.compile(
    rf"\ ?(?:\^|\*\*)\ ?(?:[({{{OPEN}]\ ?(?P<a>[-+]?[0-9.]+(?:/[1-9])?)\ ?[)}}{CLOSE}]"
    r"|(?P<b>[-+]?[0-9]+(?:\.[0-9]+)?))"
    r"|(?P<c>-?[1-9])(?![0-9.,/])|\ (?P<word>squared|cubed)\b"
)
_POWER_BEFORE = re.compile(r"(square|sq|cubic|cu)\b\.?\ ?")
_POWER_WORDS = {"square": 2, "sq": 2, "squared": 2, "cubic": 3, "cu": 3, "cubed": 3}
_JOIN = re.compile(r"\.?\ *(?:(?P<over>/|per\b)|(?P<times>[*·])|-|x\ )?\ *")
_SPLIT_PREFIX = re.compile(r"(?i:(micro|milli|centi|kilo|mega|giga))[- ](?=[a-zA-Z]{4})")


@lru_cache(maxsize=1024)
def parse_unit(text: str) -> Unit:
    """The unit that the whole of `text` names. Temperatures are differences."""
    written = text.strip()
    if len(written) > _LONGEST:
        raise NotationError(f"A unit may have at most {_LONGEST} characters.")
    power, cleaned = split_scale(clean(written).text.strip())
    if cleaned in ("", "1"):
        return Unit(written, Fraction(10) ** power, PURE)
    found = scan_unit(cleaned, 0)
    end = found[1] if found else 0
    if found is None or cleaned[end:] not in ("", "."):
        word = re.search(r"[^\W\d_]+", cleaned[end:])
        if word and _word_unit(word[0]) is None:
            raise unknown_unit(word[0])
        raise NotationError(f"{quoted(written)} is not a unit. Write one like kN*m^2 or N/mm^2.")
    return replace(found[0], text=written, factor=found[0].factor * Fraction(10) ** power)


def scale_of(text: str) -> int:
    """The power of ten that a unit such as `10^6 mm^4` begins with."""
    return split_scale(clean(text).text.strip())[0]


def scan_unit(text: str, start: int) -> tuple[Unit, int] | None:
    """The longest unit that begins at `start` in cleaned text, and where it ends."""
    found = _chain(text[start : start + _LONGEST], 0)
    if found is None:
        return None
    unit, length = found
    written = text[start : start + length].replace(OPEN, "(").replace(CLOSE, ")")
    return replace(unit, text=written), start + length


def unknown_unit(word: str, position: int | None = None) -> NotationError:
    known = spellings()
    near = [name for name in known if name.lower() == word.lower()]
    near = near or get_close_matches(word[:20], known, n=1, cutoff=0.8)
    advice = f"Did you mean {' or '.join(near)}?" if near else "Write one like mm, kN*m or ksi."
    return NotationError(f"{quoted(word)} is not a known unit. {advice}", position)


def is_customary(unit: Unit) -> bool:
    """Whether a unit is built on the inch or the pound, however it is spelt."""
    digits = unit.factor.numerator * unit.factor.denominator
    return any(digits % prime == 0 for prime in _CUSTOMARY_PRIMES)


def fine_length(beside: Unit) -> Unit:
    """The unit for a small length, such as a deflection, in the same system as `beside`."""
    return parse_unit("in" if is_customary(beside) else "mm")


def multiply(first: Unit, second: Unit, power: Exponent = 1) -> Unit:
    """`first * second^power`, without its text."""
    pi_power = second.pi_power * power
    if not -_HIGHEST_POWER <= power <= _HIGHEST_POWER or pi_power != int(pi_power):
        raise NotationError("A unit cannot be raised to this power.")
    factor = second.factor ** int(power) if power == int(power) else _root(second.factor, power)
    dimension = first.dimension * second.dimension**power
    if max(factor.numerator, factor.denominator).bit_length() > 2000:
        raise NotationError("The powers in this unit are too high.")
    return Unit("", first.factor * factor, dimension, first.pi_power + int(pi_power))


def _root(factor: Fraction, power: Exponent) -> Fraction:
    digits = Context(prec=60)
    base = digits.divide(factor.numerator, factor.denominator)
    return Fraction(digits.power(base, digits.divide(power.numerator, power.denominator)))


def _chain(text: str, start: int) -> tuple[Unit, int] | None:
    """As in formulas, a space or hyphen binds tighter than `/`, and `*` reads left to right."""
    reciprocal = re.match(rf"(?:1|{OPEN}1{CLOSE})?\ ?(?:/|per\b)\ ?", text[start:])
    sign = -1 if reciprocal else 1
    factor = _factor(text, start + (reciprocal.end() if reciprocal else 0))
    if factor is None:
        return None
    unit = ONE
    while factor is not None:
        unit, end = multiply(unit, factor[0], sign), factor[1]
        join = _JOIN.match(text, end)
        assert join is not None
        if join["over"] or join["times"]:
            sign = -1 if join["over"] else 1
        factor = _factor(text, join.end())
    return unit, end


def _factor(text: str, start: int) -> tuple[Unit, int] | None:
    power: Exponent = 1
    if before := _POWER_BEFORE.match(text, start):
        power, start = _POWER_WORDS[before[1]], before.end()
    found = _group(text, start) if text.startswith(("(", "[", OPEN), start) else _word(text, start)
    if found is None:
        return None
    parts, end = found
    if after := _POWER.match(text, end + text.startswith(".^", end)):
        end = after.end()
        try:
            power *= _POWER_WORDS.get(after["word"]) or Fraction(
                after["a"] or after["b"] or after["c"]
            )
        except ValueError:
            return None
    # In `kNm^2` the power belongs to the metre alone.
    lead = parts[0] if len(parts) == 2 else ONE
    return multiply(lead, parts[-1], int(power) if power == int(power) else power), end


def _group(text: str, start: int) -> tuple[tuple[Unit, ...], int] | None:
    inner = _chain(text, start + 1 + text.startswith(" ", start + 1))
    if inner is None:
        return None
    end = inner[1] + text.startswith(" ", inner[1])
    return ((inner[0],), end + 1) if text.startswith((")", "]", CLOSE), end) else None


def _word(text: str, start: int) -> tuple[tuple[Unit, ...], int] | None:
    prefix = _SPLIT_PREFIX.match(text, start)
    word = _WORD.match(text, prefix.end() if prefix else start)
    if word is None:
        return None
    spelling = (prefix[1] if prefix else "") + word[0]
    if word["scale"]:
        spelling = "degF" if word["scale"][0] in "FfR" else "K"
    parts = _word_unit("lbf" if word["force"] else spelling)
    return (parts, word.end()) if parts else None


@lru_cache(maxsize=1024)
def _word_unit(word: str) -> tuple[Unit, ...] | None:
    """One unit, or the two that are run together in `kNm` and `ftlb`."""
    if name := pint_name(word):
        return (_from_pint(name),)
    for cut in range(len(word) - 1, 0, -1):
        first, second = pint_name(word[:cut]), pint_name(word[cut:])
        if first and second and _run_together(_from_pint(first), _from_pint(second)):
            return _from_pint(first), _from_pint(second)
    return None


def _run_together(first: Unit, second: Unit) -> bool:
    pair = (first.dimension, second.dimension)
    return pair in ((FORCE, LENGTH), (LENGTH, FORCE), (_MASS, LENGTH), (FORCE, _TIME))


@cache
def _registry() -> Any:
    import pint

    return pint.UnitRegistry(str(Path(__file__).with_name("units.txt")), non_int_type=Fraction)


@cache
def _from_pint(name: str) -> Unit:
    quantity = _registry().Quantity(Fraction(1), name).to_root_units()
    powers = {base.strip("[]"): int(power) for base, power in quantity.dimensionality.items()}
    pi_power = powers.pop("pi", 0)
    return Unit(name, Fraction(quantity.magnitude), Dimension(**powers), pi_power)


def describe(dimension: Dimension) -> str:
    """In words, such as "a force times a length"."""
    powers = {
        "force": dimension.force,
        "length": dimension.length,
        "time": dimension.time,
        "temperature": dimension.temperature,
    }
    if dimension == _MASS:
        return "a mass"
    above = [f"a {_raised(base, power)}" for base, power in powers.items() if power > 0]
    below = [f" per {_raised(base, -power)}" for base, power in powers.items() if power < 0]
    return (" times ".join(above) or "a pure number") + "".join(below)


def _raised(base: str, power: Exponent) -> str:
    words: dict[Exponent, str] = {1: "", 2: " squared", 3: " cubed"}
    return base + words.get(power, f" to the power {power}")
