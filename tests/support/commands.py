"""Runs a `grader` command in this process, with keywords for settings."""

from click.testing import CliRunner

from grader.cli import main


def grader(*arguments, status=0, **settings):
    environment = {
        f"GRADER_{name.upper()}": None if value is None else str(value)
        for name, value in settings.items()
    }
    words = [str(argument) for argument in arguments]
    result = CliRunner().invoke(main, words, env=environment, catch_exceptions=False)
    assert result.exit_code == status, result.output
    return result
