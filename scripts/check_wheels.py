"""Checks that the pinned libraries install with no compiler on each platform: `make wheels`."""

import subprocess
import sys
from itertools import product
from pathlib import Path

CHECKOUT = Path(__file__).parents[1]
PYTHONS = ("3.11", "3.12", "3.13", "3.14", "3.15")
PLATFORMS = (
    "x86_64-manylinux_2_28",
    "aarch64-manylinux_2_28",
    "x86_64-apple-darwin",
    "aarch64-apple-darwin",
    "x86_64-pc-windows-msvc",
    "aarch64-pc-windows-msvc",
)
# No release of PyYAML has a wheel for it.
UNSUPPORTED = {("aarch64-pc-windows-msvc", "3.11")}


def resolves(platform: str, python: str) -> bool:
    # pip cannot do this: it reads a requirement's conditions for the machine that it runs on.
    command = [sys.executable, "-m", "uv", "pip", "compile", "--quiet", "pyproject.toml"]
    command += ["--constraint", "constraints.txt", "--only-binary", ":all:"]
    command += ["--python-platform", platform, "--python-version", python]
    found = subprocess.run(command, cwd=CHECKOUT, stdout=subprocess.DEVNULL).returncode == 0
    print(f"{platform}, Python {python}: {'ok' if found else 'FAILED'}", flush=True)
    return found


if __name__ == "__main__":
    targets = [target for target in product(PLATFORMS, PYTHONS) if target not in UNSUPPORTED]
    failures = [target for target in targets if not resolves(*target)]
    sys.exit(bool(failures))
