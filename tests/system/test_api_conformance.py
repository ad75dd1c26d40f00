"""schemathesis sends each operation of the OpenAPI document valid and invalid requests.

Ids in paths are those of real rows, so that requests get past the look-up. For a long run:
CONFORMANCE_EXAMPLES=100 pytest tests/system/test_api_conformance.py
"""

import os
from contextlib import closing

import pytest
import schemathesis
from hypothesis import HealthCheck, Phase, given, settings
from hypothesis import strategies as st
from schemathesis import GenerationMode

from grader.settings import Settings
from grader.store.backup import restore
from grader.store.database import Database
from grader.web.app import create_app
from tests.support.homework import PROBLEM
from tests.support.releases import facts_of, unpack

EXAMPLES = int(os.environ.get("CONFORMANCE_EXAMPLES", 3))
CHECKS = (
    "not_a_server_error",
    "status_code_conformance",
    "content_type_conformance",
    "response_headers_conformance",
    "response_schema_conformance",
)


def real_ids(app, facts, headers):
    def get(path):
        return app.test_client().get(f"/api/v1/{path}", headers=headers).json

    variant = get(f"variants/{next(iter(facts['scores']))}")
    return {
        "assignment_id": variant["assignment_id"],
        "course_id": get(f"assignments/{variant['assignment_id']}")["course_id"],
        "person_id": variant["person_id"],
        "problem": PROBLEM,
        "problem_id": PROBLEM,
        "regrade_id": facts["regrade"],
        "submission_id": facts["failed"],
        "variant_id": variant["id"],
    }


@pytest.fixture
def site(tmp_path, postgres_url):
    """On PostgreSQL, which refuses text and numbers that SQLite takes."""
    stored = unpack(tmp_path / "stored")
    with closing(Database(postgres_url)) as database:

        def reset():
            restore(stored, database, tmp_path, replace=True)

        reset()
        app = create_app(Settings(data_dir=tmp_path, database_url=postgres_url, lint_seconds=0.2))
        with closing(app.extensions["service"]):
            yield app, reset


def exercise(operation, ids, headers, statuses):
    checks = schemathesis.checks.CHECKS.get_by_names(CHECKS)
    cases = st.one_of([operation.as_strategy(generation_mode=mode) for mode in GenerationMode])

    @settings(
        max_examples=EXAMPLES,
        derandomize=True,
        database=None,
        deadline=None,
        phases=[Phase.generate],
        suppress_health_check=list(HealthCheck),
    )
    @given(cases, st.integers(0, 3))
    def send(case, chance):
        if chance < 3:
            for part in (case.path_parameters, case.body):
                if isinstance(part, dict):
                    part.update({name: ids[name] for name in part.keys() & ids.keys()})
        statuses.append(case.call_and_validate(headers=headers, checks=checks).status_code)

    send()


def test_no_reply_is_a_server_error_or_departs_from_the_document(site, subtests):
    app, reset = site
    facts = facts_of()
    headers = {"Authorization": f"Bearer {facts['token']}"}
    ids = real_ids(app, facts, headers)
    schema = schemathesis.openapi.from_wsgi("/api/v1/openapi.json", app)
    schema.validate()
    operations = [result.ok() for result in schema.get_all_operations()]
    succeeded = 0
    for operation in operations:
        statuses = []
        wanted = ids | {"course_id": facts["lms_course"]} if "/lms" in operation.path else ids
        with subtests.test(operation.label):
            exercise(operation, wanted, headers, statuses)
        worked = any(status < 300 for status in statuses)
        succeeded += worked
        if worked and operation.method != "get":
            reset()
    assert succeeded > len(operations) / 3
