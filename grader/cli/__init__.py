"""The `grader` command. Subcommands import what they need when they run, so help is instant."""

import io
import sys
from importlib import import_module
from typing import Any

import click

_COMMANDS = {
    "backup": "grader.cli.database:backup",
    "bundle": "grader.cli.bundle:bundle",
    "check": "grader.cli.check:check",
    "doctor": "grader.cli.doctor:doctor",
    "export": "grader.cli.export:export",
    "generate": "grader.cli.generate:generate",
    "health": "grader.cli.health:health",
    "instructor": "grader.cli.accounts:instructor",
    "link": "grader.cli.accounts:link",
    "lint": "grader.cli.lint:lint",
    "list": "grader.cli.bank:list_bank",
    "lti": "grader.cli.lti:lti",
    "migrate": "grader.cli.database:migrate",
    "move": "grader.cli.database:move",
    "render": "grader.cli.render:render",
    "restore": "grader.cli.database:restore",
    "schema": "grader.cli.schema:schema",
    "serve": "grader.cli.serve:serve",
    "solve": "grader.cli.solve:solve",
    "student": "grader.cli.student:student",
    "token": "grader.cli.accounts:token",
    "worker": "grader.cli.worker:worker",
}


class _Commands(click.Group):
    def main(self, *args: Any, **kwargs: Any) -> Any:
        # Windows gives a pipe or a file an encoding such as cp1252, which has no δ.
        if isinstance(sys.stdout, io.TextIOWrapper):
            sys.stdout.reconfigure(errors="backslashreplace")
        return super().main(*args, **kwargs)

    def list_commands(self, ctx: click.Context) -> list[str]:
        return sorted(_COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _COMMANDS:
            return None
        module, name = _COMMANDS[cmd_name].split(":")
        command: click.Command = getattr(import_module(module), name)
        return command


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="beam-grader")
def main() -> None:
    """Generate, solve and mark problems on beams."""
