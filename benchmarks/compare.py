"""Compares what the working tree does with what a git revision did: `make compare REV=main`.

Exits with 1 if anything has changed or gone. What is only new is listed, and passes.
"""

import hashlib
import io
import json
import os
import re
import shutil
import subprocess
import sys
import zipfile
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from importlib.metadata import distributions
from itertools import zip_longest
from pathlib import Path
from tempfile import TemporaryDirectory

import click

CHECKOUT = Path(__file__).parents[1]
RECORDER = Path(__file__).with_name("behaviour.py")
RECORDS = CHECKOUT / "build" / "behaviour"
_SHOWN = 5
_AROUND = 50


@dataclass(frozen=True)
class Difference:
    kind: str
    """`changed`, `gone` or `new`."""
    path: tuple[str, ...]
    detail: str = ""

    @property
    def subject(self):
        """What it is a difference in, whichever problem and seed show it."""
        if self.path[0] != "bank" or len(self.path) < 3:
            return self.path[0]
        part, *rest = self.path[3:] if re.fullmatch(r"seed \d+", self.path[2]) else self.path[2:]
        return " ".join(["bank", part, *rest[: part in ("page", "solution")]])


def differences(before, after, path=()):
    if isinstance(before, list) and isinstance(after, list):
        before, after = _by_name(before, after, is_ordered=path[0] == "bank")
    if isinstance(before, dict) and isinstance(after, dict):
        for key in before | after:
            if key not in after:
                yield Difference("gone", (*path, key))
            elif key not in before:
                # To require more of a caller is to change the contract.
                kind = "changed" if "required" in (key, *path[-1:]) else "new"
                yield Difference(kind, (*path, key), "added" if kind == "changed" else "")
            else:
                yield from differences(before[key], after[key], (*path, key))
    elif before != after:
        yield Difference("changed", path, _first_change(before, after))


def _by_name(*lists, is_ordered):
    """So that one more column, parameter or choice does not seem to change those after it."""
    names = [[each.get("name") if isinstance(each, dict) else each for each in xs] for xs in lists]
    named = all(all(isinstance(n, str) for n in ns) and len(set(ns)) == len(ns) for ns in names)
    if is_ordered and len(lists[0]) != len(lists[1]):
        return lists
    if is_ordered or not named:
        names = [map(str, range(len(each))) for each in lists]
    return [dict(zip(*pair, strict=True)) for pair in zip(names, lists, strict=True)]


def _first_change(before, after):
    texts = [json.dumps(each, ensure_ascii=False) for each in (before, after)]
    at = next((n for n, (a, b) in enumerate(zip_longest(*texts)) if a != b), 0)
    start, end = max(0, at - _AROUND), at + _AROUND
    was, now = ("…" * bool(start) + t[start:end] + "…" * (len(t) > end) for t in texts)
    return f"\n      was {was}\n      now {now}"


def report(found, most):
    groups = defaultdict(list)
    for difference in found:
        groups[difference.kind, difference.subject].append(difference)
    for (kind, subject), group in sorted(groups.items()):
        yield f"{kind.upper()}: {subject} ({len(group)})"
        yield from (f"  {' > '.join(each.path[1:])} {each.detail}" for each in group[:most])
        if group[most:]:
            yield f"  and {len(group[most:])} more"


def _git(*arguments):
    result = subprocess.run(["git", *arguments], cwd=CHECKOUT, capture_output=True)
    if result.returncode:
        raise click.UsageError(f"git {' '.join(arguments)}: {result.stderr.decode().strip()}")
    return result.stdout


def _lay_out(commit, folder):
    """The working tree is copied too, so that it can be edited while it is being recorded."""
    if commit:
        zipfile.ZipFile(io.BytesIO(_git("archive", "--format=zip", commit))).extractall(folder)
        return
    for name in _git("ls-files", "-z", "-co", "--exclude-standard").decode().split("\0"):
        if (CHECKOUT / name).is_file():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(CHECKOUT / name, folder / name)


def _recorded(commit, options):
    """A commit's record is kept for as long as the recorder and the libraries stay the same."""
    libraries = sorted(f"{each.name} {each.version}" for each in distributions())
    recipe = [RECORDER.read_text("utf-8"), options, libraries, shutil.which("redis-server")]
    digest = hashlib.sha256(json.dumps(recipe).encode()).hexdigest()[:12]
    file = RECORDS / (f"{commit[:12]}-{digest}.json" if commit else "working-tree.json")
    if not (commit and file.exists()):
        RECORDS.mkdir(parents=True, exist_ok=True)
        with TemporaryDirectory() as name:
            folder = Path(name).resolve()
            _lay_out(commit, folder)
            command = [sys.executable, "-P", RECORDER, json.dumps(options), "record.json"]
            environment = os.environ | {"PYTHONPATH": str(folder), "PYTHONHASHSEED": "0"}
            if subprocess.run(command, cwd=folder, env=environment).returncode:
                raise click.ClickException(f"{commit or 'The working tree'} could not be recorded.")
            shutil.move(folder / "record.json", file)
    return json.loads(file.read_text("utf-8"))


@click.command(help=__doc__)
@click.argument("revision")
@click.option("--seeds", type=click.IntRange(1), default=2, show_default=True)
@click.option("--only", default="", metavar="TEXT", help="Problems whose id holds this text.")
@click.option("--every-method", is_flag=True, help="Not just each problem's own and one other.")
def compare(revision, **options):
    commit = _git("rev-parse", "--verify", f"{revision}^{{commit}}").decode().strip()
    with ThreadPoolExecutor() as pool:
        before, after = pool.map(_recorded, (commit, None), (options, options))
    found = list(differences(before, after))
    whole = RECORDS / "differences.txt"
    whole.write_text("".join(f"{line}\n" for line in report(found, len(found))), "utf-8")
    for line in report(found, _SHOWN):
        click.echo(line)
    broken = sum(each.kind != "new" for each in found)
    click.echo(
        f"Against {revision}, over {len(before['bank'])} problems and {options['seeds']} seeds: "
        f"{broken} changed or gone, {len(found) - broken} new. All are listed in {whole}."
    )
    if not after["celery"]:
        click.echo("The Celery message was not compared, as redis-server is not installed.")
    sys.exit(bool(broken))


if __name__ == "__main__":
    compare()
