"""The main job, outside the checkout, with the package installed as a user would install it."""

import shutil
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

import pytest

from tests.support.homework import check_main_job
from tests.support.processes import Deployment, check_demo

CHECKOUT = Path(__file__).parents[2]


@pytest.fixture(autouse=True)
def checkout_off_the_path(monkeypatch):
    monkeypatch.delenv("PYTHONPATH", raising=False)


def run(*command, cwd):
    done = subprocess.run(command, cwd=cwd, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def copy_sources(folder):
    for name in ("grader", "migrations", "problems", "docs"):
        shutil.copytree(
            CHECKOUT / name, folder / name, ignore=shutil.ignore_patterns("__pycache__")
        )
    for name in ("pyproject.toml", "README.md", ".gitignore"):
        shutil.copy(CHECKOUT / name, folder)


def wheel(sources):
    """By way of a source archive, so that a file missing from either is caught."""
    run(sys.executable, "-m", "build", "--no-isolation", cwd=sources)
    (built,) = (sources / "dist").glob("*.whl")
    return str(built)


def git_url(sources):
    settings = ("user.name=Test", "user.email=test@example.edu", "commit.gpgsign=false")
    git = ["git", *(word for setting in settings for word in ("-c", setting))]
    run(*git, "init", cwd=sources)
    run(*git, "add", ".", cwd=sources)
    run(*git, "commit", "--no-verify", "--message", "Release", cwd=sources)
    return f"git+{sources.as_uri()}"


def install(requirement, folder):
    """Into a new environment that borrows this one's libraries, but not its editable `grader`."""
    venv.create(folder, symlinks=sys.platform != "win32")
    paths = sysconfig.get_paths("venv", {"base": folder, "platbase": folder})
    (Path(paths["purelib"]) / "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    python = shutil.which("python", path=paths["scripts"])
    options = ("--no-deps", "--no-index", "--no-build-isolation", "--ignore-installed")
    run(python, "-m", "pip", "install", "--no-compile", *options, requirement, cwd=folder)
    location = run(python, "-c", "import grader; print(grader.__file__)", cwd=folder)
    assert Path(location.strip()).is_relative_to(folder)
    return shutil.which("grader", path=paths["scripts"])


@pytest.mark.parametrize("package", [wheel, git_url])
def test_an_installed_copy_does_the_main_job(package, tmp_path):
    copy_sources(tmp_path / "sources")
    grader = install(package(tmp_path / "sources"), tmp_path / "environment")
    shutil.rmtree(tmp_path / "sources", ignore_errors=True)

    with Deployment(tmp_path / "elsewhere", program=[grader]) as deployment:
        server = deployment.serve(demo=True)
        check_main_job(deployment.instructor())
        check_demo(deployment, server)
        listed = deployment.run("list", "--json").stdout.splitlines()
        assert len(listed) == len(list((CHECKOUT / "problems").rglob("*.yaml")))
