"""What other students wait while 40 ask at once for a solution that would take minutes."""

import sqlite3
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from statistics import median
from tempfile import TemporaryDirectory

from tests.support.classroom import CANTILEVER
from tests.support.processes import Deployment
from tests.support.viaduct import VIADUCT

CROWD = 40
API = "/api/v1"


def timed(call, path, **options):
    started = time.monotonic()
    reply = call(API + path, **options)
    return time.monotonic() - started, reply


def measure(deployment):
    client = deployment.instructor()

    def post(path, **body):
        return client.post(API + path, json=body).raise_for_status().json()

    for problem, source in (("slow", VIADUCT), ("quick", CANTILEVER)):
        seconds, saved = timed(client.post, "/problems", json={"id": problem, "source": source})
        codes = [each["code"] for each in saved.raise_for_status().json()["warnings"]]
        print(f"Saving {problem}: {seconds:.1f} s, warnings {codes}")
    # So that the crowd meets a server that knows nothing of the template, as after an upgrade.
    deployment.processes[-1].stop()
    database = deployment.settings["data_dir"] / "grader.sqlite3"
    with closing(sqlite3.connect(database)) as connection, connection:
        connection.execute("UPDATE problem_versions SET warnings = '[]'")
    deployment.serve()
    assignment = post("/assignments", title="Both", problems=["slow", "quick"])["id"]
    draw = f"/assignments/{assignment}/variants"
    slow = [post(draw, problem="slow", student=f"s{n}")["id"] for n in range(CROWD)]
    waits = {"open a problem": [], "read its solution": []}
    with ThreadPoolExecutor(CROWD) as pool:
        asked = [pool.submit(timed, client.get, f"/variants/{each}/solution") for each in slow]
        while not all(each.done() for each in asked):
            body = {"problem": "quick", "student": f"q{len(waits['open a problem'])}"}
            seconds, variant = timed(client.post, draw, json=body)
            waits["open a problem"].append(seconds)
            path = f"/variants/{variant.raise_for_status().json()['id']}/solution"
            seconds, solution = timed(client.get, path)
            solution.raise_for_status()
            waits["read its solution"].append(seconds)
            time.sleep(0.1)
    for what, seconds in waits.items():
        print(f"Others, to {what}: median {median(seconds):.2f} s, longest {max(seconds):.2f} s")
    for status in (200, 503):
        seconds = [
            s for s, reply in (each.result() for each in asked) if reply.status_code == status
        ]
        print(f"The crowd, {status}: {len(seconds)}, longest {max(seconds, default=0):.1f} s")
    print(f"Asking again: {timed(client.get, f'/variants/{slow[0]}/solution')[0]:.2f} s")


def main():
    with (
        TemporaryDirectory() as folder,
        Deployment(folder, web_processes=1, lint_seconds=8) as site,
    ):
        site.serve()
        measure(site)


if __name__ == "__main__":
    main()
