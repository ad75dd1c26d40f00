import json
from pathlib import Path

import jsonschema
import pytest
import yaml
from click.testing import CliRunner

from grader import load_template
from grader.authoring.bank import bank
from grader.authoring.lint import lint
from grader.cli import main
from tests.support.cases import STRUCTURES
from tests.support.templates import changed
from tests.support.transcripts import replay

ROOT = Path(__file__).parents[2]
SCHEMA = json.loads((ROOT / "docs/template.schema.json").read_text())


@pytest.mark.parametrize("page", ["README.md", "docs/authoring.md", "docs/templates.md"])
def test_the_examples_print_what_the_page_shows(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    transcripts = list(replay((ROOT / page).read_text(encoding="utf-8"), tmp_path))
    assert transcripts
    for command, shown, printed in transcripts:
        assert printed == shown, command
    for path in tmp_path.glob("*.yaml"):
        assert not [f for f in lint(load_template(path), 3) if f.severity == "fault"]


def test_the_published_schema_is_the_one_that_the_command_prints():
    assert json.loads(CliRunner().invoke(main, ["schema"]).stdout) == SCHEMA


def test_the_schema_takes_every_real_template_and_refuses_a_misspelt_key():
    validator = jsonschema.Draft202012Validator(SCHEMA)
    for path in [*STRUCTURES, *(entry.path for entry in bank().values())]:
        validator.validate(yaml.load(path.read_text(encoding="utf-8"), yaml.CSafeLoader))
    assert not validator.is_valid(yaml.safe_load(changed("supports:", "suports:")))
