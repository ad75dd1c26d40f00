"""`rediss://`, against a real Redis whose certificate no authority has signed."""

import re
from datetime import UTC, datetime, timedelta
from ipaddress import ip_address
from pathlib import Path

import pytest
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec
from kombu.exceptions import OperationalError

from grader.jobs.broker import Broker
from grader.jobs.broker_tls import overlooks_check
from tests.support.processes import Deployment
from tests.support.services import Redis, free_port, installed

ROOT = Path(__file__).parents[2]
CHECKED = "?ssl_cert_reqs=required&ssl_check_hostname=true"


def write_certificate(file):
    key, now = ec.generate_private_key(ec.SECP256R1()), datetime.now(UTC)
    name = x509.Name.from_rfc4514_string("CN=test")
    hosts = x509.SubjectAlternativeName([x509.IPAddress(ip_address("127.0.0.1"))])
    certificate = (
        x509.CertificateBuilder(
            name, name, key.public_key(), 1, now - timedelta(1), now + timedelta(1)
        )
        .add_extension(hosts, critical=False)
        .sign(key, hashes.SHA256())
    )
    pem = serialization.Encoding.PEM
    secret = key.private_bytes(pem, serialization.PrivateFormat.PKCS8, serialization.NoEncryption())
    file.write_bytes(certificate.public_bytes(pem) + secret)


@pytest.fixture
def secure(tmp_path):
    """Its URL, and its certificate."""
    server, port, file = installed(Redis), free_port(), tmp_path / "redis.pem"
    write_certificate(file)
    server.more_options = [
        *("--tls-port", str(port), "--tls-auth-clients", "no"),
        *("--tls-cert-file", file, "--tls-key-file", file),
    ]
    with server:
        yield f"rediss://127.0.0.1:{port}/0", file


def test_the_documented_options_check_the_authority_and_the_name(secure):
    url, certificate = secure
    trusting = f"{url}{CHECKED}&ssl_ca_certs={certificate}"
    Broker(trusting).ping()
    for refused in (url + CHECKED, trusting.replace("127.0.0.1", "localhost")):
        with pytest.raises(OperationalError, match="CERTIFICATE_VERIFY_FAILED"):
            Broker(refused).ping()


@pytest.mark.parametrize(
    ("url", "warned"),
    [
        ("rediss://host/0", True),
        ("rediss://host/0?ssl_cert_reqs=REQUIRED", True),
        ("rediss://:ssl_cert_reqs=required@host/0", True),
        ("rediss://host/0?ssl_cert_reqs=required", False),
        ("rediss://host/0?ssl_ca_certs=a&ssl_cert_reqs=CERT_REQUIRED", False),
        ("rediss://host/0?ssl_cert_reqs=none", False),
        ("redis://host/0", False),
    ],
)
def test_a_url_is_warned_of_unless_it_asks_or_declines(url, warned):
    assert overlooks_check(url) is warned


def test_a_server_and_a_worker_warn_at_start(secure, tmp_path):
    with Deployment(tmp_path, broker_url=secure[0]) as deployment:
        for process in (deployment.worker(), deployment.serve()):
            first = process.wait_for_event(None)[0]
            assert first["level"] == "warning" and "ssl_cert_reqs=required" in first["message"]


def test_every_example_asks_for_the_check():
    files = [
        *ROOT.glob("docs/*.md"),
        *ROOT.glob("*.md"),
        *ROOT.glob("*.yml"),
        ROOT / ".env.example",
    ]
    written = "\n".join(file.read_text(encoding="utf-8") for file in files)
    examples = re.findall(r"rediss://[^\s`]+", written)
    assert examples and all(CHECKED in example for example in examples)
