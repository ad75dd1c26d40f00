"""The operator's settings, read from `GRADER_*` environment variables."""

from pathlib import Path
from typing import Literal
from urllib.parse import urlsplit

import platformdirs
from pydantic import Field, SecretStr, field_validator
from pydantic_settings import BaseSettings, SettingsConfigDict

from grader.data_folder import address_of, database_file

DEFAULT_PUBLIC_URL = "http://127.0.0.1:8000"


def _is_address(url: str, schemes: tuple[str, ...]) -> bool:
    try:
        # Raises for a port that is no number, in words that may quote part of a password.
        _ = urlsplit(url).port
    except ValueError:
        return False
    return url.startswith(schemes) and "://" in url


class Settings(BaseSettings):
    model_config = SettingsConfigDict(
        env_prefix="GRADER_", env_ignore_empty=True, frozen=True, hide_input_in_errors=True
    )

    data_dir: Path = Field(
        default_factory=lambda: platformdirs.user_data_path("beam-grader", appauthor=False)
    )
    """Holds the SQLite file, and in it the generated secrets."""
    database_url: str | None = Field(default=None, repr=False)
    public_url: str | None = None
    """What links and the LMS use. `grader serve` fills in the address that it listens on."""
    broker_url: str | None = Field(default=None, repr=False)
    secret_key: SecretStr | None = None
    """Signs cookies and forms. When unset, one is generated and kept in the database."""
    lint_seconds: float = Field(default=8, gt=0)
    """How long publishing draws seeds for. The check is killed at twice this plus ten seconds."""
    preview_seconds: float = Field(default=20, gt=0)
    """When an author's preview is killed."""
    sweep_seconds: float = Field(default=2, gt=0)
    job_grace_seconds: float = Field(default=5, ge=0)
    """How long a new job is left to its wake-up message before a sweep may claim it."""
    job_lease_seconds: float = Field(default=20, gt=0)
    """How long a claimed job is left to its worker before another may claim it."""
    job_tries: int = Field(default=5, ge=2)
    trusted_proxies: int = Field(default=0, ge=0)
    metrics_token: SecretStr | None = None
    log_level: str = "INFO"
    log_format: Literal["auto", "json", "text"] = "auto"
    web_processes: int | None = Field(default=None, ge=1)

    @field_validator("public_url")
    @classmethod
    def _check_public_url(cls, url: str | None) -> str | None:
        if url is None:
            return None
        parts = urlsplit(url)
        if parts.scheme not in ("http", "https") or not parts.hostname:
            raise ValueError("write a whole address, such as https://grader.example.edu")
        return url.rstrip("/")

    @field_validator("database_url")
    @classmethod
    def _check_database_url(cls, url: str | None) -> str | None:
        if url is not None and not _is_address(url, ("postgres", "sqlite")):
            raise ValueError("write postgresql://USER:PASSWORD@HOST:PORT/NAME, or sqlite:///FILE")
        return url

    @field_validator("broker_url")
    @classmethod
    def _check_broker_url(cls, url: str | None) -> str | None:
        if url is not None and not _is_address(url, ("redis",)):
            raise ValueError("write redis://HOST:PORT/0, or redis://:PASSWORD@HOST:PORT/0")
        return url

    @field_validator("log_level")
    @classmethod
    def _check_log_level(cls, level: str) -> str:
        if level.upper() not in ("DEBUG", "INFO", "WARNING", "ERROR"):
            raise ValueError("write DEBUG, INFO, WARNING or ERROR")
        return level.upper()

    @property
    def base_url(self) -> str:
        """The start of every absolute link, without a final slash."""
        return self.public_url or DEFAULT_PUBLIC_URL

    @property
    def data_folder(self) -> Path:
        return self.data_dir.expanduser().resolve()

    def database_address(self) -> str:
        return self.database_url or address_of(database_file(self.data_folder))
