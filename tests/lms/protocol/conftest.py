from contextlib import ExitStack

import pytest
from joserfc.jwk import RSAKey

from grader.lms.protocol.gateway import Gateway
from grader.lms.protocol.services import AccessTokens, ServiceClient
from tests.support.lms.strict import StrictLms, rsa_key


@pytest.fixture(scope="session")
def tool_key():
    return RSAKey.import_key(rsa_key(9), {"kid": "tool", "alg": "RS256", "use": "sig"})


@pytest.fixture
def start_lms(tool_key):
    started = []

    def start(quirks, **options):
        lms = StrictLms(quirks, **options)
        lms.tool_url = "https://grader.example.edu"
        lms.fetch_tool_keys = lambda: {"keys": [tool_key.as_dict(private=False)]}
        started.append(lms)
        return lms

    yield start
    for lms in started:
        lms.server.close()
    assert [complaint for lms in started for complaint in lms.complaints] == []


@pytest.fixture
def client_of(tool_key):
    tokens = AccessTokens()
    with ExitStack() as stack:

        def make(lms, tokens=tokens):
            gateway = stack.enter_context(Gateway(lms.platform.reach))
            return ServiceClient(lms.platform, gateway, tokens, lambda: tool_key)

        yield make
