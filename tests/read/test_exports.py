"""Tables in several files and sheets, joined and filtered, as systems export them."""

from pathlib import Path

import polars as pl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import gridaudit
from gridaudit.model.columns import Column
from gridaudit.model.errors import InputError
from gridaudit.model.table import raise_row_errors
from gridaudit.read.export import scenario_files
from gridaudit.read.scenario import load_scenario
from tests.support.tables import column, notes, refusal, utc, workbook

HEAD = "event,point,start,end,cause\n"
EVENTS = [
    ["Informe de eventos"],
    [],
    ["Código", "Empresa", "Causa", "Inicio", "Fin"],
    ["E1", "Norte", "Falla", "2024-01-15 10:00", "2024-01-15 14:00"],
    ["E2", "Sur", "???", "2024-01-16 10:00", "2024-01-16 14:00"],
    ["E3", "Norte", "Mantenimiento", "2024-01-17 10:00", "2024-01-17 14:00"],
]
HITS = [
    ["Código", "SED", "Reposición"],
    ["E1", "T1", "2024-01-15 11:00"],
    ["E1", "T2", "2024-01-15 12:00"],
    ["E2", "T9", "2024-01-16 11:00"],
]
JOINED = "{file: log.xlsx, sheet: SED, join: {sheet: Eventos, by: Código}%s}"


def row(event, day="2024-01-15", point="T1"):
    return f"{event},{point},{day} 10:00,{day} 11:00,fault\n"


@pytest.fixture
def scenario(tmp_path):
    """Writes the files beside a scenario with these lines, and loads it."""

    def write(text, files, timezone="UTC"):
        for name, content in files.items():
            (tmp_path / name).parent.mkdir(exist_ok=True)
            (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else workbook(content))
        (tmp_path / "scenario.yaml").write_text(f"timezone: {timezone}\nperiod: 2024-Q1\n{text}", encoding="utf-8")
        return load_scenario(tmp_path)

    return write


def sound(scenario, name="interruptions"):
    table = scenario.table(name)
    raise_row_errors([table])
    return table


def error_of(scenario, name="interruptions"):
    with pytest.raises(InputError) as caught:
        sound(scenario, name)
    return str(caught.value)


def places(table):
    return table.origin.locate(table.frame["_row"]).rows()


def test_parts_are_matched_by_header_in_order_of_name(scenario):
    files = {
        "log_10.csv": "Causa;Fin;Inicio;SED;Evento\nFalla;25/01/2024 11:00;25/01/2024 10:00;T2;C\n",
        "LOG_2.CSV": HEAD + row("A") + row("B"),
        "log_3.csv": HEAD,
        "~$log_2.csv": "Excel's lock",
    }
    loaded = scenario("interruptions: '*log_*.csv'", files)
    table = sound(loaded)
    assert table.frame.select("event", "point").rows() == [("A", "T1"), ("B", "T1"), ("C", "T2")]
    assert places(table) == [("LOG_2.CSV", None, 2), ("LOG_2.CSV", None, 3), ("log_10.csv", None, 2)]
    assert set(loaded.hashes()) == {"scenario.yaml", "LOG_2.CSV", "log_3.csv", "log_10.csv"}


def test_one_part_settles_the_order_of_dates_and_the_decimal_mark_of_another(scenario):
    head = "point;start;end;cause;kva\n"
    files = {
        "a.csv": head + "T1;03/02/2024 10:00;03/02/2024 11:00;fault;1.250\n",
        "b.csv": head + "T1;25/02/2024 10:00;25/02/2024 11:00;fault;7,5\n",
    }
    frame = sound(scenario("interruptions: [a.csv, b.csv]", files)).frame
    assert frame.select("start", "kva").row(0) == (utc("2024-02-03 10:00"), 1250)


@pytest.mark.parametrize(
    ("source", "says"),
    [
        ("[a.csv, ./a.csv]", "a.csv: the file is given twice"),
        ("[a.csv, 'a*.csv']", "given twice"),
        ("'a*.csv'", "a.csv: it has the same rows as a (1).csv"),
        ("'z*.csv'", "no file matches"),
        ("[a.csv, bad.csv]", "bad.csv: 1 row where start is no date and time (row 3)"),
        ("[places.csv, feeders.csv]", "feeders.csv: there is no column point, which places.csv has"),
    ],
)
def test_mistakes_in_the_parts(scenario, source, says):
    files = {
        "a.csv": HEAD + row("A"),
        "a (1).csv": HEAD + row("A"),
        "bad.csv": HEAD + row("B") + "C,T1,soon,2024-01-15 11:00,fault\n",
        "places.csv": HEAD.replace("event", "feeder") + row("North"),
        "feeders.csv": HEAD.replace("event,point", "feeder,where") + row("South"),
    }
    assert says in error_of(scenario(f"interruptions: {source}", files))


def test_a_count_that_one_part_lacks_is_not_known_there(scenario):
    files = {"a.csv": HEAD.replace("event", "customers") + row("4"), "b.csv": HEAD.replace("event", "hit") + row("5")}
    frame = sound(scenario("interruptions: [a.csv, b.csv]", files)).frame
    assert frame.select("customers", "customers_unknown").rows() == [(4, None), (None, True)]


def sheet(*lines):
    return [line.strip().split(",") for line in lines]


def test_sheets_by_pattern_and_those_left_unread(scenario):
    files = {"log.xlsx": {"T1": sheet(HEAD, row("A")), "T2": sheet(HEAD, row("B")), "Otra": sheet(HEAD, row("C"))}}
    table = sound(scenario("interruptions: {file: log.xlsx, sheet: 'T?'}", files))
    assert places(table) == [("log.xlsx", "T1", 2), ("log.xlsx", "T2", 2)]
    assert notes(table)["unread_sheets"] == "Otra"


@pytest.mark.parametrize("head", [HEAD.strip() + ",note", HEAD.replace("cause", "why"), row("C")])
def test_a_log_that_goes_on_in_another_sheet_is_not_cut_short(scenario, head):
    files = {"log.xlsx": {"Interrupciones": sheet(HEAD, row("A")), "Hoja2": sheet(head, row("B"))}}
    assert "sheet: [Interrupciones, Hoja2]" in error_of(scenario("interruptions: log.xlsx", files))


def test_a_join_keeps_our_own_columns_and_filters_before_typing(scenario):
    files = {"log.xlsx": {"Eventos": EVENTS, "SED": HITS}}
    table = sound(scenario("interruptions: " + JOINED % ", where: {Empresa: [norte]}", files))
    assert table.frame.select("point", "start", "end", "cause", "Empresa").rows() == [
        ("T1", utc("2024-01-15 10:00"), utc("2024-01-15 11:00"), "fault", "Norte"),
        ("T2", utc("2024-01-15 10:00"), utc("2024-01-15 12:00"), "fault", "Norte"),
    ]
    found = {note.kind: (note.sheet, note.rows.to_list()) for note in table.notes if note.rows is not None}
    assert (found["filtered"], found["unreferenced_rows"]) == (("SED", [4]), ("Eventos", [6]))


def test_a_bad_cell_of_a_joined_table_is_named_there_and_skips_the_rows_that_take_it(scenario):
    loaded = scenario("interruptions: " + JOINED % "", {"log.xlsx": {"Eventos": EVENTS, "SED": HITS}})
    assert error_of(loaded).startswith("error: log.xlsx, sheet Eventos: 1 row where cause is not known (row 5)")
    assert error_of(loaded).count("error:") == 1
    assert loaded.table("interruptions").without_bad_rows().frame["point"].to_list() == ["T1", "T2"]


@pytest.mark.parametrize(
    ("events", "says", "kept"),
    [
        (EVENTS[:3] + EVENTS[5:], "sheet SED: 2 rows whose Código is not in log.xlsx, sheet Eventos (rows 2-3)", 0),
        ([*EVENTS, EVENTS[3]], "sheet Eventos: 2 rows with the same Código as another (rows 4, 7)", 0),
    ],
)
def test_a_key_that_is_missing_or_repeated(scenario, events, says, kept):
    loaded = scenario("interruptions: " + JOINED % "", {"log.xlsx": {"Eventos": events, "SED": HITS[:3]}})
    assert says in error_of(loaded)
    assert loaded.table("interruptions").without_bad_rows().frame.height == kept


def test_a_missing_key_is_not_hidden_by_a_filter_on_the_joined_table(scenario):
    files = {"log.xlsx": {"Eventos": EVENTS, "SED": [*HITS, ["E7", "T1", "2024-01-18 11:00"]]}}
    assert "Código E7" in error_of(scenario("interruptions: " + JOINED % ", where: {Empresa: Norte}", files))


def test_the_count_of_an_event_is_not_repeated_in_each_of_its_rows(scenario):
    events = [[*EVENTS[2], "Clientes afectados"], [*EVENTS[3], 300]]
    files = {"log.xlsx": {"Eventos": events, "SED": HITS[:3]}}
    assert "would count it twice" in error_of(scenario("interruptions: " + JOINED % "", files))
    assert "customers" not in sound(scenario("interruptions: " + JOINED % ", columns: {customers: []}", files)).frame


def test_a_rows_own_duration_wins_over_the_end_of_its_event(scenario):
    files = {"log.xlsx": {"Eventos": EVENTS[:4], "SED": [["Código", "SED", "Minutos"], ["E1", "T1", 30]]}}
    assert "end" not in sound(scenario("interruptions: " + JOINED % "", files)).frame


def test_a_date_and_its_clock_on_either_side_of_a_join_across_a_clock_change(scenario):
    files = {
        "events.csv": "n;company;Día;Desde;cause\n1;A;27/10/2024;02:40;fault\n1;B;26/10/2024;08:00;fault\n",
        "hits.csv": "id,company,point,Hasta\n1,A,T1,02:10\n",
    }
    source = (
        "{file: hits.csv, join: {file: events.csv, by: {id: n, company: company}},"
        " columns: {start: [Día, Desde], end: [Día, Hasta]}}"
    )
    frame = sound(scenario(f"interruptions: {source}", files, "Europe/Madrid")).frame
    assert frame.select("start", "end").row(0) == (utc("2024-10-27 00:40"), utc("2024-10-27 01:10"))


def test_several_joins_each_with_its_own_decimal_mark(scenario):
    files = {
        "customers.csv": "id,point,tariff,energy_kwh\nA,T1,BT5,1.250\n",
        "sed.csv": "SED;kVA;zone\nT1;1.250;Z1\nT2;37,5;Z1\n",
    }
    joins = "[{file: sed.csv, by: point}, {rows: [{zone: Z1, feeder: North}], by: zone}]"
    source = f"{{file: customers.csv, join: {joins}, columns: {{voltage: tariff}}, values: {{voltage: {{BT*: lv}}}}}}"
    loaded = scenario(f"customers: {source}", files)
    assert sound(loaded, "customers").frame.select("voltage", "energy_kwh").row(0) == ("lv", 1.25)
    assert sound(loaded, "points").frame.select("id", "feeder", "kva").rows() == [("T1", "North", 1250)]


@pytest.mark.parametrize(
    ("where", "events"),
    [("{event: {not: [NA]}}", ["A1", "B1"]), ("{event: 'a*'}", ["A1"]), ("{cause: fault, event: [B1, NA]}", ["B1"])],
)
def test_filters(where, events):
    text = HEAD + row("A1") + row("B1").replace("fault", "Falla") + "NA,T3,,,\n"
    assert column(text, "event", settings=f"where: {where}") == events


def test_a_mistyped_filter_is_an_error():
    assert "Did you mean North?" in refusal(HEAD + row("North"), settings="where: {event: Nort}")
    assert "Did you mean event?" in refusal(HEAD + row("North"), settings="where: {evnt: North}")


def test_an_exact_value_comes_before_the_patterns_and_an_empty_cell_meets_none():
    text = "id,point,voltage\nA,T,BT5B\nB,T,bt4\nC,T,BT9\nD,T,X\nE,T,\n"
    mapping = "values: {voltage: {BT*: lv, '*': hv, BT9: mv}}"
    assert column(text, "voltage", "customers", settings=mapping) == ["lv", "lv", "mv", "hv", None]


@pytest.mark.parametrize(
    ("headers", "pattern", "scale"),
    [
        ("kWh Ene-24;kWh Feb-24;kWh Total", "kWh *", 1),
        ("MWh 2024-01;MWh 2024-02;Nota", "MWh *", 1000),
        ("Enero;Febrero;Total", "*", 1),
        ("01/01/2024;01/02/2024;Nota", "*", 1),
        ("KWH_202401;KWH_202402;KWH_ANUAL", "KWH_*", 1),
        ("Consumo ene 2024 [kWh];Consumo feb 2024 [kWh];Nota", "Consumo*", 1),
    ],
)
def test_a_column_for_each_month(scenario, headers, pattern, scale):
    files = {"wide.csv": f"Suministro;{headers}\nA;1,5;2;9\nB;;0;9\n"}
    frame = sound(scenario(f"readings: {{file: wide.csv, months: '{pattern}'}}", files), "readings").frame
    read = frame.select("customer", pl.col("month").dt.to_string("%Y-%m"), "energy_kwh").sort("customer", "month")
    assert read.rows() == [("A", "2024-01", 1.5 * scale), ("A", "2024-02", 2 * scale), ("B", "2024-02", 0)]


def test_a_bad_reading_is_named_by_its_header_and_row(scenario):
    files = {"wide.csv": "Suministro,kWh Ene-24,kWh Feb-24\nA,1,2\nB,3,mucho\n"}
    assert "row 3: kWh Feb-24 mucho" in error_of(
        scenario("readings: {file: wide.csv, months: kWh *}", files), "readings"
    )
    assert "names a month" in error_of(scenario("readings: {file: wide.csv, months: MWh *}", files), "readings")


def test_customers_of_one_point_must_agree_on_what_belongs_to_it(scenario):
    text = "id,point,feeder\nA,T1,North\nB,T1,\nC,T2,North\nD,T2,South\n"
    loaded = scenario("customers: customers.csv", {"customers.csv": text})
    assert loaded.table("points").frame.select("id", "feeder").rows() == [("T1", "North"), ("T2", None)]
    assert "disagree on its feeder (rows 4-5)" in error_of(loaded, "customers")


@pytest.mark.parametrize(
    ("header", "cells", "minutes"),
    [
        ("Duración (h)", ["0.1", "90 min", "1:30:00", "2 h 5 min"], [6, 90, 90, 125]),
        ("Horas de interrupción", ["2.5"], [150]),
        ("DuracionSegundos", ["90"], [1.5]),
        ("Tiempo", ["2 horas", "30", "1 día"], [120, 30, 1440]),
        ("Minutos por cliente", ["7"], [7]),
    ],
)
def test_units_in_headers_and_cells(header, cells, minutes):
    text = f"start,cause,{header}\n" + "".join(f"2024-01-15 10:00,fault,{cell}\n" for cell in cells)
    assert column(text, "duration_min", settings=f"columns: {{duration_min: {header}}}") == minutes


@pytest.mark.parametrize("header", ["Customer minutes", "CMI", "Horas-cliente", "kVA min"])
def test_a_weighted_time_is_no_duration(header):
    text = f"start,cause,{header}\n2024-01-15 10:00,fault,900\n"
    assert "is no duration" in refusal(text, settings=f"columns: {{duration_min: {header}}}")


def test_a_loaded_scenario_and_an_exported_one_need_none_of_the_files(scenario, tmp_path):
    hits = [["Código", "SED", "Reposición", "Clientes"], [*HITS[1], "S/D"], [*HITS[2], None]]
    files = {
        "log_1.xlsx": {"Eventos": EVENTS, "SED": hits},
        "master.csv": "Suministro,SED,Alimentador,kWh Ene-24\nA,T1,N,5\nB,T2,N,6\n",
    }
    log = (JOINED % "").replace("log.xlsx", "log_*.xlsx")
    text = f"interruptions: {log}\ncustomers: master.csv\nreadings: {{file: master.csv, months: kWh *}}"
    loaded = gridaudit.load(scenario(text, files))
    for name in files:
        (tmp_path / name).unlink()
    for name, content in scenario_files(load_scenario(loaded)).items():
        (tmp_path / name).write_text(content if isinstance(content, str) else content.write_csv(), encoding="utf-8")
    copy = load_scenario(tmp_path)
    for name in ("points", "customers", "readings", "interruptions"):
        frame = sound(loaded, name).frame.drop("_row")
        assert sound(copy, name).frame.select(frame.columns).equals(frame)
    assert set(files) <= set(loaded.hashes())


@settings(max_examples=25, deadline=None, derandomize=True)
@given(st.lists(st.tuples(st.integers(0, 4), st.integers(0, 2)), min_size=1, max_size=12), st.integers(0, 12))
def test_data_frames_in_parts_with_a_join_give_what_a_lookup_by_hand_gives(hits, cut):
    events = {f"E{n}": f"2024-01-{n + 13} 10:00" for n in range(5)}
    rows = pl.DataFrame(
        [(f"E{n}", f"T{p}", at) for at, (n, p) in enumerate(hits)], ["event", "point", "minutes"], orient="row"
    )
    joined = pl.DataFrame({"event": list(events), "start": list(events.values()), "cause": "fault"}).reverse()
    source = {"file": [rows[:cut], rows[cut:]], "join": {"rows": joined, "by": "event"}}
    frame = sound(load_scenario({"timezone": "UTC", "interruptions": source})).frame
    assert frame.select("point", "start").rows() == [(f"T{p}", utc(events[f"E{n}"])) for n, p in hits]


def test_a_sheet_of_customers_is_not_taken_for_more_points(scenario):
    master = [["Suministro", "SED", "Alimentador", "Tarifa"], ["A", "T1", "North", "BT5"]]
    files = {"book.xlsx": {"SED": [["SED", "Alimentador"], ["T1", "North"]], "Padrón": master}}
    assert sound(scenario("points: book.xlsx", files), "points").frame["id"].to_list() == ["T1"]


def test_points_taken_from_the_customers_stay_when_those_are_replaced(scenario):
    loaded = scenario("customers: customers.csv", {"customers.csv": "id,point,feeder\nA,T1,North\n"})
    assert loaded.with_tables(customers=None).table("points").frame["feeder"].to_list() == ["North"]


def test_an_exported_copy_of_monthly_workbooks_owes_the_same(tmp_path):
    case = Path(__file__).parents[1] / "cases/export-monthly-workbooks"
    for name, content in scenario_files(load_scenario(case)).items():
        (tmp_path / name).write_text(content if isinstance(content, str) else content.write_csv(), encoding="utf-8")
    copy, original = (gridaudit.audit(folder).tables["pe-ntcse/customer"] for folder in (tmp_path, case))
    assert copy.equals(original)


def test_a_regulations_column_is_converted_to_its_unit():
    power = [Column("billed_kw", "number", "", unit="kW")]
    text, mapping = "id,point,Potencia (MW)\nA,T1,0.0033\nB,T1,50 kW\n", "columns: {billed_kw: Potencia (MW)}"
    assert column(text, "billed_kw", "customers", settings=mapping, attributes=power) == [3.3, 50]
