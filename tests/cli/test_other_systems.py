"""What Windows and macOS do differently, acted out here."""

import subprocess
import sys

import pytest

from tests.support.homework import SOURCE
from tests.support.processes import Deployment

# With `darwin`, urllib takes the system's settings from this module, as on a Mac.
ON_A_MAC = """
import sys, types

def crash(*_):
    sys.exit("asked SystemConfiguration")

import httpx, grader.lms.protocol.addresses
sys.modules["_scproxy"] = types.SimpleNamespace(_get_proxy_settings=crash, _get_proxies=crash)
sys.modules.pop("urllib.request", None)
sys.platform = "darwin"

import os
from grader.lms.protocol.gateway import _proxy_for

print(_proxy_for("https://lms.example.edu"))
os.environ.update(https_proxy="http://proxy.example.edu", no_proxy="near.example.edu")
print(_proxy_for("https://lms.example.edu"), _proxy_for("https://near.example.edu"))
"""


@pytest.fixture
def cp1252(tmp_path, monkeypatch):
    monkeypatch.setenv("PYTHONIOENCODING", "cp1252")
    return Deployment(tmp_path)


def test_solve_escapes_what_stdout_cannot_encode(cp1252):
    lines = [line for line in SOURCE.splitlines() if not line.startswith("title:")]
    (cp1252.folder / "p.yaml").write_text("\n".join(["title: Flèche δ", *lines]), encoding="utf-8")
    assert cp1252.run("solve", "p.yaml", text=False).stdout.startswith(b"Fl\xe8che \\u03b4 (")


def test_other_commands_do_too(cp1252):
    cp1252.run("token", "create", "--label", "δ", text=False)
    assert cp1252.run("token", "list", text=False).stdout.rstrip().endswith(b"\\u03b4")


@pytest.mark.skipif(sys.platform == "win32", reason="a Mac cannot be acted out on Windows")
def test_on_macos_proxies_come_from_the_environment_alone():
    done = subprocess.run([sys.executable, "-c", ON_A_MAC], env={}, capture_output=True, text=True)
    assert (done.stderr, done.stdout) == ("", "None\nhttp://proxy.example.edu None\n")
