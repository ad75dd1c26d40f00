"""The counts behind the rate limits: in each process, and in Redis too where the site has it."""

import logging
import math
import threading
import time
from collections.abc import Callable
from functools import cached_property
from time import monotonic

from limits import RateLimitItem
from limits.storage import MemoryStorage, RedisStorage
from limits.strategies import FixedWindowRateLimiter

_log = logging.getLogger(__name__)

_TIMEOUT_SECONDS = 0.25
_REST_SECONDS = 5
# Redis gives a key's remaining life to the nearest second.
_REDIS_ROUNDING = 0.5


class Counts:
    """Each method returns the seconds to wait, which are 0 within the limit.

    A process counts for itself as well, so the limits still hold while Redis is away.
    """

    def __init__(self, redis_url: str | None) -> None:
        self._redis_url = redis_url
        self._away_until: float | None = None
        self._probing = threading.Lock()

    def spend(self, item: RateLimitItem, key: str) -> int:
        return self._wait(item, key, FixedWindowRateLimiter.hit)

    def check(self, item: RateLimitItem, key: str) -> int:
        return self._wait(item, key, FixedWindowRateLimiter.test)

    def clear(self) -> None:
        """Forgets this process's counts."""
        self._own.storage.reset()

    def _wait(self, item: RateLimitItem, key: str, allows: Callable[..., bool]) -> int:
        def left(limiter: FixedWindowRateLimiter, slack: float) -> int:
            if allows(limiter, item, key):
                return 0
            ends = limiter.get_window_stats(item, key).reset_time
            return max(1, math.ceil(ends + slack - time.time()))

        own = left(self._own, 0)
        if not self._may_ask_redis():
            return own
        try:
            shared = left(self._shared, _REDIS_ROUNDING)
        except Exception as error:
            # Whatever is wrong with Redis, it is no reason to refuse a request.
            if self._away_until is None:
                _log.warning("Rate limits are not shared for now: %s", type(error).__name__)
            self._away_until = monotonic() + _REST_SECONDS
            return own
        self._away_until = None
        return max(own, shared)

    def _may_ask_redis(self) -> bool:
        """After a failure, one request in a while tries again, and the others do not wait."""
        if self._redis_url is None:
            return False
        with self._probing:
            if self._away_until is None:
                return True
            if monotonic() < self._away_until:
                return False
            self._away_until = monotonic() + _REST_SECONDS
            return True

    # Made on first use, after any fork: one starts a thread and the other opens connections.
    @cached_property
    def _own(self) -> FixedWindowRateLimiter:
        return FixedWindowRateLimiter(MemoryStorage())

    @cached_property
    def _shared(self) -> FixedWindowRateLimiter:
        storage = RedisStorage(
            self._redis_url or "",
            key_prefix="grader.limits",
            socket_timeout=_TIMEOUT_SECONDS,
            socket_connect_timeout=_TIMEOUT_SECONDS,
        )
        return FixedWindowRateLimiter(storage)
