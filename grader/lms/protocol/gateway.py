"""The HTTP client through which every request to an LMS leaves."""

import json
import ssl
import sys
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cache
from importlib.metadata import version
from types import TracebackType
from typing import Any, Self

import httpx

from grader.lms.protocol.addresses import Reach, Resolver, approved_addresses, is_loopback, resolve
from grader.lms.protocol.errors import ServiceError, Trouble

if sys.platform == "darwin":
    # There the usual pair also asks the system's settings, which crashes a forked process.
    from urllib.request import getproxies_environment as getproxies
    from urllib.request import proxy_bypass_environment as proxy_bypass
else:
    from urllib.request import getproxies, proxy_bypass

LARGEST_REPLY = 20 * 2**20
_TIMEOUT = httpx.Timeout(15, connect=4)
_LONGEST_DOWNLOAD = 20
_ADDRESSES_TRIED = 3


@dataclass(frozen=True)
class LmsReply:
    status: int
    headers: httpx.Headers
    body: bytes

    @property
    def ok(self) -> bool:
        return 200 <= self.status < 300

    def json(self) -> Any:
        """The body as JSON, or None. The label is ignored: Moodle's token is `text/html`."""
        try:
            return json.loads(self.body)
        except (ValueError, RecursionError):
            return None


@cache
def _trust() -> ssl.SSLContext:
    return httpx.create_ssl_context()


@cache
def _user_agent() -> str:
    return f"beam-grader/{version('beam-grader')} (LTI 1.3 tool)"


def _connect(proxy: str | None) -> httpx.BaseTransport:
    return httpx.HTTPTransport(verify=_trust(), proxy=proxy)


class Gateway:
    """Checks each address, then connects to the very address it checked. Follows no redirect."""

    def __init__(
        self,
        reach: Reach,
        *,
        before_request: Callable[[], None] = lambda: None,
        resolver: Resolver = resolve,
        connect: Callable[[str | None], httpx.BaseTransport] = _connect,
    ) -> None:
        self._reach = reach
        self._before_request = before_request
        self._resolver = resolver
        self._connect = connect
        # A pool for each name, since a connection's certificate was checked for one name only.
        self._pools: dict[str, httpx.BaseTransport] = {}

    def __enter__(self) -> Self:
        return self

    def __exit__(
        self,
        kind: type[BaseException] | None,
        error: BaseException | None,
        trace: TracebackType | None,
    ) -> None:
        for pool in self._pools.values():
            pool.close()

    def request(
        self, method: str, url: str, headers: Mapping[str, str], body: bytes | None = None
    ) -> LmsReply:
        addresses = approved_addresses(url, self._reach, self._resolver)
        named = httpx.URL(url)
        name = named.raw_host.decode("ascii")
        proxy = _proxy_for(url)
        if name not in self._pools:
            self._pools[name] = self._connect(proxy)
        headers = {
            **headers,
            "Host": named.netloc.decode("ascii"),
            "User-Agent": _user_agent(),
            "Accept-Encoding": "identity",
        }
        extensions: dict[str, object] = {"timeout": _TIMEOUT.as_dict()}
        if proxy:
            targets = [named]
        else:
            targets = [named.copy_with(host=address) for address in addresses[:_ADDRESSES_TRIED]]
            extensions["sni_hostname"] = name
        for target in targets:
            self._before_request()
            request = httpx.Request(
                method, target, headers=headers, content=body, extensions=extensions
            )
            try:
                return _read(self._pools[name].handle_request(request), name)
            except (httpx.ConnectError, httpx.ConnectTimeout) as error:
                problem = _why_not_connected(error)
            except httpx.TimeoutException:
                problem = "did not answer in time"
                break
            except httpx.HTTPError:
                problem = "broke off its reply"
                break
        raise ServiceError(Trouble.OUTAGE, f"{name} {problem}.")


def _proxy_for(url: str) -> str | None:
    if is_loopback(url) or proxy_bypass(httpx.URL(url).host):
        return None
    return getproxies().get("https")


def _why_not_connected(error: Exception) -> str:
    if "CERTIFICATE_VERIFY_FAILED" in str(error):
        return "has a certificate that this server does not trust"
    return "could not be reached"


def _read(response: httpx.Response, name: str) -> LmsReply:
    deadline = time.monotonic() + _LONGEST_DOWNLOAD
    body = bytearray()
    try:
        for chunk in response.iter_bytes():
            body += chunk
            if len(body) > LARGEST_REPLY:
                raise ServiceError(Trouble.REFUSED, f"{name} sent a reply of over 20 MB.")
            if time.monotonic() > deadline:
                raise ServiceError(Trouble.OUTAGE, f"{name} did not answer in time.")
    finally:
        response.close()
    return LmsReply(response.status_code, response.headers, bytes(body))
