"""`grader generate`."""

import secrets

import click

from grader.generator.methods import METHODS
from grader.generator.wish import TOPICS, UNIT_SYSTEMS, BeamKind, ImpossibleWish, UnitSystem, Wish


@click.command()
@click.option("--kind", type=click.Choice(list(TOPICS), case_sensitive=False), help="Of beam.")
@click.option("--method", metavar="NAME", help=f"The method to be practised: {', '.join(METHODS)}.")
@click.option("--difficulty", type=click.IntRange(1, 3), metavar="1|2|3", help="1 is the easiest.")
@click.option(
    "--units",
    type=click.Choice(UNIT_SYSTEMS, case_sensitive=False),
    default="si",
    show_default=True,
)
@click.option("--seed", type=int, help="The same seed and options give the same template.")
def generate(
    kind: BeamKind | None,
    method: str | None,
    difficulty: int | None,
    units: UnitSystem,
    seed: int | None,
) -> None:
    """Print a new template, with its layout drawn. Options left out are drawn too."""
    try:
        wish = Wish(kind, method, difficulty, units)
        from grader.generator.generate import generate as generate_template

        source = generate_template(wish, secrets.randbelow(10**6) if seed is None else seed)
    except ImpossibleWish as error:
        raise click.ClickException(str(error)) from None
    click.echo(source, nl=False)
