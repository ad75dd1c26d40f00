from xml.etree import ElementTree
from zipfile import is_zipfile

import pytest
from click.testing import CliRunner

from grader.cli import main
from tests.support.homework import SOURCE


@pytest.fixture
def folder(tmp_path, monkeypatch):
    (tmp_path / "beam.yaml").write_text(SOURCE)
    monkeypatch.chdir(tmp_path)
    return tmp_path


def export(*arguments):
    return CliRunner().invoke(main, ["export", *arguments, "-n", "2", "--no-solutions"])


def test_files_and_bank_problems_are_exported_and_what_is_left_out_is_said(folder):
    result = export("moodle", "beam.yaml", "cantilever-tip-load", "-o", "quiz.xml")
    assert (result.exit_code, result.stdout) == (0, "")
    assert "beam: formulas and sketches left out: slope." in result.stderr
    kinds = [question.get("type") for question in ElementTree.parse("quiz.xml").getroot()]
    assert (len(kinds), kinds.count("category")) == (6, 2)
    assert export("qti", "beam.yaml", "-o", "quiz.zip").exit_code == 0
    assert is_zipfile(folder / "quiz.zip")


def test_a_fault_is_named_and_leaves_an_earlier_file_as_it_was(folder):
    (folder / "quiz.xml").write_text("earlier")
    (folder / "formula.yaml").write_text(SOURCE.replace("  tip:", "  # tip:"))
    for problem, output, said in [
        ("no-such-problem", "quiz.xml", "no-such-problem"),
        ("formula.yaml", "quiz.xml", "--essays"),
        ("beam.yaml", "missing/quiz.xml", "Cannot write"),
    ]:
        result = export("moodle", problem, "-o", output)
        assert (result.exit_code, said in result.stderr) == (1, True)
    assert {path.name for path in folder.iterdir()} == {"beam.yaml", "formula.yaml", "quiz.xml"}
    assert (folder / "quiz.xml").read_text() == "earlier"
