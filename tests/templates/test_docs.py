import json
import re
from pathlib import Path

import jsonschema
import pytest
import yaml
from click.testing import CliRunner

from grader import load_template
from grader.bank import bank
from grader.cli import main
from grader.lint import lint
from tests.support.cases import STRUCTURES
from tests.support.templates import changed
from tests.support.transcripts import replay

ROOT = Path(__file__).parents[2]
SCHEMA = json.loads((ROOT / "docs/template.schema.json").read_text())


@pytest.mark.parametrize(
    "page", ["README.md", "docs/authoring.md", "docs/templates.md", "docs/sections.md"]
)
def test_the_examples_print_what_the_page_shows(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    transcripts = list(replay((ROOT / page).read_text(encoding="utf-8"), tmp_path))
    assert transcripts
    for command, shown, printed in transcripts:
        assert printed == shown, command
    for path in tmp_path.glob("*.yaml"):
        assert not [f for f in lint(load_template(path), 3) if f.severity == "fault"]


@pytest.mark.parametrize("page", ["docs/scripting.md", "docs/feedback.md"])
def test_the_python_examples_hold(page, monkeypatch):
    monkeypatch.chdir(ROOT)
    (example,) = re.findall(r"```python\n(.*?)```", (ROOT / page).read_text("utf-8"), re.DOTALL)
    assert "assert" in example
    exec(example, {})


def test_every_link_between_pages_leads_to_a_file_and_a_heading():
    broken = []
    for page in [ROOT / "README.md", *ROOT.glob("docs/*.md")]:
        for name, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
            target = page.parent / name if name else page
            if not target.exists() or (anchor and anchor not in anchors(target)):
                broken.append(f"{page.name}: {name}#{anchor}")
    assert broken == []


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text("utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


def test_the_published_schema_is_the_one_that_the_command_prints():
    assert json.loads(CliRunner().invoke(main, ["schema"]).stdout) == SCHEMA


def test_the_schema_takes_every_real_template_and_refuses_a_misspelt_key():
    validator = jsonschema.Draft202012Validator(SCHEMA)
    for path in [*STRUCTURES, *(entry.path for entry in bank().values())]:
        validator.validate(yaml.load(path.read_text(encoding="utf-8"), yaml.CSafeLoader))
    assert not validator.is_valid(yaml.safe_load(changed("supports:", "suports:")))
