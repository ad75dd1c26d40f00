"""`grader lint`."""

from functools import partial
from pathlib import Path

import click


@click.command()
@click.argument("paths", metavar="PATH...", nargs=-1, required=True)
@click.option(
    "--seeds", type=click.IntRange(1), default=200, show_default=True, help="Variants to draw."
)
@click.option("--strict", is_flag=True, help="Fail on warnings too.")
def lint(paths: tuple[str, ...], seeds: int, strict: bool) -> None:
    """Try templates over many seeds. PATH is a file, a folder or a bank id."""
    from rich.console import Console
    from rich.progress import Progress

    from grader.bank import find_template
    from grader.lint import lint as lint_template
    from grader.templates.faults import TemplateError

    files = [file for path in paths for file in _templates_in(path)]
    console = Console(stderr=True)
    counts = {"fault": 0, "warning": 0}
    for number, file in enumerate(files, 1):
        with Progress(console=console, transient=True, disable=not console.is_terminal) as bar:
            task = bar.add_task(f"Template {number} of {len(files)}", total=seeds)
            try:
                template = find_template(file)
                findings = lint_template(template, seeds, progress=partial(bar.advance, task))
            except TemplateError as error:
                findings = list(error.findings)
        for finding in findings:
            counts[finding.severity] += 1
            click.echo(str(finding))
    totals = [_counted(count, kind) for kind, count in counts.items()]
    click.echo(f"{_counted(len(files), 'template')}: {', '.join(totals)}", err=True)
    if counts["fault"] or (strict and counts["warning"]):
        raise SystemExit(1)


def _templates_in(path: str) -> list[str]:
    if not Path(path).is_dir():
        return [path]
    files = sorted(str(f) for f in Path(path).rglob("*") if f.suffix in (".yaml", ".yml"))
    if not files:
        raise click.ClickException(f"{path} holds no .yaml file")
    return files


def _counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'' if count == 1 else 's'}"
