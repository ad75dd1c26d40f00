"""The certificate check on a broker's URL. Celery makes none unless asked."""

from urllib.parse import parse_qsl, urlsplit

ADVICE = (
    "Add ?ssl_cert_reqs=required&ssl_check_hostname=true to GRADER_BROKER_URL, "
    "and &ssl_ca_certs=FILE for a private authority."
)
# Kombu knows these spellings alone, and takes any other for "none".
_CHECKING = ("required", "CERT_REQUIRED", "optional", "CERT_OPTIONAL")
_DECLINING = ("none", "CERT_NONE")


def asks_no_check(url: str) -> bool:
    return url.startswith("rediss:") and _demand(url) not in _CHECKING


def overlooks_check(url: str) -> bool:
    """As `asks_no_check`, unless the operator has said so on purpose."""
    return asks_no_check(url) and _demand(url) not in _DECLINING


def _demand(url: str) -> str | None:
    return dict(parse_qsl(urlsplit(url).query)).get("ssl_cert_reqs")
