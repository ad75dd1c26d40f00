"""`grader render`."""

from pathlib import Path

import click


@click.command()
@click.argument("problem")
@click.option("--seed", type=int, default=0, show_default=True, help="Picks the variant.")
@click.option("--solution", is_flag=True, help="Add the answers, worked solution and diagrams.")
@click.option(
    "--method", metavar="NAME", help="Work the solution by this method. Implies --solution."
)
@click.option(
    "-o",
    "--output",
    type=click.Path(dir_okay=False, allow_dash=True),
    default="-",
    metavar="OUT.html",
    help="Where to write the page.  [default: standard output]",
)
def render(problem: str, seed: int, solution: bool, method: str | None, output: str) -> None:
    """Write a variant as one self-contained page. PROBLEM is a file or a bank id."""
    from grader.templates.faults import TemplateError

    _check_method(method)
    if Path(problem).is_file() and Path(output).is_file() and Path(output).samefile(problem):
        raise click.BadParameter("that is the template itself", param_hint="--output")
    try:
        page = _page(problem, seed, solution or method is not None, method).encode()
    except TemplateError as error:
        click.echo(str(error), err=True)
        raise SystemExit(1) from None
    if output == "-":
        click.echo(page, nl=False)
        return
    try:
        Path(output).write_bytes(page)
    except OSError as error:
        raise click.ClickException(f"{output} cannot be written: {error.strerror}") from None


def _check_method(method: str | None) -> None:
    from typing import get_args

    from grader.templates.file.schema import MethodName

    if method is not None and method not in get_args(MethodName):
        known = ", ".join(get_args(MethodName))
        raise click.BadParameter(f"{method!r} is not one of {known}", param_hint="--method")


def _page(problem: str, seed: int, solution: bool, method: str | None) -> str:
    from grader.bank import find_template
    from grader.worked.standalone_page import render_page

    variant = find_template(problem).variant(seed)
    if not solution:
        return render_page(variant)

    from grader.worked import MethodNotApplicable, methods

    try:
        return render_page(variant, solution=True, method=method)
    except MethodNotApplicable as error:
        fitting = [name for name, reason in methods(variant).items() if reason is None]
        advice = f" Methods that apply: {', '.join(fitting)}." if fitting else ""
        raise click.ClickException(f"{method}: {error}{advice}") from None
