import pytest

from tests.support.api import Api
from tests.support.classroom import migrated_settings


@pytest.fixture
def api(tmp_path):
    with Api(migrated_settings(tmp_path, lint_seconds=0.2)) as api:
        yield api


@pytest.fixture
def postgres_api(tmp_path, postgres_url):
    with Api(migrated_settings(tmp_path, postgres_url, lint_seconds=0.2)) as api:
        yield api
