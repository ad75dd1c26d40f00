"""`grader list`, `solve` and `lint`."""

import json
import subprocess
import sys
from pathlib import Path

import pytest
from click.testing import CliRunner

from grader.cli import main
from tests.support.cases import CASES
from tests.support.templates import SPAN, changed

CANTILEVER = str(CASES / "structures/cantilever-load-short-of-tip.yaml")


def run(*arguments):
    return CliRunner().invoke(main, [str(each) for each in arguments], catch_exceptions=False)


def lines(result):
    return [json.loads(line) for line in result.stdout.splitlines()]


def test_solve_prints_four_figures():
    assert "tip_deflection  = -8.308 mm" in run("solve", CANTILEVER).stdout


def test_one_bad_file_does_not_stop_the_rest(tmp_path):
    (tmp_path / "bad.yaml").write_text(changed("down: P", "down: L"))
    result = run("solve", "--json", "--seed", 7, tmp_path / "bad.yaml", "cantilever-tip-load")
    bad, good = lines(result)
    assert result.exit_code == 1
    assert bad["problem"] == "bad" and "bad.yaml:16: " in bad["error"]
    assert (good["problem"], good["seed"]) == ("cantilever-tip-load", 7)
    P, L, EI = (good["parameters"][name]["value"] for name in ("P", "L", "EI"))
    assert good["answers"]["tip"] == {"value": pytest.approx(-P * L**3 / (3 * EI)), "unit": "mm"}
    assert good["answers"]["formula"] == {"formula": "-P*L^3/(3*EI)"}


def test_a_misspelt_bank_id_gets_a_suggestion():
    result = run("solve", "cantilever-tip-laod")
    assert result.exit_code == 1
    assert "did you mean `cantilever-tip-load`" in result.stderr


def test_list_gives_each_problems_file():
    listed = lines(run("list", "--json"))
    assert all(Path(entry["path"]).stem == entry["id"] for entry in listed)
    assert listed[0].keys() >= {"id", "title", "topic", "method", "path"}
    assert listed[-1]["title"] in run("list").stdout


@pytest.mark.parametrize(
    ("source", "options", "status"),
    [
        (SPAN, ["--strict"], 0),
        (changed("65 MN", "65 kN"), [], 0),
        (changed("65 MN", "65 kN"), ["--strict"], 1),
        (changed("at: C", "at: 2*L"), [], 1),
        (SPAN, ["--seeds", "0"], 2),
    ],
)
def test_lint_fails_on_faults_and_if_asked_on_warnings(tmp_path, source, options, status):
    (tmp_path / "span.yaml").write_text(source)
    assert run("lint", tmp_path, "--seeds", 3, *options).exit_code == status


def test_help_loads_no_heavy_library():
    heavy = "{'sympy', 'pint', 'numpy', 'flask', 'sqlalchemy', 'celery'}"
    script = (
        "import sys; from grader.cli import main; main(['--help'], standalone_mode=False); "
        f"sys.exit(', '.join({heavy} & sys.modules.keys()) or 0)"
    )
    result = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert (result.returncode, result.stderr) == (0, "")
    assert "solve" in result.stdout
