"""A table given as a data frame reads as the same table does from a file."""

import io
from datetime import date, datetime, time, timedelta

import polars as pl
import pytest
from polars.testing import assert_frame_equal

from gridaudit.model.errors import InputError
from gridaudit.model.table import ROW
from gridaudit.read.scenario import load_scenario
from tests.support.tables import notes, read, utc

LOG = """\
Incidencia,SED,Fecha inicio,Hora inicio,Minutos,Causa,Clientes afectados
101,12,2024-03-25,17:30:00,390.5,Avería,
,13,2024-04-05,08:00:00,120,Mantenimiento,40
"""
POINTS = "SED,Alimentador,Clientes,kVA\nÑuñoa,F1,10,37.5\n,,,\nb,F1,30,50\nTOTAL,,40,87.5\n"


@pytest.fixture
def pandas():
    return pytest.importorskip("pandas")


def table(frame, name="interruptions"):
    return load_scenario({"timezone": "America/Lima", name: frame}).table(name)


def assert_reads_like(frame, text, name="interruptions"):
    found, wanted = table(frame, name), read(text, name, timezone="America/Lima")
    assert found.errors == wanted.errors == ()
    assert_frame_equal(found.frame.drop(ROW), wanted.frame.drop(ROW))


@pytest.mark.parametrize(("text", "name"), [(LOG, "interruptions"), (POINTS, "points")])
@pytest.mark.parametrize("options", [{}, {"infer_schema": False}, {"try_parse_dates": True}])
def test_what_polars_makes_of_a_file(text, name, options):
    assert_reads_like(pl.read_csv(text.encode(), **options), text, name)


@pytest.mark.parametrize(("text", "name"), [(LOG, "interruptions"), (POINTS, "points")])
@pytest.mark.parametrize(
    "options", [{}, {"dtype": str}, {"dtype": "category"}, {"dtype_backend": "numpy_nullable"}, {"index_col": "SED"}]
)
def test_what_pandas_makes_of_a_file(pandas, text, name, options):
    assert_reads_like(pandas.read_csv(io.StringIO(text), **options), text, name)


def test_typed_dates_clocks_and_durations(pandas):
    frame = pandas.read_csv(io.StringIO(LOG), parse_dates=["Fecha inicio"])
    frame["Hora inicio"] = [time(17, 30), time(8)]
    frame["Minutos"] = [timedelta(minutes=390.5), timedelta(hours=2)]
    assert_reads_like(frame, LOG)


def test_times_keep_their_own_zone(pandas):
    start = pandas.to_datetime(["2024-03-25 17:30"]).tz_localize("Europe/Madrid")
    frame = pandas.DataFrame({"start": start, "end": [datetime(2024, 3, 25, 17, 30)], "cause": "fault"})
    assert table(frame).frame.select("start", "end").row(0) == (utc("2024-03-25 16:30"), utc("2024-03-25 22:30"))


def test_a_true_number_among_text_with_decimal_commas_never_gains_thousands(pandas):
    found = table(pandas.DataFrame({"id": ["a", "b", "c"], "kva": ["1,5", "2,5", 1.296]}), "points")
    assert [(error.code, error.rows) for error in found.errors] == [("not_a_number", (3,))]


def test_totals_are_left_out_and_noted():
    assert notes(table(pl.read_csv(POINTS.encode()), "points"))["totals_rows"] == [4]


@pytest.mark.parametrize(("cell", "code"), [("#N/A", "excel_error"), (123456789012345678.0, "rounded_id")])
def test_an_id_that_was_spoilt_is_an_error(cell, code):
    (error,) = table(pl.DataFrame({"id": [cell]}), "points").errors
    assert (error.code, error.rows) == (code, (1,))


def test_dates_without_times_are_refused():
    with pytest.raises(InputError) as caught:
        table(pl.DataFrame({"start": [date(2024, 3, 25)], "duration_min": [5], "cause": ["fault"]}))
    assert caught.value.problems[0].code == "dates_without_times"


def test_cells_may_hold_lists_and_distributions(pandas):
    generators = pandas.DataFrame({"id": ["G"], "node": [1], "serves": [["a", 2]]})
    assert table(generators, "generators").frame["serves"].to_list() == [["a", "2"]]
    sources = pandas.DataFrame({"node": ["S", "T"], "repair_h": [{"distribution": "exponential", "mean": 4}, 2.125]})
    found = table(sources, "sources").frame.select("repair_h", "repair_h_distribution")
    assert found.rows() == [(None, "exponential(mean=4.0)"), (2.125, None)]


def test_a_frame_with_no_rows():
    assert table(pl.read_csv(LOG.encode()).clear()).frame.is_empty()
