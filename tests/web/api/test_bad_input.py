"""No input gets a 500. The client refuses any status that the document does not list."""

import io
import json
from urllib.parse import quote

import pytest
from sqlalchemy.exc import OperationalError

from grader.course.assignments import overview
from tests.support.api import scene

ODD_VALUES = ["\x00", "\ud800", "x" * 3000, 10**30, "0001-01-01T00:00:00+23:00", None]
ODD_TEXTS = ["\x00", "é" * 300, "9" * 30]


def spoiled(body):
    """The body again for each value, however deep, replaced by each odd one."""
    if isinstance(body, dict):
        for key, value in body.items():
            if key != "source":
                yield from ({**body, key: odd} for odd in spoiled(value))
        yield {**body, "\x00": ""}
    elif isinstance(body, list):
        yield from ([odd] for odd in spoiled(body[0]))
    else:
        yield from ODD_VALUES


def test_odd_values_in_any_field_path_or_query_are_refused_or_stored(postgres_api):
    # PostgreSQL is the stricter of the two about text and numbers.
    api = postgres_api
    people, ids, requests = scene(api)
    statuses = set()
    for request in requests:
        method, path, operation = api.operations[request.operation]
        tries = []
        for parameter in operation["parameters"]:
            name, place = parameter["name"], parameter["in"]
            if place == "path":
                tries.append((path.format(**{**ids, name: "%00"}), request.body))
            elif place == "query" and name not in ("page", "per_page"):
                url = f"{path.format(**ids)}?{name}="
                tries += [(url + quote(text), request.body) for text in ODD_TEXTS]
        if isinstance(request.body, dict):
            fields = api.document["components"]["schemas"][_body_name(operation)]["properties"]
            body = {**request.body, "source": "["} if "source" in fields else request.body
            bodies = [*spoiled(body), *({**body, name: "\x00"} for name in fields)]
            tries += [(path.format(**ids), json.dumps(odd).encode()) for odd in bodies]
        statuses |= {api(people["instructor"], method, *one).status_code for one in tries}
    assert {404, 422} <= statuses and max(statuses) < 500


def _body_name(operation):
    schema = operation["requestBody"]["content"]["application/json"]["schema"]
    return schema["$ref"].rpartition("/")[2]


@pytest.mark.parametrize(
    ("body", "status"),
    [
        (b"", 400),
        (b"\xff\xfe{", 400),
        (b'{"answers": ' + b"[" * 100_000, 400),
        (b'{"answers": {"tip": ' + b"9" * 100_000 + b"}}", 400),
        (b'{"answers": {"tip": NaN}}', 400),
        (b"[]", 422),
        (b"null", 422),
        (b'{"answers": {"tip": true}}', 422),
        (b'\xef\xbb\xbf{"answers": {"tip": "' + b"1" * 400_000 + b'"}}', 202),
        (b'{"answers": {"tip": "' + b"1" * 1_000_000 + b'"}}', 413),
    ],
    ids=range(10),
)
def test_a_malformed_or_huge_submission_gets_the_fitting_status(api, body, status):
    student, variant = api.room.start()
    reply = api(student, "POST", f"/variants/{variant.id}/submissions", body)
    assert reply.status_code == status


def test_a_huge_body_that_states_no_length_gets_413_too(api):
    student, variant = api.room.start()
    reply = api(
        student,
        "POST",
        f"/variants/{variant.id}/submissions",
        input_stream=io.BytesIO(b'{"answers": {}}' + b" " * 1_100_000),
        headers={"Transfer-Encoding": "chunked"},
        environ_overrides={"wsgi.input_terminated": True},
    )
    assert reply.status_code == 413


@pytest.mark.parametrize(("size", "left"), [(3_000_000, 0), (64_000_001, 3_000_000)])
def test_a_refused_body_is_read_to_its_end_within_reason_so_the_connection_lives(api, size, left):
    body = io.BytesIO(b" " * 3_000_000)
    promised = {"wsgi.input_terminated": True, "CONTENT_LENGTH": str(size)}
    reply = api(None, "POST", "/sessions", input_stream=body, environ_overrides=promised)
    assert (reply.status_code, len(body.read())) == (413, left)


def test_an_unknown_path_or_method_gets_a_problem_document(api):
    assert api(None, "GET", "/nothing").status_code == 404
    wrong_method = api(None, "PUT", "/problems")
    assert wrong_method.status_code == 405 and "POST" in wrong_method.headers["Allow"]


def test_a_database_outage_is_a_503_that_shows_no_sql(api, monkeypatch):
    def down(*_):
        raise OperationalError("SELECT secret", None, OSError())

    monkeypatch.setattr(overview, "list_assignments", down)
    reply = api(api.room.instructor, "GET", "/assignments")
    assert (reply.status_code, "Retry-After" in reply.headers) == (503, True)
    assert "secret" not in reply.text
