"""What can be checked without installing. `make floors` and `make wheels` do the rest."""

import os
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

CHECKOUT = Path(__file__).parents[2]
PROJECT = tomllib.loads((CHECKOUT / "pyproject.toml").read_text())["project"]
PINS = [
    line
    for line in (CHECKOUT / "constraints.txt").read_text().splitlines()
    if not line.startswith("#")
]
MACHINES = [
    {"sys_platform": system, "platform_machine": machine, "python_version": python}
    for system, machine in [
        ("linux", "x86_64"),
        ("linux", "aarch64"),
        ("darwin", "x86_64"),
        ("darwin", "arm64"),
        ("win32", "AMD64"),
        ("win32", "ARM64"),
    ]
    for python in ("3.11", "3.15")
]


def applying(lines, machine):
    return [
        one for one in map(Requirement, lines) if not one.marker or one.marker.evaluate(machine)
    ]


def test_every_dependency_has_a_lower_bound():
    for requirement in map(Requirement, PROJECT["dependencies"]):
        assert [bound.operator for bound in requirement.specifier] == [">="], requirement


@pytest.mark.parametrize("machine", MACHINES, ids=lambda machine: "-".join(machine.values()))
def test_on_every_machine_each_library_has_one_pin_within_its_bounds(machine):
    pins = applying(PINS, machine)
    versions = {canonicalize_name(pin.name): str(pin.specifier).removeprefix("==") for pin in pins}
    assert len(versions) == len(pins) == len({Requirement(line).name for line in PINS})
    extras = [line for extra in PROJECT["optional-dependencies"].values() for line in extra]
    for needed in applying(PROJECT["dependencies"] + extras, machine):
        assert versions[canonicalize_name(needed.name)] in needed.specifier


def test_the_postgresql_driver_is_bundled_everywhere_but_windows_on_arm():
    for machine in MACHINES:
        drivers = [
            one for one in applying(PROJECT["dependencies"], machine) if one.name == "psycopg"
        ]
        assert drivers
        is_bundled = any("binary" in driver.extras for driver in drivers)
        assert is_bundled == (machine["platform_machine"] != "ARM64")


def test_sqlite_needs_no_postgresql_driver(tmp_path):
    program = (
        "import sys; sys.modules['psycopg'] = None\n"
        "import grader.web.app, grader.web.server, grader.jobs.runner\n"
        "from grader.cli import main\n"
        "main(['instructor', 'add', 'teacher@example.edu'])"
    )
    settings = {k: v for k, v in os.environ.items() if not k.startswith("GRADER_")}
    done = subprocess.run(
        [sys.executable, "-c", program],
        cwd=CHECKOUT,
        env=settings | {"GRADER_DATA_DIR": str(tmp_path)},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stderr
    assert (tmp_path / "grader.sqlite3").exists()


def test_no_pin_names_where_to_fetch_from():
    assert not any(Requirement(line).url for line in PINS + PROJECT["dependencies"])
