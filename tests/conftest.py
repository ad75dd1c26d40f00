"""Fixtures that every test may use."""

import gc
import os

import pytest
from hypothesis.internal.conjecture import providers

from tests.support.services import Postgres, Redis, installed

# At its default the collector spends a tenth of the run walking the loaded libraries.
gc.set_threshold(50_000)

# Hypothesis mixes in the literals of whichever of our modules are loaded, so a seeded test would
# draw other examples after other tests. It has no setting for this.
if hasattr(providers, "_local_constants"):
    providers._get_local_constants = lambda: providers._local_constants


def pytest_collection_finish():
    gc.freeze()


@pytest.fixture(scope="session", autouse=True)
def _isolated_settings(tmp_path_factory):
    """Keep tests away from the database, broker and data folder of whoever runs them."""
    with pytest.MonkeyPatch.context() as patch:
        for name in [name for name in os.environ if name.startswith("GRADER_")]:
            patch.delenv(name)
        patch.setenv("GRADER_DATA_DIR", str(tmp_path_factory.mktemp("data")))
        yield


@pytest.fixture(scope="session")
def postgres():
    """A running server. A test that stops it starts it again."""
    with installed(Postgres) as server:
        yield server


@pytest.fixture
def postgres_url(postgres):
    """The URL of an empty database."""
    url = postgres.create_database()
    yield url
    postgres.start()
    postgres.drop_database(url)


@pytest.fixture
def redis():
    """A running, empty server; one starts in milliseconds, so each test has its own."""
    with installed(Redis) as server:
        yield server
