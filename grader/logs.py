"""Logs on stderr, a line an event: JSON for machines, plain text at a terminal.

Callers pass facts as `extra`. They keep secrets out of what they log; `redact` is the second line
of defence, for what libraries and tracebacks let slip.
"""

import json
import logging
import re
import sys
from datetime import UTC, datetime

_STANDARD_FIELDS = {*vars(logging.makeLogRecord({})), "message", "asctime", "data"}
# At INFO these log every message, migration step or outgoing address.
_TALKATIVE = ("alembic", "celery", "gunicorn", "httpcore", "httpx", "kombu", "waitress")
_PASSWORD_IN_URL = r"(://[^/:@\s]*:)[^/\s]+(?=@)"
_SECRETS = [
    re.compile(pattern, re.IGNORECASE)
    for pattern in (
        _PASSWORD_IN_URL,
        r"(\bBearer )[\w.~+/=-]+",
        r"(/(?:link|join|lti/register|lti/figures)/)(?!<)[^\s/'\"]+",
        r"([?&][\w.-]+=)(?!\S*/grader\.sqlite3)[^&\s'\"]+",  # a query, but no folder's name
        r"(\[parameters: ).*",  # SQLAlchemy quotes a failed statement's values
        r"(\bDETAIL: +).*",  # and PostgreSQL the row
        r"()\beyJ[\w-]+\.[\w-]+\.[\w-]*",  # a signed token
    )
]
_CONTROL_CHARACTERS = re.compile(r"[\x00-\x1f\x7f-\x9f]")


def redact(text: str) -> str:
    for secret in _SECRETS:
        text = secret.sub(r"\1***", text)
    return text


def mask_passwords(text: str) -> str:
    return re.sub(_PASSWORD_IN_URL, r"\1***", text)


def _facts(record: logging.LogRecord) -> dict[str, object]:
    return {
        name: value if isinstance(value, int | float) else redact(str(value))
        for name, value in vars(record).items()
        if name not in _STANDARD_FIELDS and value is not None
    }


class JsonFormatter(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        entry = {
            "time": datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds"),
            "level": record.levelname.lower(),
            "logger": record.name,
            "pid": record.process,
            "message": redact(record.getMessage()),
            **_facts(record),
        }
        if record.exc_info:
            entry["traceback"] = redact(self.formatException(record.exc_info))
        return json.dumps(entry)


class TextFormatter(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        words = [self.formatTime(record, "%H:%M:%S"), record.levelname.lower()]
        words.append(redact(record.getMessage()))
        words += [f"{name}={value}" for name, value in _facts(record).items()]
        line = _CONTROL_CHARACTERS.sub(" ", " ".join(words))
        if record.exc_info:
            line += "\n" + redact(self.formatException(record.exc_info))
        return line


def configure_logs(level: str = "INFO", style: str = "auto") -> None:
    as_text = style == "text" or (style == "auto" and sys.stderr.isatty())
    handler = logging.StreamHandler(sys.stderr)
    handler.setFormatter(TextFormatter() if as_text else JsonFormatter())
    logging.basicConfig(level=level.upper(), handlers=[handler], force=True)
    logging.captureWarnings(True)
    for name in _TALKATIVE:
        logging.getLogger(name).setLevel(max(logging.WARNING, logging.root.level))
