from datetime import date, datetime, timedelta
from zoneinfo import ZoneInfo

import pytest

from tests.support.tables import column, notes, read, refusal, utc


def log(*starts):
    return "start;duration_min;cause\n" + "".join(f"{start};5;fault\n" for start in starts)


def spans(*pairs):
    return "start;end;cause\n" + "".join(f"{start};{end};fault\n" for start, end in pairs)


SPELLINGS = {
    "2024-03-25 17:30": "2024-03-25 17:30",
    "2024-03-25T17:30:05": "2024-03-25 17:30:05",
    "2024/3/25 7:30": "2024-03-25 07:30",
    "2024-03-25 17:30:05.25": "2024-03-25 17:30:05.25",
    "2024-03-25 17:30:05,1234567": "2024-03-25 17:30:05.123456",
    "25/03/2024 17:30": "2024-03-25 17:30",
    "25.03.2024 17.30": "2024-03-25 17:30",
    "25/3/24 17:30": "2024-03-25 17:30",
    "25/03/99 17:30": "1999-03-25 17:30",
    "3/25/2024 5:30 PM": "2024-03-25 17:30",
    "3/25/2024, 12:30:00 AM": "2024-03-25 00:30",
    "25/03/2024 12:30 p. m.": "2024-03-25 12:30",
    "25/03/2024 05:30:00 p.\u00a0m.": "2024-03-25 17:30",
    "25/03/2024 12:00 m.": "2024-03-25 12:00",
    "25/03/2024 5 pm": "2024-03-25 17:00",
    "25/03/2024 17:30 hrs": "2024-03-25 17:30",
    "25/03/2024 17h30": "2024-03-25 17:30",
    "25/03/2024 24:00": "2024-03-26 00:00",
    "03-ABR-24 05.30.00.000000 PM": "2024-04-03 17:30",
    "Apr  3 2024  5:30PM": "2024-04-03 17:30",
    "April 3rd, 2024 at 5:30 pm": "2024-04-03 17:30",
    "martes, 3 de setiembre de 2024 a las 17:30": "2024-09-03 17:30",
    "mar, 3 dic. 2024 17:30": "2024-12-03 17:30",
    "03APR2024:17:30:00": "2024-04-03 17:30",
    "20240325173005": "2024-03-25 17:30:05",
    "20240325 1730": "2024-03-25 17:30",
    "2024-03-25T17:30:00Z": "2024-03-25 17:30",
    "2024-03-25T17:30:00-05:00": "2024-03-25 22:30",
    "2024-03-25 17:30:00.000 +0530": "2024-03-25 12:00",
    "2024-03-25 17:30:00-03": "2024-03-25 20:30",
    "25/03/2024 17:30 GMT-5": "2024-03-25 22:30",
    "45376.75": "2024-03-25 18:00",
    "45376,72917": "2024-03-25 17:30",
    "45376.7291666667": "2024-03-25 17:30",
}


@pytest.mark.parametrize(("written", "meant"), SPELLINGS.items())
def test_a_time_is_read_however_it_is_spelt(written, meant):
    assert column(log(written), "start") == [utc(meant)]


def test_what_is_no_time_is_a_bad_row():
    bad = [
        "2024-02-30 10:00",
        "2024-03-25 25:00",
        "2024-03-25 24:01",
        "2024-03-25 17:3",
        "2024-03-25 17:61",
        "2024-03-25 13:00 AM",
        "2024-03-25 17",
        "2024-03-25 17:30 EST",
        "1900-01-01 00:00:00",
        "9999-12-31 23:59:59",
        "17:30",
        "1711387800",
        "45376.73",
        "pendiente",
        "########",
    ]
    table = read(log("2024-03-25 17:30", *bad))
    assert sorted(row for error in table.errors for row in error.rows) == list(range(3, 3 + len(bad)))
    assert table.frame["start"].to_list() == [utc("2024-03-25 17:30")] + [None] * len(bad)


def test_a_stand_in_date_is_refused_in_a_column_that_is_otherwise_clean():
    assert "row 3" in refusal(log("2024-03-25 17:30:00", "9999-12-31 23:59:59"))


def test_one_date_settles_the_order_of_its_column():
    assert column(log("03/02/2024 10:00", "25/03/2024 10:00"), "start")[0] == utc("2024-02-03 10:00")
    assert column(log("03/02/2024 10:00", "03/25/2024 10:00"), "start")[0] == utc("2024-03-02 10:00")


def test_one_column_settles_the_order_of_another():
    assert column(spans(("12/02/2024 23:00", "13/02/2024 01:00")), "start") == [utc("2024-02-12 23:00")]


def test_an_open_order_is_asked_about_and_the_setting_settles_it():
    message = refusal(log("03/02/2024 10:00"))
    assert "2024-02-03 (day-first) or 2024-03-02 (month-first)" in message
    assert "dates: day-first" in message
    assert column(log("03/02/2024 10:00"), "start", settings="dates: month-first") == [utc("2024-03-02 10:00")]


def test_the_order_does_not_matter_where_day_and_month_are_equal():
    assert column(log("03/03/2024 10:00"), "start") == [utc("2024-03-03 10:00")]


def test_a_column_in_both_orders_is_refused():
    mixed = log("25/03/2024 10:00", "03/26/2024 10:00", "03/04/2024 10:00")
    assert "mixes day-first and month-first" in refusal(mixed)
    assert read(mixed, settings="dates: day-first").errors[0].rows == (3,)


def test_short_years_that_may_come_first_are_asked_about():
    year_first = log("24/02/03 10:00", "24/03/25 10:00")
    assert "(year-first)" in refusal(year_first)
    assert column(year_first, "start", settings="dates: year-first")[1] == utc("2024-03-25 10:00")
    assert column(log("03-02-24 10:00", "25-03-24 10:00"), "start")[0] == utc("2024-02-03 10:00")


def test_dates_that_excel_has_half_swapped_are_refused():
    swapped = log("2024-03-02 10:00", "25/03/2024 10:00")
    assert "swapped day and month" in refusal(swapped)
    assert column(swapped, "start", settings="dates: day-first")[0] == utc("2024-03-02 10:00")


def test_a_date_and_a_clock_are_joined():
    text = "Fecha inicio;Hora inicio;Fecha fin;Hora fin;cause\n25/03/2024 0:00;5:30 p. m.;25/03/2024;24:00;fault\n"
    assert read(text).frame.select("start", "end").rows() == [(utc("2024-03-25 17:30"), utc("2024-03-26 00:00"))]


def test_two_clocks_share_one_date_and_an_empty_one_is_no_end():
    text = "Fecha;Hora inicio;Hora fin;cause\n25/03/2024;10:00;0,5;fault\n25/03/2024;11:00;;fault\n"
    assert column(text, "end") == [utc("2024-03-25 12:00"), None]


def test_a_date_without_its_clock_is_not_midnight():
    assert "row 2" in refusal("Fecha;Hora;duration_min;cause\n25/03/2024;;5;fault\n")


def test_a_column_of_dates_alone_is_refused_but_one_date_is_midnight():
    text = "start;H;duration_min;cause\n2024-03-25;10:00;5;fault\n"
    assert "columns: {start: [start, H]}" in refusal(text)
    assert "no time of day" in refusal(spans(("2024-03-25", "2024-03-25")))
    assert column(log("2024-03-25", "2024-03-25 10:00"), "start")[0] == utc("2024-03-25 00:00")


def test_local_times_need_a_timezone_and_offsets_do_not():
    assert "no timezone" in refusal(log("2024-03-25 17:30"), timezone="")
    assert column(log("2024-03-25T17:30Z"), "start", timezone="") == [utc("2024-03-25 17:30")]
    both = column(log("2024-03-25T17:30Z", "2024-03-25T17:30"), "start", timezone="America/Lima")
    assert both == [utc("2024-03-25 17:30"), utc("2024-03-25 22:30")]


def test_a_table_can_have_its_own_timezone():
    found = column(log("2024-03-25 17:30"), "start", timezone="America/Lima", settings="timezone: UTC")
    assert found == [utc("2024-03-25 17:30")]


def test_a_repeated_time_is_the_first_unless_that_ends_before_the_start():
    table = read(
        spans(("2024-10-27 02:10", "2024-10-27 02:40"), ("2024-10-27 02:50", "2024-10-27 02:10")),
        timezone="Europe/Madrid",
    )
    assert table.frame.select("start", "end").rows() == [
        (utc("2024-10-27 00:10"), utc("2024-10-27 00:40")),
        (utc("2024-10-27 00:50"), utc("2024-10-27 01:10")),
    ]
    assert notes(table) == {"repeated_local_time": [2, 3]}


@pytest.mark.parametrize(("zone", "day"), [("Europe/Madrid", "2024-03-30"), ("America/Santiago", "2024-09-07")])
def test_times_around_a_skipped_hour_agree_with_zoneinfo(zone, day):
    moments = [datetime.fromisoformat(day) + timedelta(minutes=20 * step) for step in range(144)]
    table = read(log(*moments), timezone=zone)
    expected = [moment.replace(tzinfo=ZoneInfo(zone)).timestamp() for moment in moments]
    assert [instant.timestamp() for instant in table.frame["start"]] == expected
    assert len(notes(table)["skipped_local_time"]) == 3


@pytest.mark.parametrize(
    "months",
    [
        ("2024-01", "2024-02"),
        ("202401", "202402"),
        ("1/2024", "2/2024"),
        ("ene-24", "Febrero de 2024"),
        ("01/01/2024", "01/02/2024"),
        ("01/01/2024", "02/01/2024"),
        ("31/01/2024", "29/02/2024"),
        ("2024-01-01 00:00:00", "45323"),
    ],
)
def test_months(months):
    text = "customer;month;energy_kwh\n" + "".join(f"c;{month};1\n" for month in months)
    assert column(text, "month", "readings") == [date(2024, 1, 1), date(2024, 2, 1)]


def test_a_month_needs_its_year():
    assert "no month" in refusal("customer;month;energy_kwh\nc;enero;1\nc;2;1\n", "readings")
