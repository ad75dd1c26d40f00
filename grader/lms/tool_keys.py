"""Our own signing keys: made on first use, kept in the database, and rotated without a gap."""

from datetime import datetime, timedelta
from functools import lru_cache
from itertools import zip_longest
from typing import Any

from joserfc.jwk import RSAKey
from sqlalchemy import delete, select

from grader.course.service.service import Service
from grader.store.lms_tables import LtiKey

NOTICE = timedelta(days=1)
"""How long a new key is published before it signs, for LMSs that cache our key set."""
_FAREWELL = timedelta(days=7)


def signing_key(service: Service) -> RSAKey:
    now = service.clock()
    keys = _stored(service)
    begun = [key for key in keys if key.signs_from <= now]
    return _imported((begun or keys[:1])[-1].private_pem)


def key_set(service: Service) -> dict[str, Any]:
    keys = _published(_stored(service), service.clock())
    return {"keys": [_imported(key.private_pem).as_dict(private=False) for key in reversed(keys)]}


def rotate(service: Service, *, at_once: bool = False) -> datetime:
    """Adds a key and says when it starts to sign. `at_once` withdraws all others, after a leak."""
    held = _stored(service)
    now = service.clock()
    new = _new_key(now if at_once else now + NOTICE)
    kept = [] if at_once else [key.kid for key in _published(held, now)]
    with service.write() as tx:
        tx.session.execute(delete(LtiKey).where(LtiKey.kid.not_in(kept)))
        tx.session.add(new)
    return new.signs_from


def _published(keys: list[LtiKey], now: datetime) -> list[LtiKey]:
    return [
        key
        for key, successor in zip_longest(keys, keys[1:])
        if successor is None or now < successor.signs_from + _FAREWELL
    ]


def _stored(service: Service) -> list[LtiKey]:
    """Oldest first. Two processes may each make a first key; both are then published."""
    query = select(LtiKey).order_by(LtiKey.signs_from, LtiKey.kid)
    with service.read() as tx:
        if keys := list(tx.session.scalars(query)):
            return keys
    first = _new_key(service.clock())
    with service.write() as tx:
        if tx.session.scalar(query) is None:
            tx.session.add(first)
        return list(tx.session.scalars(query))


def _new_key(signs_from: datetime) -> LtiKey:
    key = RSAKey.generate_key(2048)
    pem = key.as_pem(private=True).decode("ascii")
    return LtiKey(kid=key.thumbprint(), private_pem=pem, signs_from=signs_from)


@lru_cache(maxsize=8)
def _imported(pem: str) -> RSAKey:
    key = RSAKey.import_key(pem, {"alg": "RS256", "use": "sig"})
    key.ensure_kid()
    return key
