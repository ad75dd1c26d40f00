"""`grader list`."""

import json

import click


@click.command("list")
@click.option("--json", "as_json", is_flag=True, help="Print a JSON object a line.")
def list_bank(as_json: bool) -> None:
    """List the problems in the bank."""
    from grader.bank import bank

    if as_json:
        for entry in bank().values():
            fields = {name: getattr(entry, name) for name in ("id", "title", "topic", "method")}
            click.echo(
                json.dumps(fields | {"path": str(entry.path), "difficulty": entry.difficulty})
            )
        return
    width = max(map(len, bank()), default=0)
    topic = None
    for entry in bank().values():
        if entry.topic != topic:
            click.secho(("\n" if topic else "") + entry.topic, bold=True)
            topic = entry.topic
        stars = "*" * entry.difficulty
        click.echo(f"  {entry.id:<{width}}  {stars:<3}  {entry.method or '-':<18}  {entry.title}")
