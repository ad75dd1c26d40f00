"""One registration with an LMS."""

from dataclasses import dataclass

from grader.lms.protocol.addresses import Reach, host_of, is_loopback


@dataclass(frozen=True)
class Platform:
    """Caches are keyed on the whole value: schools share issuers, and even client ids."""

    issuer: str
    client_id: str
    auth_url: str
    token_url: str
    jwks_url: str
    token_audience: str | None = None
    """The `aud` of a token request, where that is not `token_url`."""
    private_network: bool = False
    """Whether the hosts of these URLs may be at private addresses."""

    @property
    def reach(self) -> Reach:
        on_loopback = is_loopback(self.token_url) or is_loopback(self.jwks_url)
        own_hosts = frozenset(map(host_of, (self.auth_url, self.token_url, self.jwks_url)))
        return Reach(on_loopback, private_hosts=own_hosts if self.private_network else frozenset())


def usual_token_audience(token_url: str) -> str | None:
    if token_url.startswith("https://auth.brightspace.com/"):
        return "https://api.brightspace.com/auth/token"
    return None
