"""Tables set out as reports."""

from datetime import date, datetime, time, timedelta

import pytest

from tests.support.tables import column, notes, read, refusal, utc
from tests.support.workbooks import KINDS, Error, Formula, Merged, sheet_file

HEADER = ["Alimentador", "SED", "Inicio", "Minutos", "Causa"]
START = datetime(2024, 3, 25, 18)
ROW = ["F", "T1", START, 90, "falla"]
each_kind = pytest.mark.parametrize("kind", [*KINDS, "csv"])


def file(kind, rows):
    if kind != "csv":
        return sheet_file(kind, rows)
    cells = [[cell[0] if isinstance(cell, tuple) else cell for cell in row] for row in rows]
    width = max(map(len, cells))
    return "".join(
        ";".join("" if c is None else str(c) for c in row + [None] * (width - len(row))) + "\n" for row in cells
    )


def rows_read(kind, rows, name="interruptions", **options):
    table = read(file(kind, rows), name, **options)
    assert not table.errors
    return table.frame["_row"].to_list()


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("label", ["Subtotal", "Total Norte", None])
def test_a_grouped_log(kind, label):
    rows = [
        [Merged("Informe de interrupciones", columns=5)],
        HEADER,
        [Merged("Zona urbana", columns=5)],
        [Merged("Norte", 5), "T1", START, 90, "falla"],
        [],
        [None, "T2", START, 30.5, "falla"],
        [None, label, None, 120.5],
        [],
        ["Zona: rural"],
        [Merged("Sur", 2), "T3", START, 12345, "falla"],
        [None, label, None, 12345],
        [],
        ["Total general", None, None, Formula()],
    ]
    table = read(sheet_file(kind, rows))
    assert not table.errors
    assert table.frame.select("feeder", "point").rows() == [("Norte", "T1"), ("Norte", "T2"), ("Sur", "T3")]
    assert notes(table)["group_headings"] == [3, 9]


@pytest.mark.parametrize("kind", KINDS)
def test_a_grouped_inventory(kind):
    rows = [["Alimentador", "SED", "kVA"], [Merged("N", 4), "a", 5], [None, "b", 7], [None, "Total N", 12], []]
    rows += [["S", "c", 9], ["S", "Subtotal", 9], ["Total", None, 21]]
    assert rows_read(kind, rows, "points") == [2, 3, 6]


@each_kind
@pytest.mark.parametrize("below", [False, True])
def test_a_header_in_two_tiers(kind, below):
    upper = [Merged("Ubicación", columns=2), None, Merged("Inicio", columns=2), None, Merged("Fin", columns=2), None]
    lower = ["Alimentador", "SED", "Fecha", "Hora", "Fecha", "Hora"]
    tiers = [upper, [*lower, "Causa"]] if below else [[*upper, Merged("Causa", 2)], lower]
    data = ["F", "T1", date(2024, 3, 25), time(23), date(2024, 3, 26), time(1), "falla"]
    table = read(file(kind, [["Registro"], *tiers, data, *tiers, data]))
    assert not table.errors
    assert table.frame.select("_row", "point", "start", "end").rows() == [
        (number, "T1", utc("2024-03-25 23:00"), utc("2024-03-26 01:00")) for number in (4, 7)
    ]


@each_kind
def test_a_lower_tier_of_unknown_names_is_no_row(kind):
    upper = [Merged("SED", 2), Merged("kVA", 2), Merged("Coordenadas", columns=2)]
    table = read(file(kind, [upper, [None, None, "Este", "Norte"], ["a", 5, 1, 2]]), "points")
    assert table.frame.rows(named=True) == [{"_row": 3, "id": "a", "kva": 5, "Este": "1", "Norte": "2"}]


def test_a_first_row_of_words_is_no_tier():
    assert column("id,feeder,tipo,\nCliente,,Transformador,kVA\nb,F,x,y\n", "id", "points") == ["Cliente", "b"]
    assert column("id,feeder,,\na,F,x,y\n", "id", "points") == ["a"]


@each_kind
@pytest.mark.parametrize(
    "units",
    [
        [None, None, "dd/mm/aaaa hh:mm", "minutos", None],
        ["(texto)", "Código", "Fecha y hora local", "[min]", "Descripción"],
        ["Name", "-", "YYYY-MM-DD HH:MM", "Minutes, rounded", "Pick from the list"],
    ],
)
def test_a_row_of_units_in_the_publishers_words(kind, units):
    assert column(file(kind, [HEADER, units, ROW]), "duration_min") == [90]


def test_the_unit_of_such_a_row_is_heeded():
    log = "start,Lapso,cause\nfecha,horas,\n2024-03-25 10:00,2,fault\n"
    assert column(log, "duration_min", settings="columns: {duration_min: Lapso}") == [120]
    assert column("id,point,energy_kwh\n,,MWh\nc,a,2\n", "energy_kwh", "customers") == [2000]
    assert "row 2" in refusal("id,point,energy_kwh\n,,miles de kWh\nc,a,2\n", "customers")


def test_a_distribution_in_the_first_row_is_not_taken_for_units():
    table = read('node,repair_h\nS,"uniform(min=1, max=2)"\nT,4\n', "sources")
    assert table.frame.drop("_row").rows() == [("S", None, "uniform(min=1.0, max=2.0)"), ("T", 4, None)]


@pytest.mark.parametrize("row", ["a,mucho,", "a,unos 5 kVA,", "T1,kVA,", "a,,no informado", "a,,clientes"])
def test_a_bad_first_row_is_not_taken_for_units(row):
    assert "row 2" in refusal(f"id,kva,customers\n{row}\nb,1,2\n", "points")


@each_kind
@pytest.mark.parametrize(
    "filler",
    [
        [None, None, None, None, None, 0],
        [None, None, None, 0, None, Error("#DIV/0!")],
        [Error(), None, timedelta(), 0, "falla", "enero"],
    ],
)
def test_formulas_filled_past_the_last_row(kind, filler):
    rows = [[*HEADER, "Mes"], [*ROW, "marzo"], filler, filler, ["Total", None, None, 90]]
    assert rows_read(kind, rows[:-1]) == [2]
    assert notes(read(file(kind, rows[:-1])))["filled_down_rows"] == [3, 4]
    assert rows_read(kind, rows) == [2]


@pytest.mark.parametrize(
    "row",
    [[None, "T2", None, 0], [None, None, None, 30, "falla"], [Error(), Error(), Error(), Error(), Error(), 17]],
)
def test_a_last_row_that_had_something_typed_stays_bad(row):
    assert "row 3" in refusal(sheet_file("xlsx", [[*HEADER, "Parte"], [*ROW, 16], row]))


def test_a_log_of_nothing_but_placeholders_is_not_an_empty_one():
    assert "never calculated" in refusal(sheet_file("xlsx", [HEADER, *[[None, *[Formula()] * 4]] * 2]))


SIGNATURES = [
    [[], ["Elaborado por:", None, "Revisado por:"], ["Ana Ruiz", None, "Luis Soto"], ["Analista", None, "Jefe"]],
    [[], [], [None, "__________", "__________"], [None, "Ing. Ana Ruiz", "Ing. Luis Soto"], [None, "CIP 12345"]],
    [[], ["Ana Ruiz", None, "Luis Soto"], ["Jefe de operaciones", None, "Gerente general"]],
    [["Prepared by:", "Ana Ruiz"], ["Date:", None, date(2024, 7, 5)]],
    [[], ["Lima, 5 de julio de 2024"], [], ["V°B°"]],
]


@each_kind
@pytest.mark.parametrize("block", SIGNATURES)
def test_a_signature_block(kind, block):
    assert rows_read(kind, [HEADER, ROW, ROW, ["Total", None, None, 180], *block]) == [2, 3]
    assert rows_read(kind, [["SED", "Alimentador", "kVA"], ["a", "F", 5], *block], "points") == [2]


def test_data_that_begins_like_a_signature_stays():
    assert rows_read("csv", [["id", "feeder"], ["a", "F"], ["Gerente Ruiz", "F"], ["b", "F"]], "points") == [2, 3, 4]
    assert rows_read("csv", [HEADER, ROW, [], ["Firma", *ROW[1:]]]) == [2, 4]
