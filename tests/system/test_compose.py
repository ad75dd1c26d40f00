"""docker-compose.yml is validated, and its commands are run as plain processes. No engine runs."""

import re
import subprocess
import sys
from pathlib import Path

import psycopg
import pytest
import yaml

from grader.settings import Settings
from tests.support.homework import check_main_job
from tests.support.processes import NO_RECOVERY, Deployment
from tests.support.services import Postgres, Redis, installed, wait_until

CHECKOUT = Path(__file__).parents[2]
COMPOSE = CHECKOUT / "docker-compose.yml"
FILLED_IN = {
    "GRADER_PUBLIC_URL": "https://grader.example.edu",
    "POSTGRES_PASSWORD": "databasePassword1",
    "REDIS_PASSWORD": "brokerPassword2",
    "GRADER_METRICS_TOKEN": "metricsToken3",
    "GRADER_WEB_PROCESSES": "2",
}
# The innermost, where one variable's default holds another.
VARIABLE = re.compile(r"\$\{(\w+)(?::([-?])([^${}]*))?\}")


def services(variables=FILLED_IN):
    """As Compose reads the file, with `variables` in .env."""

    def value(match):
        name, kind, default = match.groups()
        return variables.get(name, default) if kind == "-" else variables[name]

    text = COMPOSE.read_text()
    while VARIABLE.search(text):
        text = VARIABLE.sub(value, text)
    described = yaml.safe_load(text)["services"]
    for service in described.values():
        if ".env" in service.get("env_file", ()):
            service["environment"] = variables | service["environment"]
    return described


def test_the_file_follows_the_compose_specification():
    command = ["-m", "check_jsonschema", "--builtin-schema", "vendor.compose-spec", COMPOSE]
    done = subprocess.run([sys.executable, *command], capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr


def test_no_secret_has_a_default_and_the_example_names_every_variable():
    example = dict(re.findall(r"^#?(\w+)=(.*)$", (CHECKOUT / ".env.example").read_text(), re.M))
    for name, kind, default in VARIABLE.findall(COMPOSE.read_text()):
        assert example[name] == default * (kind == "-")
        if "PASSWORD" in name:
            assert kind != "-" and f"${{{name}:?" in COMPOSE.read_text()
        if "TOKEN" in name:
            assert default == ""


def test_everything_in_the_env_file_reaches_the_site_and_the_workers():
    everything = {f"GRADER_{name.upper()}": f"own-{name}" for name in Settings.model_fields}
    given = FILLED_IN | everything | {"HTTPS_PROXY": "http://proxy.example.edu:3128"}
    described = services(given)
    assert described["web"]["environment"] == described["worker"]["environment"] == given
    for other in ("postgres", "redis"):
        assert "GRADER_SECRET_KEY" not in described[other]["environment"]


def test_the_example_of_redis_over_tls_checks_the_certificate():
    (url,) = re.findall(r"rediss://\S+", (CHECKOUT / ".env.example").read_text())
    assert url.endswith("?ssl_cert_reqs=required&ssl_check_hostname=true")


def test_every_service_is_checked_and_restarted_and_only_the_web_is_published():
    everything = services()
    assert set(everything) == {"web", "worker", "postgres", "redis"}
    for name, service in everything.items():
        assert service["restart"] == "unless-stopped"
        assert service["healthcheck"]["test"][0] == "CMD"
        assert "container_name" not in service  # which would stop it from being scaled
        assert service.get("ports") == (["127.0.0.1:8000:8000"] if name == "web" else None)
    assert everything["postgres"]["volumes"] == ["postgres:/var/lib/postgresql/data"]


def test_the_image_is_built_from_files_that_exist_and_does_not_run_as_root():
    dockerfile = (CHECKOUT / "Dockerfile").read_text()
    allowed = (CHECKOUT / ".dockerignore").read_text().split()
    copies = re.findall(r"^COPY (?!--from)(.+) \S+$", dockerfile, re.M)
    for name in " ".join(copies).split():
        assert (CHECKOUT / name).exists()
        assert f"!{name}" in allowed
    assert int(re.findall(r"^USER (\d+)$", dockerfile, re.M)[-1]) > 0


@pytest.fixture
def database():
    described = services()["postgres"]
    given = described["environment"]
    server = installed(Postgres)
    server.more_options = described["command"][1:]
    with server:
        # What the image's first start does.
        with psycopg.connect(server.url(), autocommit=True) as connection:
            connection.execute(f"CREATE DATABASE {given['POSTGRES_DB']}")
            role, password = given["POSTGRES_USER"], given["POSTGRES_PASSWORD"]
            connection.execute(f"ALTER ROLE {role} PASSWORD '{password}'")
        (server.folder / "data" / "pg_hba.conf").write_text("host all all all scram-sha-256\n")
        server.restart()
        yield server


@pytest.fixture
def broker():
    server = installed(Redis)
    command = services()["redis"]["command"]
    server.more_options = [word.replace("6379", str(server.port)) for word in command[1:]]
    with server:
        yield server


def test_the_commands_do_the_main_job_when_all_start_together(database, broker, tmp_path):
    web, worker = services()["web"], services()["worker"]
    assert web["environment"] == worker["environment"]
    settings = {
        name.removeprefix("GRADER_").lower(): str(value)
        .replace("postgres:5432", f"127.0.0.1:{database.port}")
        .replace("redis:6379", f"127.0.0.1:{broker.port}")
        for name, value in web["environment"].items()
        if name.startswith("GRADER_")
    }
    with Deployment(tmp_path, **settings, **NO_RECOVERY) as deployment:

        def arguments(command):
            start = command.index("grader") + 1
            return [word.replace("8000", str(deployment.port)) for word in command[start:]]

        def is_healthy(service):
            check = arguments(service["healthcheck"]["test"])
            return deployment.run(*check, check=False).returncode == 0

        assert not is_healthy(web)
        assert not is_healthy(worker)
        database.stop()  # they wait for it, then all reach the empty database at once
        started = [deployment.start(*arguments(one["command"])) for one in (web, worker, worker)]
        for process in started:
            process.wait_for_event("waiting for the database")
        database.start()
        wait_until(lambda: is_healthy(web) and is_healthy(worker), "the health checks to pass")

        instructor = deployment.instructor()
        check_main_job(instructor)
        assert deployment.client().get("/metrics").status_code == 401
        assert deployment.client(FILLED_IN["GRADER_METRICS_TOKEN"]).get("/metrics").is_success
        assert [process.stop() for process in started] == [0, 0, 0]

    assert started[0].stdout == ""  # no sign-in link, off loopback
    token = instructor.headers["Authorization"].removeprefix("Bearer ")
    for process in started:
        assert not process.events("process ended")
        assert len(process.events()) == len(process.stderr.splitlines())
        for secret in (token, "databasePassword1", "brokerPassword2", "metricsToken3"):
            assert secret not in process.stderr
