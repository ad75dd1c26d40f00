"""A rolled section's row of its table, as label markup."""

from grader.figures import inline
from grader.figures.lettering import literal
from grader.mechanics.model.cross_section import Profile


def table_name(profile: Profile) -> str:
    """As tables print it."""
    return literal(profile.name.replace("x", "×"))


def table_row(profile: Profile) -> dict[str, str]:
    """Each figure with its unit, by what it is."""
    unit = profile.unit
    return {
        "depth": inline.quantity(profile.depth, unit),
        "flange width": inline.quantity(profile.width, unit),
        "web thickness": inline.quantity(profile.web, unit),
        "flange thickness": inline.quantity(profile.flange, unit),
        "$A$": inline.quantity(profile.area, f"{unit}^2"),
        "$I$": inline.quantity(profile.I, f"{unit}^4"),
        "$S$": inline.quantity(profile.S, f"{unit}^3"),
    }


def figures_in_words(figures: dict[str, str]) -> str:
    return ", ".join(f"{what}{' =' * ('$' in what)} {value}" for what, value in figures.items())


def profile_words(profile: Profile) -> str:
    return f"{table_name(profile)} ({figures_in_words(table_row(profile))})"
