import re
from datetime import UTC, date, datetime, timedelta
from pathlib import Path

import polars as pl
import pytest

import gridaudit
from gridaudit.model.periods import midnight
from gridaudit.model.timezones import instants_of, local_times, written_times, zone_rules
from tests.support.tables import column, utc

ZONES = ["Europe/Madrid", "America/Santiago", "America/Vancouver", "Australia/Lord_Howe", "Africa/Casablanca", "UTC"]
TIMES = [datetime(2026, 1, 1) + timedelta(minutes=30 * step) for step in range(48 * 400)]


@pytest.mark.parametrize("zone", ZONES)
def test_whole_columns_agree_with_the_standard_library_time_by_time(zone):
    rules, times = zone_rules(zone), pl.Series(TIMES)
    for fold in (0, 1):
        expected = [time.replace(tzinfo=rules, fold=fold).astimezone(UTC) for time in TIMES]
        assert instants_of(times, zone, after_change=bool(fold)).to_list() == expected
    shown = [time.replace(tzinfo=UTC).astimezone(rules).isoformat(" ") for time in TIMES]
    assert written_times(times, zone).to_list() == shown


@pytest.mark.parametrize("zone", ZONES)
def test_a_row_at_midnight_is_on_the_edge_of_its_day(zone):
    days = [date(2026, 1, 1) + timedelta(step) for step in range(400)]
    log = "start,duration_min,cause\n" + "".join(f"{day} 00:00,5,fault\n" for day in days)
    starts = [round(start.timestamp()) * 1_000_000 for start in column(log, "start", timezone=zone)]
    assert starts == [midnight(day, zone) for day in days]


def test_empty_times_stay_empty():
    assert local_times(pl.Series([None], dtype=pl.Int64), "Europe/Madrid").to_list() == [None]
    assert written_times(pl.Series([], dtype=pl.Int64), "Europe/Madrid").to_list() == []


@pytest.mark.parametrize("name", ["America/lima", "america/lima", "AMERICA/LIMA"])
def test_a_zone_is_named_in_any_letter_case(name):
    log = "start,duration_min,cause\n2024-03-25 10:00,5,fault\n"
    assert column(log, "start", timezone=name) == [utc("2024-03-25 15:00")]


def test_no_module_uses_another_database():
    other = re.compile(r'_time_zone\((?!"UTC"|None)|ZoneInfo\(|available_timezones')
    package = Path(gridaudit.__file__).parent
    assert [file.name for file in package.rglob("*.py") if other.search(file.read_text(encoding="utf-8"))] == []
