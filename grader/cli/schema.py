"""`grader schema`."""

import json

import click


@click.command()
def schema() -> None:
    """Print the JSON Schema of templates, for editors."""
    from grader.templates.file.schema import TemplateFile

    dialect = {"$schema": "https://json-schema.org/draft/2020-12/schema"}
    click.echo(json.dumps(dialect | TemplateFile.model_json_schema(), indent=2))
