"""What an operator can set, read from `GRADER_*` environment variables."""

import os
import secrets
import tempfile
from pathlib import Path
from urllib.parse import urlsplit

import platformdirs
from pydantic import Field, SecretStr, field_validator
from pydantic_settings import BaseSettings, SettingsConfigDict

DEFAULT_PUBLIC_URL = "http://127.0.0.1:8000"


class Settings(BaseSettings):
    model_config = SettingsConfigDict(
        env_prefix="GRADER_", env_ignore_empty=True, frozen=True, hide_input_in_errors=True
    )

    data_dir: Path = Field(
        default_factory=lambda: platformdirs.user_data_path("beam-grader", appauthor=False)
    )
    """Holds the SQLite file and generated secrets."""
    database_url: str | None = Field(default=None, repr=False)
    public_url: str | None = None
    """What links and the LMS use. `grader serve` fills in the address that it listens on."""
    broker_url: str | None = Field(default=None, repr=False)
    secret_key: SecretStr | None = None
    """Generated in `data_dir` when unset. Web servers that share no folder must share this."""
    lint_seconds: float = Field(default=20, gt=0)
    """How long publishing draws seeds for. The check is killed at twice this plus ten seconds."""
    preview_seconds: float = Field(default=20, gt=0)
    """When an author's preview is killed."""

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
        if url is not None and not url.startswith(("postgres", "sqlite")):
            raise ValueError("the address must begin with postgresql:// or sqlite:///")
        return url

    @property
    def base_url(self) -> str:
        """The start of every absolute link, without a final slash."""
        return self.public_url or DEFAULT_PUBLIC_URL

    def database_address(self) -> str:
        if self.database_url:
            return self.database_url
        return f"sqlite:///{self._made_data_dir() / 'grader.sqlite3'}"

    def signing_key(self) -> str:
        """The secret for cookies and forms, the same in processes that start together."""
        if self.secret_key is not None:
            return self.secret_key.get_secret_value()
        path = self._made_data_dir() / "secret-key"
        if not path.exists():
            _create_once(path, secrets.token_urlsafe(48))
        return path.read_text(encoding="ascii").strip()

    def _made_data_dir(self) -> Path:
        folder = self.data_dir.expanduser().resolve()
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        return folder


def _create_once(path: Path, text: str) -> None:
    # A link appears whole or not at all, and fails if another process got there first.
    handle, draft = tempfile.mkstemp(dir=path.parent)
    try:
        with os.fdopen(handle, "w", encoding="ascii") as file:
            file.write(text)
        os.link(draft, path)
    except FileExistsError:
        pass
    finally:
        Path(draft).unlink()
