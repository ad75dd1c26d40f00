"""Runs tests with each dependency at exactly its lower bound: `make floors`.

Arguments go to pytest, in place of the usual slice.
"""

import os
import shutil
import subprocess
import sys
import tomllib
import venv
from pathlib import Path

CHECKOUT = Path(__file__).parents[1]
ENVIRONMENT = CHECKOUT / "build" / "floors"
# Between them, these use every dependency that Linux and macOS install.
SLICE = (
    "tests/templates/test_statements.py",
    "tests/cli/test_templates.py",
    "tests/course/people/sign_in/test_accounts.py",
    "tests/course/roster/file/test_students.py",
    "tests/course/rules/test_time_zones.py",
    "tests/jobs/test_broker_tls.py",
    "tests/lms/exports",
    "tests/lms/protocol/test_id_tokens.py",
    "tests/marking/formula/test_typed_formulas.py",
    "tests/notation/test_decoding.py",
    "tests/notation/units/test_units.py",
    "tests/store/test_migrations.py",
    "tests/system/test_compose.py::test_the_commands_do_the_main_job_when_all_start_together",
    "tests/system/test_pgbouncer.py",
    "tests/web/api/test_main_path.py",
    "tests/web/lti/test_launching.py",
    "tests/web/pages/test_limits.py",
    "tests/web/test_operations.py",
    "tests/web/test_shared_limits.py",
)


def main() -> int:
    if sys.version_info[:2] != (3, 11):
        sys.exit("Use Python 3.11: the oldest releases have no wheels for later ones.")
    project = tomllib.loads((CHECKOUT / "pyproject.toml").read_text())["project"]
    floors = [requirement.replace(">=", "==", 1) for requirement in project["dependencies"]]
    venv.create(ENVIRONMENT, clear=True, with_pip=True)
    python = shutil.which("python", path=ENVIRONMENT / ("Scripts" if os.name == "nt" else "bin"))
    install = ["pip", "install", "--quiet", "--no-compile", "--editable", ".[test]", *floors]
    # Old releases use what their own, newer, dependencies have since deprecated.
    test = ["pytest", "-q", "-W", "default::DeprecationWarning", *(sys.argv[1:] or SLICE)]
    for command in (install, test):
        if status := subprocess.run([str(python), "-m", *command], cwd=CHECKOUT).returncode:
            return status
    return 0


if __name__ == "__main__":
    sys.exit(main())
