"""The guard on addresses that this server fetches. Launches and registrations name their own."""

import socket
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from ipaddress import IPv4Address, IPv6Address, ip_address, ip_network

import httpx

from grader.lms.protocol.errors import AddressRefused, ServiceError, Trouble

Resolver = Callable[[str], Sequence[str]]

_LONGEST_URL = 2000
_NAT64 = ip_network("64:ff9b::/96")
_CAMPUS_NETWORKS = [
    ip_network(network)
    for network in ("10.0.0.0/8", "172.16.0.0/12", "192.168.0.0/16", "100.64.0.0/10", "fc00::/7")
]
# Cloud hosts keep credentials at these, inside ranges that a campus may otherwise use.
_METADATA = {ip_address(host) for host in ("100.100.100.200", "fd00:ec2::254", "168.63.129.16")}


@dataclass(frozen=True)
class Reach:
    """The addresses that may be fetched besides the public internet."""

    loopback: bool = False
    private_network: bool = False
    private_hosts: frozenset[str] = frozenset()
    """Hosts that may be on a private network, when others may not."""


def resolve(host: str) -> list[str]:
    found = socket.getaddrinfo(host, None, type=socket.SOCK_STREAM)
    return list(dict.fromkeys(str(entry[4][0]) for entry in found))


def is_loopback(url: str) -> bool:
    """Whether the URL says so by itself. A name that merely resolves there does not count."""
    host = httpx.URL(url).host
    try:
        return ip_address(host).is_loopback
    except ValueError:
        return host == "localhost" or host.endswith(".localhost")


def host_of(url: str) -> str:
    return httpx.URL(url).raw_host.decode("ascii")


def origin(url: str) -> str:
    """The URL's origin, spelled as browsers spell it."""
    parsed = httpx.URL(url)
    return f"{parsed.scheme}://{parsed.netloc.decode('ascii')}"


def check_form(url: str) -> None:
    """Refuse what is not an https URL, or an http one on loopback."""
    shown = url[:200]
    try:
        parsed = httpx.URL(url)
        host = parsed.host
    except (httpx.InvalidURL, ValueError):
        raise AddressRefused(f"{shown!r} is not a web address.") from None
    # The host goes into a Content-Security-Policy, where a semicolon would start a directive.
    plain_host = all(letter.isalnum() or letter in ".-_:" for letter in host)
    if parsed.scheme not in ("http", "https") or not host or not plain_host:
        raise AddressRefused(f"{shown!r} is not a web address: it should start with https://.")
    if len(url) > _LONGEST_URL or not 0 < (parsed.port or 443) < 2**16:
        raise AddressRefused(f"{shown!r} is too long, or its port is out of range.")
    if parsed.userinfo:
        raise AddressRefused(f"The address for {host} holds a user name or a password.")
    if parsed.scheme == "http" and not is_loopback(url):
        raise AddressRefused(f"{shown} must use https: plain http is for loopback only.")


def approved_addresses(url: str, reach: Reach, resolver: Resolver) -> list[str]:
    """The IP addresses of the URL's host, if every one of them may be fetched."""
    check_form(url)
    host = host_of(url)
    addresses = _addresses_of(host, resolver)
    for address in addresses:
        _check_address(host, _unwrapped(ip_address(address)), reach)
    return addresses


def _addresses_of(host: str, resolver: Resolver) -> list[str]:
    if host == "localhost" or host.endswith(".localhost"):
        # Browsers send these names to loopback without asking DNS, and so must we to agree.
        return ["127.0.0.1", "::1"]
    try:
        return [str(ip_address(host))]
    except ValueError:
        pass
    try:
        addresses = list(resolver(host))
    except (OSError, UnicodeError):
        addresses = []
    if not addresses:
        raise ServiceError(Trouble.OUTAGE, f"The name {host} could not be looked up.")
    return addresses


def _unwrapped(address: IPv4Address | IPv6Address) -> IPv4Address | IPv6Address:
    if isinstance(address, IPv4Address):
        return address
    if address in _NAT64:
        return IPv4Address(address.packed[-4:])
    return address.ipv4_mapped or address.sixtofour or address


def _check_address(host: str, address: IPv4Address | IPv6Address, reach: Reach) -> None:
    if address.is_loopback:
        allowed, kind = reach.loopback, "this server's own address"
    elif address in _METADATA:
        allowed, kind = False, "a reserved address"
    elif any(address in network for network in _CAMPUS_NETWORKS):
        allowed = reach.private_network or host in reach.private_hosts
        kind = "on a private network"
    else:
        site_local = isinstance(address, IPv6Address) and address.is_site_local
        special = address.is_multicast or address.is_reserved or site_local
        allowed, kind = address.is_global and not special, "a reserved address"
    if not allowed:
        raise AddressRefused(f"{host} is {kind}, so it was not contacted.")
