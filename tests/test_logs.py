import json
import logging
import sys

import pytest

from grader.logs import JsonFormatter, TextFormatter, redact


def record(message, exc_info=None, **facts):
    return logging.makeLogRecord(
        {"name": "test", "levelname": "INFO", "msg": message, "exc_info": exc_info, **facts}
    )


@pytest.mark.parametrize(
    "text",
    [
        "cannot reach postgresql://grader:SECRET@db.example.edu/grader",
        "cannot reach postgresql://grader:p@SECRET@db.example.edu/grader",
        "cannot reach redis://:SECRET@redis:6379/0",
        "postgresql://db.example.edu/grader?sslmode=require&password=SECRET",
        "Authorization: Bearer SECRET",
        "Error handling request GET /link/SECRET",
        "Error handling request GET /framed/join/SECRET",
        "GET /lti/login?iss=x&login_hint=SECRET",
        "[SQL: INSERT INTO people]\n[parameters: ('SECRET',)]",
        "duplicate key\nDETAIL:  Key (digest)=(SECRET) already exists.",
        "bad token eyJhbGciOi.eyJSECRET.c2ln",
    ],
)
@pytest.mark.parametrize("formatter", [JsonFormatter(), TextFormatter()])
def test_a_secret_is_hidden_in_the_message_the_facts_and_the_traceback(formatter, text):
    try:
        raise ValueError(text)
    except ValueError as error:
        line = formatter.format(record(text, sys.exc_info(), error=error))
    assert "SECRET" not in line
    assert line.count("***") >= 3


@pytest.mark.parametrize(
    "text", ["/link/<token>", "https://lms.example.edu:8443/scores", "mail ta@example.edu"]
)
def test_what_is_no_secret_is_kept(text):
    assert redact(text) == text


def test_an_event_is_one_json_line_with_its_facts():
    line = JsonFormatter().format(record("two\nlines", status=202, job="grade"))
    event = json.loads(line)
    assert "\n" not in line
    assert event.items() >= {"message": "two\nlines", "status": 202, "job": "grade"}.items()
    assert event["level"] == "info"


def test_text_cannot_forge_a_line_or_drive_the_terminal():
    line = TextFormatter().format(record("a\nb", route="\x1b[2J"))
    assert line.endswith("info a b route= [2J")
