import pytest

from grader.course.service.service import Service
from tests.support.classroom import Classroom, migrated_settings, warm_sandbox


def _classroom(settings):
    service = Service(settings)
    service.sandbox = warm_sandbox()
    yield Classroom(service)
    service.database.close()


@pytest.fixture
def room(tmp_path):
    yield from _classroom(migrated_settings(tmp_path, lint_seconds=0.3))


@pytest.fixture(params=["sqlite", "postgresql"])
def any_room(request, tmp_path):
    """A classroom on each database in turn."""
    url = request.getfixturevalue("postgres_url") if request.param == "postgresql" else None
    yield from _classroom(migrated_settings(tmp_path, url, lint_seconds=0.3))
