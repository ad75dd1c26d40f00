"""Password hashing."""

import threading
from functools import cache

from argon2 import PasswordHasher
from argon2.exceptions import VerificationError

from grader.course.service.errors import Invalid

SHORTEST_PASSWORD = 8
LONGEST_PASSWORD = 1000

# Argon2id at 19 MiB, one at a time, so that a class signing in together fits in memory.
_HASHER = PasswordHasher(time_cost=2, memory_cost=19 * 1024, parallelism=1)
_TURNS = threading.Lock()


def hash_password(password: str) -> str:
    if not SHORTEST_PASSWORD <= len(password) <= LONGEST_PASSWORD:
        raise Invalid(
            f"A password needs from {SHORTEST_PASSWORD} to {LONGEST_PASSWORD} characters.",
            field="password",
        )
    with _TURNS:
        return _HASHER.hash(_encoded(password))


def password_matches(stored_hash: str | None, password: str) -> bool:
    """Takes as long with no stored hash, so that timing does not tell who has an account."""
    try:
        with _TURNS:
            _HASHER.verify(stored_hash or _decoy_hash(), _encoded(password))
    except VerificationError:
        return False
    return stored_hash is not None


@cache
def _decoy_hash() -> str:
    return _HASHER.hash("decoy")


def _encoded(password: str) -> bytes:
    return password.encode("utf-8", "surrogatepass")
