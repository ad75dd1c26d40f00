"""No test here opens a connection: the resolver and the transport are both stand-ins."""

import httpx
import pytest

from grader.lms.protocol import gateway as gateway_module
from grader.lms.protocol.addresses import Reach, check_form, origin
from grader.lms.protocol.errors import AddressRefused, ServiceError, Trouble
from grader.lms.protocol.gateway import Gateway
from grader.lms.protocol.platform import Platform

PUBLIC = "93.184.216.34"
ANYWHERE = Reach(loopback=True, private_network=True)


class Network:
    def __init__(self, *answers, reply=None):
        self.answers = list(answers)
        self.sent = []
        self.proxies = []
        self.reply = reply or (lambda request: httpx.Response(200, json={}))

    def get(self, url, reach=None):
        with Gateway(reach or Reach(), resolver=self._resolve, connect=self._connect) as gateway:
            return gateway.request("GET", url, {})

    def _resolve(self, host):
        return self.answers.pop(0)

    def _connect(self, proxy):
        self.proxies.append(proxy)
        return httpx.MockTransport(self._handle)

    def _handle(self, request):
        self.sent.append(request)
        return self.reply(request)


@pytest.fixture(autouse=True)
def no_proxy(monkeypatch):
    monkeypatch.setattr(gateway_module, "getproxies", dict)
    monkeypatch.setattr(gateway_module, "proxy_bypass", lambda host: False)


@pytest.mark.parametrize(
    "url",
    [
        "",
        "lms.example.edu/jwks",
        "ftp://lms.example.edu/",
        "file:///etc/hosts",
        "javascript:alert(1)",
        "http://lms.example.edu/",
        "http://localhost.example.edu/",
        "http://127.0.0.1.example.edu/",
        "https://user:word@lms.example.edu/",
        "https://lms.example.edu:99999/",
        "https://lms.example.edu;script-src/",
        "https://lms.example.edu/\r\nHost: other",
        "https://[::1/",
        "https://xn--/",
        "https://lms.example.edu/" + "a" * 2000,
    ],
)
def test_only_https_or_loopback_http_is_an_address(url):
    with pytest.raises(AddressRefused):
        check_form(url)


@pytest.mark.parametrize(
    ("url", "expected"),
    [
        ("http://localhost:8080/a", "http://localhost:8080"),
        ("http://[::1]:81/a", "http://[::1]:81"),
        ("https://LMS.example.edu:443/a?b", "https://lms.example.edu"),
    ],
)
def test_origins_are_spelled_as_browsers_do(url, expected):
    check_form(url)
    assert origin(url) == expected


@pytest.mark.parametrize(
    "address",
    ["127.0.0.1", "127.8.9.1", "::1", "::ffff:127.0.0.1", "10.0.0.5", "172.16.3.4", "192.168.1.1",
     "100.64.0.1", "fd12::1", "::ffff:10.0.0.5", "64:ff9b::a00:5", "2002:a00:5::"],
)  # fmt: skip
def test_inner_addresses_are_refused_unless_the_operator_allows_them(address):
    network = Network([address], [address])
    with pytest.raises(AddressRefused):
        network.get("https://lms.example.edu/")
    assert network.sent == []
    assert network.get("https://lms.example.edu/", ANYWHERE).ok


@pytest.mark.parametrize(
    "address",
    ["169.254.169.254", "::ffff:169.254.169.254", "fe80::1", "0.0.0.0", "::", "224.0.0.1",
     "255.255.255.255", "100.100.100.200", "fd00:ec2::254", "168.63.129.16", "fec0::1", "::7f00:1"],
)  # fmt: skip
def test_reserved_addresses_are_never_allowed(address):
    network = Network([address])
    with pytest.raises(AddressRefused):
        network.get("https://lms.example.edu/", ANYWHERE)
    assert network.sent == []


@pytest.mark.parametrize("host", ["localhost", "a.localhost", "127.0.0.1", "[::1]", "10.1.1.1"])
def test_an_inner_address_written_out_is_refused(host):
    network = Network()
    with pytest.raises(AddressRefused):
        network.get(f"https://{host}/")
    assert network.sent == []


def test_one_inner_address_among_public_ones_refuses_the_name():
    with pytest.raises(AddressRefused):
        Network([PUBLIC, "10.0.0.5"]).get("https://lms.example.edu/")


def test_the_checked_address_is_the_one_connected_to():
    network = Network([PUBLIC], ["127.0.0.1"])
    network.get("https://lms.example.edu:8443/Keys?a=%2F")
    (request,) = network.sent
    assert str(request.url) == f"https://{PUBLIC}:8443/Keys?a=%2F"
    assert request.headers["Host"] == "lms.example.edu:8443"
    assert request.extensions["sni_hostname"] == "lms.example.edu"


def test_the_next_address_is_tried_when_one_does_not_answer():
    def reply(request):
        if request.url.host != PUBLIC:
            raise httpx.ConnectError("no route")
        return httpx.Response(200)

    assert Network(["2606:2800:220::1", PUBLIC], reply=reply).get("https://lms.example.edu/").ok


def test_a_redirect_is_not_followed():
    network = Network([PUBLIC], reply=lambda _: httpx.Response(302, headers={"Location": "/next"}))
    assert network.get("https://lms.example.edu/").status == 302
    assert len(network.sent) == 1


def test_an_endless_reply_is_cut_off():
    network = Network([PUBLIC], reply=lambda _: httpx.Response(200, content=iter(_megabyte, None)))
    with pytest.raises(ServiceError, match="over 20 MB"):
        network.get("https://lms.example.edu/")


def _megabyte():
    return b"x" * 2**20


def test_a_timeout_or_an_unknown_name_is_an_outage():
    def time_out(request):
        raise httpx.ReadTimeout("slow")

    for network in (Network([PUBLIC], reply=time_out), Network([])):
        with pytest.raises(ServiceError) as caught:
            network.get("https://lms.example.edu/")
        assert caught.value.trouble is Trouble.OUTAGE


def test_a_campus_proxy_is_used_after_the_same_check(monkeypatch):
    monkeypatch.setattr(gateway_module, "getproxies", lambda: {"https": "http://proxy.example.edu"})
    network = Network([PUBLIC], ["10.0.0.5"])
    network.get("https://lms.example.edu/")
    with pytest.raises(AddressRefused):
        network.get("https://lms.example.edu/")
    assert network.proxies == ["http://proxy.example.edu"]
    assert [request.url.host for request in network.sent] == ["lms.example.edu"]


def test_a_public_lms_cannot_send_us_to_loopback():
    urls = [f"https://lms.example.edu/{name}" for name in ("auth", "token", "jwks")]
    with pytest.raises(AddressRefused):
        Network().get("http://127.0.0.1:9/", Platform("issuer", "client", *urls).reach)


def test_an_lms_on_campus_cannot_send_us_to_the_rest_of_the_campus():
    urls = [f"https://lms.example.edu/{name}" for name in ("auth", "token", "jwks")]
    reach = Platform("issuer", "client", *urls, private_network=True).reach
    network = Network(["10.0.0.5"], ["10.0.0.6"])
    assert network.get("https://lms.example.edu/scores", reach).ok
    with pytest.raises(AddressRefused):
        network.get("https://payroll.example.edu/", reach)
