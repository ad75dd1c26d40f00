import time

import pytest

from grader.jobs.heartbeat import Heartbeat, recent_hosts, trouble_with_lanes
from grader.jobs.job import Lane
from grader.settings import Settings


@pytest.mark.parametrize(
    ("deaths", "seconds_later", "trouble"),
    [
        (0, 0, None),
        (1, 0, None),
        (2, 0, "These processes keep dying: diagnosis."),
        (9, 20, "These processes keep dying: diagnosis."),
        (9, 40, None),
        (0, 90, "No sign of life from: marking, diagnosis, background."),
    ],
)
def test_lanes_are_healthy_if_they_beat_and_stay_up(
    tmp_path, monkeypatch, deaths, seconds_later, trouble
):
    for _ in range(deaths):
        Heartbeat(tmp_path, Lane.DIAGNOSIS).note_death()
    for lane in Lane:
        Heartbeat(tmp_path, lane).beat()
    later = time.time() + seconds_later
    monkeypatch.setattr(time, "time", lambda: later)
    assert trouble_with_lanes(Settings(data_dir=tmp_path)) == trouble


def test_machines_that_share_a_folder_are_told_apart(tmp_path):
    settings = Settings(data_dir=tmp_path)
    for lane in Lane:
        Heartbeat(tmp_path, lane, "node-1.example.edu").beat()
        Heartbeat(tmp_path, Lane.MARKING, "node-2").note_death()
    assert recent_hosts(settings) == ["node-1.example.edu", "node-2"]
    assert trouble_with_lanes(settings, "node-1.example.edu") is None
    assert "dying" in trouble_with_lanes(settings, "node-2")
