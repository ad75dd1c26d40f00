"""`grader bundle`."""

import click


@click.command()
@click.argument("problem")
def bundle(problem: str) -> None:
    """Print a template with its picture inside it, ready to upload as one file."""
    from grader.bank import find_template
    from grader.templates.faults import TemplateError

    try:
        click.echo(find_template(problem).source.encode(), nl=False)
    except TemplateError as error:
        click.echo(str(error), err=True)
        raise SystemExit(1) from None
