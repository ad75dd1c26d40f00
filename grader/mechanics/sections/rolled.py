"""Rolled steel sections by name. `tables/LICENSES.txt` gives the sources."""

import re
from fractions import Fraction
from functools import cache
from importlib.resources import files

from sympy import Expr, Rational

from grader.mechanics.model.cross_section import Profile

_SERIES_LAST = re.compile(r"he(\d+)([abm])")
_LAST_NUMBER = re.compile(r"(.*[a-zA-Z])([0-9]+(?:\.[0-9]+)?)")


def _spelling(name: str) -> str:
    """One spelling for `W 14 × 30` and `W14X30`, and for `HE 200 A` and `HEA200`."""
    plain = "".join(name.lower().split()).replace("×", "x")
    return f"he{match[2]}{match[1]}" if (match := _SERIES_LAST.fullmatch(plain)) else plain


@cache
def _lines() -> dict[str, str]:
    """Read on first use, and left as text until a row is wanted."""
    table = files("grader.mechanics.sections").joinpath("tables/rolled.csv").read_text("ascii")
    return {line.partition(",")[0].lower(): line for line in table.splitlines()[1:]}


@cache
def _profile(line: str) -> Profile:
    name, unit, *figures = line.split(",")
    return Profile(name, "mm" if unit == "mm" else "in", *map(Fraction, figures))


def profile_named(name: str) -> Profile | None:
    line = _lines().get(_spelling(name))
    return _profile(line) if line else None


def profile_names() -> list[str]:
    return [line.partition(",")[0] for line in _lines().values()]


def nearest_name(name: str) -> str | None:
    """Alike but for its last number, and nearest in that: books round `W250x32.7` to `W250x33`."""
    if not (wanted := _LAST_NUMBER.fullmatch(_spelling(name[:60]))):
        return None
    parts = filter(None, map(_LAST_NUMBER.fullmatch, profile_names()))
    kin = [each for each in parts if each[1].lower() == wanted[1]]
    nearest = min(kin, key=lambda each: abs(float(each[2]) - float(wanted[2])), default=None)
    return nearest[0] if nearest else None


def in_metres(profile: Profile, figure: Fraction, power: int = 1) -> Expr:
    value = figure * profile.metres**power
    return Rational(value.numerator, value.denominator)


def sizes_of(profile: Profile) -> dict[str, Expr]:
    keys = ("width", "depth", "web", "flange")
    return {key: in_metres(profile, getattr(profile, key)) for key in keys}
