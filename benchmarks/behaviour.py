"""Records what one checkout does, as JSON, for `benchmarks.compare`.

It is run against old revisions too, so it may use only what a release promises: the names that
`grader` exports, the command, the HTTP API, the database and the messages on the broker.
"""

import base64
import inspect
import json
import os
import pkgutil
import shutil
import socket
import subprocess
import sys
import time
import tomllib
import zipfile
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import asdict, is_dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

import click
import httpx
import redis
import sqlalchemy
from click.testing import CliRunner

import grader

CHECKOUT = Path.cwd()
COMMAND = pkgutil.resolve_name(
    tomllib.loads((CHECKOUT / "pyproject.toml").read_text("utf-8"))["project"]["scripts"]["grader"]
)
FACTORS = (1, 1.004, -1, 1.1, 0.5, 1000)
"""Right, just right, and wrong in ways that are and are not known mistakes."""


def run(*arguments):
    result = CliRunner().invoke(COMMAND, list(map(str, arguments)), catch_exceptions=False)
    return result.stdout if result.exit_code == 0 else f"exit {result.exit_code}: {result.output}"


def exported(name):
    value = getattr(grader, name)
    if isinstance(value, type) and issubclass(value, Exception):
        return {"bases": [each.__name__ for each in value.__mro__ if each.__module__ == "builtins"]}
    return {
        each.name: f"{each.kind.name} {each.default!r}"
        for each in inspect.signature(value).parameters.values()
    }


def commands(command=COMMAND, path="grader"):
    found = {path: {}}
    for option in command.params:
        about = option.to_info_dict()
        kept = {key: about.get(key) for key in ("type", "required", "nargs", "multiple", "default")}
        found[path] |= dict.fromkeys(option.opts + option.secondary_opts, kept)
    if isinstance(command, click.Group):
        context = click.Context(command)
        for name in command.list_commands(context):
            found |= commands(command.get_command(context, name), f"{path} {name}")
    return found


def tables(folder):
    [file] = (each for each in folder.iterdir() if each.suffix in (".db", ".sqlite", ".sqlite3"))
    database = sqlalchemy.inspect(sqlalchemy.create_engine(f"sqlite:///{file}"))
    return {
        table: {
            "columns": database.get_columns(table),
            "primary key": database.get_pk_constraint(table),
            "foreign keys": database.get_foreign_keys(table),
            "unique": database.get_unique_constraints(table),
            "checks": database.get_check_constraints(table),
            "indexes": database.get_indexes(table),
        }
        for table in database.get_table_names()
    }


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


def eventually(attempt, what):
    deadline = time.monotonic() + 180
    while time.monotonic() < deadline:
        with suppress(httpx.TransportError, redis.ConnectionError):
            if found := attempt():
                return found
        time.sleep(0.2)
    raise TimeoutError(f"Gave up waiting for {what}.")


@contextmanager
def running(*command, **options):
    with subprocess.Popen(list(map(str, command)), stdout=subprocess.DEVNULL, **options) as process:
        try:
            yield
        finally:
            process.terminate()


@contextmanager
def site(folder):
    """An instructor's client of a new site, and its broker if Redis is installed."""
    for name in [name for name in os.environ if name.startswith("GRADER_")]:
        del os.environ[name]
    os.environ |= {
        "GRADER_DATA_DIR": str(folder),
        "GRADER_LOG_LEVEL": "ERROR",
        "GRADER_WEB_PROCESSES": "1",
        "GRADER_PREVIEW_SECONDS": "300",  # so that a busy machine makes no difference
    }
    with ExitStack() as stack:
        broker = None
        if shutil.which("redis-server"):
            port = free_port()
            options = ("--bind", "127.0.0.1", "--port", port, "--save", "", "--dir", folder)
            stack.enter_context(running("redis-server", *options))
            broker = stack.enter_context(redis.Redis("127.0.0.1", port))
            eventually(broker.ping, "Redis")
            os.environ["GRADER_BROKER_URL"] = f"redis://127.0.0.1:{port}/0"
        port, program = free_port(), (sys.executable, "-m", "grader")
        stack.enter_context(running(*program, "serve", "--no-demo", "--port", port))
        address = f"http://127.0.0.1:{port}/api/v1"
        api = stack.enter_context(httpx.Client(base_url=address, timeout=300, trust_env=False))
        eventually(lambda: api.get("/openapi.json").is_success, "the server")
        token = run("token", "create", "--role", "instructor").strip()
        api.headers["Authorization"] = f"Bearer {token}"
        yield api, broker


def post(api, path, **body):
    return api.post(path, json=body).raise_for_status().json()


def celery_message(api, broker):
    """What a submission puts on the broker, where no worker takes it."""
    problem = "cantilever-tip-load"
    assignment = post(api, "/assignments", title="Week 1", problems=[problem])
    variant = post(api, f"/assignments/{assignment['id']}/variants", student="s", problem=problem)
    answers = dict.fromkeys(variant["questions"], "1")
    submission = post(api, f"/variants/{variant['id']}/submissions", answers=answers)

    def sent():
        for queue in broker.scan_iter(_type="list"):
            for message in map(json.loads, broker.lrange(queue, 0, -1)):
                arguments = json.dumps(json.loads(base64.b64decode(message["body"]))[0])
                if submission["id"] in arguments:
                    return {
                        "queue": queue.decode(),
                        "task": message["headers"]["task"],
                        "arguments": arguments.replace(submission["id"], "ID"),
                    }
        return None

    return eventually(sent, "the submission's message")


def typed_answers(answer):
    """Right and wrong answers to one question, from its key as the API gives it."""
    if answer.get("value") is not None:
        scaled = [f"{answer['value'] * factor:.5g}" for factor in FACTORS]
        return [*scaled, f"{scaled[0]} {answer['unit']}", f"{scaled[0]} kg"]
    if answer.get("formula"):
        return [*(f"{factor}*({answer['formula']})" for factor in FACTORS), "2*unheard_of"]
    if answer.get("sketch"):
        drawings = [json.loads(answer["sketch"]) for _ in FACTORS]
        for factor, drawing in zip(FACTORS, drawings, strict=True):
            for point in drawing["points"]:
                point |= {side: factor * value for side, value in point.items()}
        return list(map(json.dumps, drawings))
    return ["1", "2", "3"]


def marks(variant, answers):
    """Questions are answered together, so that errors are carried from one to the next."""
    typed = {name: typed_answers(answer) for name, answer in answers.items()}
    found = {name: {} for name in typed}
    for turn in range(max(map(len, typed.values()), default=0)):
        given = {name: texts[turn] for name, texts in typed.items() if turn < len(texts)}
        for name, mark in variant.mark(given).items():
            fields = ("verdict", "score", "mistake", "message")
            found[name][f"answer {turn + 1}"] = {field: getattr(mark, field) for field in fields}
    return found


def variant_record(api, path, template, seed, every_method):
    source, variant = path.read_text("utf-8"), template.variant(seed)

    def preview(method=None):
        return post(api, "/templates/preview", source=source, seed=seed, method=method)

    shown = preview()
    solution = shown["solution"] or {"methods": {}, "method": None}
    others = [name for name, obstacle in solution["methods"].items() if not obstacle]
    others = [name for name in others if name != solution["method"]]
    if others and not every_method:
        others = [others[(seed + len(template.id)) % len(others)]]
    solved = json.loads(run("solve", path, "--seed", seed, "--json"))
    return {
        "values": {name: solved.get(name) for name in ("parameters", "labels")},
        "answers": {"command": solved["answers"], "api": shown["answers"]},
        "keys": {n: asdict(k) if is_dataclass(k) else k for n, k in variant.answers.items()},
        "page": shown["presentation"],
        "findings": shown["findings"],
        "solution": solution,
        "other methods": {name: preview(name)["solution"] for name in others},
        "marks": marks(variant, shown["answers"]),
    }


def quizzes(path, folder):
    found = {}
    for kind, file in (("moodle", folder / "quiz.xml"), ("qti", folder / "quiz.zip")):
        found[kind] = run("export", kind, path, "-o", file, "-n", 1, "--essays", "--no-solutions")
        if file.exists() and kind == "qti":
            with zipfile.ZipFile(file) as archive:
                texts = (name for name in archive.namelist() if name.endswith(".xml"))
                found[kind] = {name: archive.read(name).decode() for name in texts}
        elif file.exists():
            found[kind] = file.read_text("utf-8")
        file.unlink(missing_ok=True)
    return found


def record(seeds, only, every_method):
    if not Path(grader.__file__).is_relative_to(CHECKOUT):
        raise RuntimeError(f"{grader.__file__} was imported, which is not in {CHECKOUT}.")
    with TemporaryDirectory() as name, site(folder := Path(name)) as (api, broker):
        found = {
            "python": {name: exported(name) for name in grader.__all__},
            "commands": commands(),
            "template schema": json.loads(run("schema")),
            "api": api.get("/openapi.json").json(),
            "database": tables(folder),
            "celery": celery_message(api, broker) if broker else {},
            "bank": {},
        }
        for entry in map(json.loads, run("list", "--json").splitlines()):
            if only in entry["id"]:
                path = Path(entry.pop("path"))
                template = grader.load_template(path)
                found["bank"][entry["id"]] = {"listing": entry, "export": quizzes(path, folder)} | {
                    f"seed {seed}": variant_record(api, path, template, seed, every_method)
                    for seed in range(1, seeds + 1)
                }
    return found


if __name__ == "__main__":
    recorded = record(**json.loads(sys.argv[1]))
    Path(sys.argv[2]).write_text(json.dumps(recorded, default=str), "utf-8")
