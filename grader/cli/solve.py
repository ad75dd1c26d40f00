"""`grader solve`."""

from __future__ import annotations

import json
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

if TYPE_CHECKING:
    from grader.questions.variant import Variant


@click.command()
@click.argument("problems", metavar="PROBLEM...", nargs=-1, required=True)
@click.option("--seed", type=int, default=0, show_default=True, help="Picks the variant.")
@click.option("--json", "as_json", is_flag=True, help="Print a JSON object a line.")
def solve(problems: tuple[str, ...], seed: int, as_json: bool) -> None:
    """Draw a variant and print its answers. PROBLEM is a file or a bank id."""
    from grader.bank import find_template
    from grader.templates.faults import TemplateError

    failed = False
    for problem in problems:
        try:
            variant = find_template(problem).variant(seed)
            summary = _summary(variant)
        except TemplateError as error:
            failed = True
            click.echo(str(error), err=True)
            if as_json:
                click.echo(json.dumps({"problem": Path(problem).stem, "error": str(error)}))
        else:
            click.echo(json.dumps(summary) if as_json else _readable(variant))
    if failed:
        raise SystemExit(1)


def _summary(variant: Variant) -> dict[str, Any]:
    from grader.questions.catalogue import kind_of

    summary = {
        "problem": variant.template.id,
        "seed": variant.seed,
        "parameters": {
            n: {"value": g.value, "unit": g.unit} for n, g in variant.parameters.items()
        },
        "answers": {name: kind_of(key).printed(key)[1] for name, key in variant.answers.items()},
    }
    return summary | ({"labels": variant.labels} if variant.labels else {})


def _readable(variant: Variant) -> str:
    from grader.questions.catalogue import kind_of

    givens = [f"{name} = {label}" for name, label in variant.labels.items()]
    givens += [f"{n} = {g.value:.12g} {g.unit}".rstrip() for n, g in variant.parameters.items()]
    lines = [f"{variant.template.title} ({variant.template.id}, seed {variant.seed})"]
    lines += ["  " + ", ".join(givens)] if givens else []
    width = max(map(len, variant.answers))
    for name, key in variant.answers.items():
        lines.append(f"  {name:<{width}} = {kind_of(key).printed(key)[0]}")
    return "\n".join(lines)
