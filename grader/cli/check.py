"""`grader check`: marks typed answers against references, one JSON object a line."""

import json
from decimal import Decimal
from typing import Any

import click


@click.command()
@click.argument("cases", type=click.Path(allow_dash=True), metavar="CASES.jsonl")
def check(cases: str) -> None:
    """Mark the answers in a file of cases, or in standard input for -.

    Prints {"id", "verdict", "message"} for each case, in order. A line that is not a case gets a
    null verdict and an "error"; the rest are still marked, and the exit status is then 1.
    """
    from grader.notation.decoding import decode

    try:
        with click.open_file(cases, "rb") as file:
            text = decode(file.read())
    except OSError as error:
        raise click.ClickException(f"{cases}: {error.strerror}") from None
    faults = 0
    # Not splitlines, which would also cut at a line separator inside a JSON string.
    for number, line in enumerate(text.split("\n"), start=1):
        if not line.strip():
            continue
        result = _result(line)
        if "error" in result:
            faults += 1
            click.echo(f"{cases}:{number}: {result['error']}", err=True)
        click.echo(json.dumps(result, default=float))
    if faults:
        raise SystemExit(1)


def _result(line: str) -> dict[str, Any]:
    from grader.marking.key import FaultyKeyError
    from grader.marking.without_template import check as check_case

    try:
        # Decimals stay as they were written, since a verdict can turn on their last digit.
        case = json.loads(line.strip(), parse_float=Decimal, parse_constant=str, strict=False)
    except json.JSONDecodeError as error:
        return _fault(None, f"This is not JSON: {error.msg} at column {error.colno}.")
    except (ArithmeticError, RecursionError, ValueError):
        return _fault(None, "This line is nested too deeply, or has too long a number.")
    if not isinstance(case, dict):
        return _fault(None, "Each line must be one JSON object.")
    if missing := [field for field in ("reference", "answer") if field not in case]:
        return _fault(case.get("id"), f"The case has no {' and no '.join(missing)}.")
    try:
        mark = check_case(**case)
    except FaultyKeyError as error:
        return _fault(case.get("id"), str(error))
    return {"id": case.get("id"), "verdict": mark.verdict, "message": mark.message}


def _fault(case_id: object, message: str) -> dict[str, Any]:
    return {"id": case_id, "verdict": None, "message": message, "error": message}
