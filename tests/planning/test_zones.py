"""Which time zone data is used, and the offsets that pages are given."""

import os
import subprocess
import sys
from datetime import UTC, datetime, timedelta
from importlib.resources import files
from zoneinfo import ZoneInfo

import pytest

from quayline.planning.zones import offsets

MADRID_IN_JANUARY = """
from datetime import datetime
from tests.builders import call, problem
print(problem(call("A"), time_zone="Europe/Madrid").terminal.zone.utcoffset(datetime(2027, 1, 4)))
"""


@pytest.mark.parametrize(
    ("note", "release", "offset"),
    [
        ("tzdata.zi", "# version 2019a", "1:00:00"),
        ("tzdata.zi", "# version 2199a", "9:00:00"),
        ("+VERSION", "2199a", "9:00:00"),
        ("README", "", "1:00:00"),
    ],
)
def test_the_systems_zones_count_only_if_they_are_the_newer(tmp_path, note, release, offset):
    (tmp_path / "Europe").mkdir()
    tokyo = files("tzdata") / "zoneinfo" / "Asia" / "Tokyo"
    (tmp_path / "Europe" / "Madrid").write_bytes(tokyo.read_bytes())
    (tmp_path / note).write_text(release)
    env = os.environ | {"PYTHONTZPATH": str(tmp_path)}
    shown = subprocess.check_output([sys.executable, "-c", MADRID_IN_JANUARY], env=env, text=True)
    assert shown.strip() == offset


def test_offsets_change_at_the_very_minute():
    epoch = datetime(1970, 1, 1, tzinfo=UTC)
    found = offsets(ZoneInfo("Australia/Lord_Howe"), 2024, 2024)
    assert [(f"{epoch + timedelta(minutes=at):%F %R}", ahead) for at, ahead in found] == [
        ("2024-01-01 00:00", 660),
        ("2024-04-06 15:00", 630),
        ("2024-10-05 15:30", 660),
    ]
