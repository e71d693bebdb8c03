"""Totals, titles, headers and times as reports from Spanish-speaking offices have them."""

import pytest

from gridaudit.model.columns import Column
from tests.support.tables import column, notes, read, refusal, utc

LOG = "Evento;SED;Inicio;Fin;Causa\nE1;7;25/03/2024 17:30;25/03/2024 18:00;Falla\n"
POINTS = "id;feeder;kva\nA;L1;630\nB;L1;400,5\nC;L2;50\n"
CUSTOMERS = "id;point;energy_kwh\na;A;10\nb;A;5\n"


@pytest.mark.parametrize(
    ("table", "text", "row"),
    [
        ("interruptions", LOG, "Total;1 evento;;Horas:;0,5"),
        ("interruptions", LOG, "TOTAL:;1;-;-;-"),
        ("points", POINTS, "Total;Todos;1.080,5"),
        ("points", POINTS, "Total;3 CT;"),
        ("points", POINTS, ";;1080,5"),
        ("customers", CUSTOMERS, "TOTAL;2 clientes;99"),
    ],
)
def test_a_wordy_or_bare_total_is_no_data(table, text, row):
    found = read(f"{text}{row}\n", table, more="points: [{id: A}]" * (table == "customers"))
    assert not found.errors
    assert notes(found)["totals_rows"] == [text.count("\n") + 1]


def test_a_subtotal_is_known_by_its_sum():
    text = POINTS.replace("C;", "Total L1;L1;1.030,5\nC;") + "Total Norte;L2;75\n"
    assert column(text, "id", "points") == ["A", "B", "C", "Total Norte"]


def test_rows_that_only_resemble_totals_are_kept():
    assert column(CUSTOMERS + "Total;A;15,5\n", "id", "customers", more="points: [{id: A}]") == ["a", "b", "Total"]
    assert "no id" in refusal(POINTS + ";;75\n", "points")
    assert "no cause" in refusal(LOG + "Total;7;26/03/2024 17:30;;\n")


def test_labelled_titles_page_feet_and_units_are_skipped():
    table = read(f"Desde;01/01/2024;Hasta;30/06/2024;\n{LOG}Elaboró: A;;;Fecha: 01/07/2024;\nPágina 1 de 1;;;;\n")
    assert notes(table).items() >= {"title_rows": [1], "footnotes": [4, 5]}.items()
    assert column("id,node,start_h,availability\n,-,h,-\nG,N,2,1\n", "start_h", "generators") == [2]


@pytest.mark.parametrize(
    "start",
    [
        "17:30 25/03/2024",
        "25/03/2024-17:30",
        "25/03/2024 1730",
        "2024-03-25-17.30.00.000000",
        "Mon Mar 25 17:30:00 2024",
        "2024-03-25 12:30 (UTC−05:00)",
        "2024-03-25T12:30-05:00[America/Lima]",
    ],
)
def test_further_ways_to_write_a_time(start):
    assert column(f"start;minutes;cause\n{start};5;fault\n", "start") == [utc("2024-03-25 17:30")]


def test_a_column_of_clocks_may_lack_colons_but_not_its_zeros():
    text = "F. Inicio;Hora inicio (hh:mm);minutos;Causa de la interrupción\n25/03/2024;{};5;Falla\n"
    for clock in ("0830", "083000", "00/01/1900 08:30"):
        assert column(text.format(clock), "start") == [utc("2024-03-25 08:30")]
    assert "no date and time" in refusal(text.format("830"))


def test_a_vague_header_counts_only_if_its_cells_are_codes():
    zone = [Column("es_zone", "code", "", choices=("urban", "semi_urban"))]
    assert column("id;Zona\nA;Urbana\nB;S/D\n", "es_zone", "points", attributes=zone) == ["urban", None]
    assert "es_zone" not in read("id;Zona\nA;Urbana\nB;Norte\n", "points", attributes=zone).frame


def test_a_network_table_lists_the_columns_that_it_leaves_unused():
    table = read("Tramo;Desde;Hasta;Reparación (horas);Búsqueda\nT;a;b;2,5;1\n", "sections")
    assert table.frame["repair_h"].to_list() == [2.5]
    assert notes(table)["unused_columns"] == "Búsqueda"


def test_only_a_share_may_be_a_percentage():
    assert column("id;from;probability\nA;n;60%\nB;n;7,5 %\nC;n;0,9\n", "probability", "ties") == [0.6, 0.075, 0.9]
    assert "not a number" in refusal("id;kva\nA;60%\n", "points")


def test_names_that_look_alike_are_listed():
    table = read("id,feeder\nA,Peñón\nB,Sur\nC,PENON\n", "points")
    assert notes(table) == {"look_alike_names": [2, 4]}


def test_a_suggested_mapping_can_be_pasted():
    text = LOG.replace("Falla", "Poda: árboles, #2")
    setting = refusal(text).partition("table.csv, ")[2].splitlines()[0][:-1]
    assert column(text, "cause", settings=setting.replace("...", "maintenance")) == ["maintenance"]
