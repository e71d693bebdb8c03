"""Times as outage systems export them."""

import pytest

from tests.support.tables import column, read, refusal, utc

MAPPED = "columns: {start: EV_FECHA_INI, end: EV_FECHA_FIN}"


@pytest.mark.parametrize("stamp", ["2024-02-14 00:00:00.000", "2024-02-14 00:00", "14/02/2024 12:00:00 a. m."])
@pytest.mark.parametrize("clocks", ["06:00:00,18:30:00", "600,1830", "1899-12-30 06:00,1899-12-30 18:30"])
def test_dates_stamped_at_midnight_beside_unused_clocks_are_refused(stamp, clocks):
    log = f"EV_FECHA_INI,EV_FECHA_FIN,EV_HORA_INI,EV_HORA_FIN,cause\n{stamp},{stamp},{clocks},fault\n"
    assert "start: [EV_FECHA_INI, EV_HORA_INI]" in refusal(log, settings=MAPPED)


def test_true_midnights_are_read():
    assert column("start,end,cause\n2024-02-14 00:00,2024-02-15 00:00,fault\n", "end") == [utc("2024-02-15")]
    log = "start,end,cause,Aviso\n2024-02-14 22:00,2024-02-15 00:00,fault,22:10\n"
    assert column(log, "end") == [utc("2024-02-15")]


@pytest.mark.parametrize("clocks", ["08:00-10:30", "08:00 -10:00", "22:00-02:00", "8:00 - 10:00", "20:00-23:00"])
def test_a_range_of_clocks_is_no_offset(clocks):
    assert "range of two times" in refusal(f"start,minutes,cause\n2024-03-25 {clocks},5,fault\n")
    assert "range of two times" in refusal(f"fecha,hora,minutes,cause\n25/03/2024,{clocks},5,fault\n")


def test_ranges_with_one_end_are_no_offset_either():
    rows = "".join(f"2024-03-25 0{hour}:00-12:00,5,fault\n" for hour in range(5, 10))
    assert "5 rows where start looks like a range" in refusal("start,minutes,cause\n" + rows)


def test_an_offset_without_seconds_is_read_where_it_is_the_zones_or_steady():
    log = "start,minutes,cause\n2024-03-25 03:00-05:00,5,fault\n"
    assert column(log, "start", timezone="America/Lima") == [utc("2024-03-25 08:00")]
    log += "2024-03-25 10:00-05:00,5,fault\n2024-03-25 17:30-05:00,5,fault\n"
    assert column(log, "start", timezone="Europe/Madrid")[2] == utc("2024-03-25 22:30")


@pytest.mark.parametrize(
    ("cells", "end"),
    [
        ("10:00,11:00,1500", "2024-03-31 09:00"),  # the clocks go forward on the way, so 24 hours pass
        ("10:00,11:00,60", "2024-03-30 10:00"),
        ("23:00,01:00,120", "2024-03-31 00:00"),
        ("10:00,10:00,2820", "2024-04-01 08:00"),
        ("10:00,11:00,", "2024-03-30 10:00"),
    ],
)
def test_with_one_date_the_duration_gives_the_day_of_the_end(cells, end):
    log = f"Fecha,Hora inicio,Hora fin,Minutos,Causa\n30/03/2024,{cells},falla\n"
    assert column(log, "end", timezone="Europe/Madrid") == [utc(end)]


def test_with_one_date_a_duration_that_fits_no_day_is_bad():
    assert "does not fit" in refusal("Fecha,Hora inicio,Hora fin,Minutos,Causa\n25/03/2024,10:00,11:00,700,falla\n")


@pytest.mark.parametrize(
    ("day", "clock"),
    [
        ("2024-03-25 18:00:00", "2024-03-25 18:00:00"),
        ("25/03/2024 6:00 p. m.", "25/03/2024 6:00 p. m."),
        ("2024-03-25T18:00:00Z", "2024-03-25T18:00:00Z"),
        ("45376.75", "45376.75"),
        ("2024-03-25 18:00:00", "18:00"),
        ("25/03/2024", "2024-03-25 18:00"),
        ("45376", "45376.75"),
        ("25 mar 2024", "25 mar 2024 18:00"),
    ],
)
def test_one_timestamp_in_both_the_date_and_the_time_column(day, clock):
    assert column(f"fecha,hora,minutes,cause\n{day},{clock},5,fault\n", "start") == [utc("2024-03-25 18:00")]


@pytest.mark.parametrize("cells", ["2024-03-25 18:00,19:00", "2024-03-25,2024-03-26 18:00", "2024-03-25 18:00,"])
def test_a_date_and_a_time_that_disagree_are_bad(cells):
    assert "no date and time" in refusal(f"fecha,hora,minutes,cause\n{cells},5,fault\n")


def test_an_end_that_is_a_whole_timestamp_keeps_its_own_day():
    log = "Fecha,Hora inicio,Hora fin,Causa\n2024-03-25 23:00,2024-03-25 23:00,2024-03-26 01:00,falla\n"
    assert column(log, "end") == [utc("2024-03-26 01:00")]


@pytest.mark.parametrize("start", ["14/03/2567 08:00", "2567-03-14 08:00:00", "1445-09-04 08:00", "113/03/14 08:00"])
def test_a_year_of_another_era_is_named(start):
    assert [error.code for error in read(f"start,minutes,cause\n{start},5,fault\n").errors] == ["implausible_year"]


@pytest.mark.parametrize("text", ['[\n {\n  "start": 1}]', '{"a":1}\n{"a":2}\n', '\ufeff{"rows": []}', "[]", '[["a"]]'])
def test_json_is_named_as_such(text):
    assert "this file is JSON" in refusal(text)


def test_a_mean_number_of_customers_need_not_be_whole():
    assert column("id;customers\na;1234,5\nb;7\n", "customers", "points") == [1234.5, 7]
    assert read("id,customers\na,12\n", "points").frame["customers"].dtype.is_integer()
    assert "whole number" in refusal("id,customers\na,1.296\n", "points", "decimal: point")
    assert "whole number" in refusal("start,minutes,cause,customers\n2024-03-25 10:00,5,fault,2.5\n")
