"""Reads the examples in a Markdown page: files named in a first-line comment, and commands."""

import re
import shlex

from click.testing import CliRunner

from grader.cli import main

_BLOCK = re.compile(r"^```(\w+)\n(.*?)^```", re.MULTILINE | re.DOTALL)


def replay(markdown, folder):
    """Writes each file into the current `folder`, and yields (command, shown, printed)."""
    for language, text in _BLOCK.findall(markdown):
        if language == "yaml" and (named := re.match(r"# (\S+\.yaml)\n", text)):
            (folder / named[1]).write_text(text, encoding="utf-8")
        elif language == "console" and text.startswith("$ grader "):
            command, _, shown = text.partition("\n")
            result = CliRunner().invoke(main, shlex.split(command)[2:], catch_exceptions=False)
            yield command, shown, result.output
