import json

import pytest
from click.testing import CliRunner

from grader.cli import main

RIGHT = '{"id": "a", "reference": "85 um", "answer": "85 µm"}'
WRONG = '{"id": 2, "reference": "P*L", "symbols": {"P": "N", "L": "m"}, "answer": "2PL"}'


def run(tmp_path, data):
    path = tmp_path / "cases.jsonl"
    path.write_bytes(data)
    result = CliRunner().invoke(main, ["check", str(path)])
    return result, [json.loads(line) for line in result.stdout.splitlines()]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_prints_a_line_for_each_case_in_order(tmp_path, encoding):
    result, lines = run(tmp_path, f"{RIGHT}\r\n\r\n{WRONG}".encode(encoding))
    assert result.exit_code == 0
    assert lines == [
        {"id": "a", "verdict": "correct", "message": ""},
        {"id": 2, "verdict": "incorrect", "message": "Read as 2*P*L."},
    ]


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("{oops", "not JSON"),
        ("[1]", "one JSON object"),
        ("[" * 100_000, "nested too deeply"),
        ('{"answer": "1"}', "has no reference"),
        ('{"reference": "1 parsec", "answer": "1"}', "not a known unit"),
        ('{"reference": "1", "answer": ["1"]}', "answer must be text"),
    ],
    ids=lambda value: value[:20],
)
def test_a_bad_line_does_not_stop_the_rest(tmp_path, line, message):
    result, lines = run(tmp_path, f"{RIGHT}\n{line}\n{WRONG}\n".encode())
    assert result.exit_code == 1
    assert [each["verdict"] for each in lines] == ["correct", None, "incorrect"]
    assert message in lines[1]["error"]
    assert "cases.jsonl:2: " in result.stderr


def test_json_numbers_keep_their_digits_and_a_line_separator_stays_in_its_string():
    case = '{"id": 1.5, "reference": 10, "answer": 10.10000000000000001, "note": "a\u2028b"}'
    result = CliRunner().invoke(main, ["check", "-"], input=case.encode())
    assert json.loads(result.stdout) == {
        "id": 1.5,
        "verdict": "incorrect",
        "message": "Read as 10.1.",
    }


def test_a_missing_file_is_a_fault_in_the_input(tmp_path):
    result = CliRunner().invoke(main, ["check", str(tmp_path / "none.jsonl")])
    assert result.exit_code == 1
    assert "none.jsonl: No such file" in result.stderr
