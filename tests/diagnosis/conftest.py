import logging

import pytest


@pytest.fixture(autouse=True)
def no_hidden_faults(caplog):
    """Diagnosis logs its own faults and goes on, so a test of "no name" could pass by accident."""
    yield
    assert not [r for r in caplog.get_records("call") if r.levelno >= logging.WARNING]
