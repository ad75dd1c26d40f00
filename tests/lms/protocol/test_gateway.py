"""Real TLS to a server of our own on loopback, under a name that a stand-in resolver knows."""

from contextlib import closing

import pytest
from werkzeug.serving import make_ssl_devcert
from werkzeug.wrappers import Request, Response

from grader.lms.protocol import gateway as gateway_module
from grader.lms.protocol.addresses import Reach
from grader.lms.protocol.errors import ServiceError
from grader.lms.protocol.gateway import Gateway
from tests.support.lms.serving import Served


@pytest.fixture
def port(tmp_path, monkeypatch):
    certificate, key = make_ssl_devcert(str(tmp_path / "lms"), host="lms.example.edu")
    monkeypatch.setenv("SSL_CERT_FILE", certificate)
    monkeypatch.setattr(gateway_module, "getproxies", dict)
    gateway_module._trust.cache_clear()
    echo_host = Request.application(lambda request: Response(request.host))
    with closing(Served(echo_host, tls=(certificate, key))) as server:
        yield server.port
    gateway_module._trust.cache_clear()


def test_the_certificate_is_checked_against_the_name_and_not_the_pinned_address(port):
    with Gateway(Reach(loopback=True), resolver=lambda _: ["127.0.0.1"]) as gateway:
        reply = gateway.request("GET", f"https://lms.example.edu:{port}/", {})
        assert reply.body.decode() == f"lms.example.edu:{port}"
        with pytest.raises(ServiceError, match="does not trust"):
            gateway.request("GET", f"https://other.example.edu:{port}/", {})
