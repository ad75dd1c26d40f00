"""The unit vocabulary: what engineers write, and what Pint is asked for."""

from collections.abc import Iterator
from functools import cache

_PREFIXES = {
    "p": "pico",
    "n": "nano",
    "μ": "micro",
    "u": "micro",
    "m": "milli",
    "c": "centi",
    "d": "deci",
    "da": "deca",
    "h": "hecto",
    "k": "kilo",
    "M": "mega",
    "G": "giga",
    "T": "tera",
}

# Each unit's symbol and words. These take any prefix.
_METRIC = {
    "metre": ("m", "metre meter"),
    "newton": ("N", "newton"),
    "pascal": ("Pa", "pascal"),
    "radian": ("rad", "radian"),
    "second": ("s", "second"),
    "gram": ("g", "gram gramme"),
    "joule": ("J", "joule"),
    "watt": ("W", "watt"),
    "hertz": ("Hz", "hertz"),
}

# Case matters in these.
_SYMBOLS = {
    "kelvin": "K °C °K C°",
    "rankine": "°F °R F°",
    "degree": "°",
    "percent": "%",
    "permille": "‰",
    "inch": "\" ''",
    "foot": "'",
    "pound": "#",
    "kip": "k",
    "milliradian": "mrads",
    "hour": "h",
    "tonne": "t",
    "megapascal": "Mpa MPA",
    "megapsi": "Msi Mpsi",
    "millimetre": "MM",
    "centimetre": "CM",
}

# These mean one thing in any case, and may take a plural s.
_WORDS = {
    "kilonewton": "kn",
    "kilopascal": "kpa",
    "gigapascal": "gpa",
    "kilojoule": "kj",
    "kilogram": "kg",
    "micrometre": "micron",
    "radian": "rad strain",
    "milliradian": "millirad",
    "microradian": "microrad microstrain με",
    "degree": "deg degree",
    "arcminute": "arcmin arcminute",
    "arcsecond": "arcsec arcsecond",
    "revolution": "rev revolution",
    "percent": "percent pct",
    "kelvin": "kelvin degc celsius centigrade",
    "rankine": "degf fahrenheit rankine",
    "second": "sec",
    "minute": "min minute",
    "hour": "hr hour",
    "rpm": "rpm",
    "inch": "in inch inches",
    "thou": "thou mil",
    "foot": "ft foot feet",
    "yard": "yd yard",
    "mile": "mi mile",
    "pound": "lb lbf pound poundforce",
    "ounce": "oz ozf ounce",
    "kip": "kip kipf klb klbf kilopound",
    "pound_mass": "lbm",
    "slug": "slug",
    "tonne": "tonne",
    "tonne_force": "tf",
    "kilogram_force": "kgf",
    "bar": "bar",
    "psi": "psi",
    "kilopsi": "ksi kpsi",
    "psf": "psf",
    "kilopsf": "ksf",
    "pcf": "pcf",
    "kilopcf": "kcf",
    "pli": "pli",
    "kilopli": "kli",
    "plf": "plf",
    "kiloplf": "klf",
    "horsepower": "hp horsepower",
}


def _metric_symbols() -> Iterator[tuple[str, str]]:
    for unit, (symbol, _) in _METRIC.items():
        yield symbol, unit
        for letter, prefix in _PREFIXES.items():
            yield letter + symbol, prefix + unit


def _metric_words() -> Iterator[tuple[str, str]]:
    for unit, (_, words) in _METRIC.items():
        for prefix in ("", *_PREFIXES.values()):
            for word in words.split():
                yield prefix + word, prefix + unit


def _inverted(table: dict[str, str]) -> dict[str, str]:
    return {spelling: unit for unit, spellings in table.items() for spelling in spellings.split()}


@cache
def _symbols() -> dict[str, str]:
    return dict(_metric_symbols()) | _inverted(_SYMBOLS)


@cache
def _words() -> dict[str, str]:
    singular = dict(_metric_words()) | _inverted(_WORDS)
    return {word + "s": unit for word, unit in singular.items()} | singular


def pint_name(spelling: str) -> str | None:
    return _symbols().get(spelling) or _words().get(spelling.lower())


def spellings() -> list[str]:
    return [*_symbols(), *_words()]
