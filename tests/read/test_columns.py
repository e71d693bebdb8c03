import polars as pl
import pytest

from gridaudit.model.columns import Column
from gridaudit.model.scenario import TABLES
from gridaudit.read.vocabulary import other_names, spellings
from tests.support.tables import column, notes, read, refusal

TIMES = "2024-01-01 10:00,2024-01-01 11:00"
SECTOR = Column("pe_sector", "code", "", choices=("1", "2", "12"))


@pytest.mark.parametrize(
    "header",
    [
        "Incidencia,SED,Inicio,Fin,Causa,Clientes",
        "N° Evento,Cód. Transformador,FECHA Y HORA DE INICIO,Fecha/Hora Término,CAUSA,Nº de clientes afectados",
        "id_evento,CodTrafo,FechaInicio,FECHAFIN,motivo,num_usuarios",
        "Event ID,Point,Start Time,End Time,Cause,Customers",
    ],
)
def test_headers_need_no_mapping(header):
    table = read(f"{header}\nE1,007,{TIMES},Fuerza Mayor,3\n")
    assert table.frame.select("event", "point", "cause", "customers").rows() == [("E1", "007", "force_majeure", 3)]
    assert (table.frame["end"] - table.frame["start"]).dt.total_minutes().to_list() == [60]


@pytest.mark.parametrize("table", TABLES)
def test_no_word_of_the_vocabulary_names_two_columns(table):
    meanings = {}
    for own in TABLES[table].columns:
        for section in ("columns", "fallbacks", "dates", "clocks"):
            for name in [own.name, *other_names(section, table, own.name)]:
                for spelling in spellings(name):
                    assert meanings.setdefault(spelling, own.name) == own.name


def test_a_header_of_two_rows():
    text = ",Inicio,,Fin,\nCausa,Fecha,Hora,Fecha,Hora\nfalla,25/03/2024,10:00,26/03/2024,11:00\n"
    assert [str(end) for end in column(text, "end")] == ["2024-03-26 11:00:00+00:00"]


def test_a_mapping_wins_over_our_own_name():
    table = read(f"point,Trafo,start,end,cause\nx,T1,{TIMES},fault\n", settings="columns: {point: trafo}")
    assert table.frame.select("point", "point (2)").rows() == [("T1", "x")]


def test_a_column_can_be_declared_absent():
    assert (
        "customers"
        not in read(f"clientes,start,end,cause\n9,{TIMES},fault\n", settings="columns: {customers: []}").frame
    )


@pytest.mark.parametrize("header", ["SED,Transformador", "point,SED", "point,POINT"])
def test_two_columns_that_could_be_the_one_are_refused(header):
    assert "could each be point" in refusal(f"{header},start,end,cause\na,b,{TIMES},fault\n")


def test_a_repeated_header_is_refused_only_if_it_is_used():
    assert "appears 2 times" in refusal("id,kva,kva\na,1,2\n", "points")
    assert read("id,x,x\na,1,2\n", "points").frame.columns == ["_row", "id", "x", "x (2)"]


def test_a_vague_name_gives_way_to_a_precise_one():
    assert column("Cliente,Suministro,point\nAna,12,p\n", "id", "customers") == ["12"]
    assert column("Cliente,point\n12,p\n", "id", "customers") == ["12"]
    assert column(f"Fecha,Inicio,Fin,cause\n2025-01-01,{TIMES},fault\n", "start")[0].year == 2024


def test_missing_columns_are_listed_with_those_that_the_file_has():
    message = refusal("Apertura;Duración;Tipo\n1;2;3\n")
    for part in (
        "no column start",
        "no column cause",
        "no column end, duration_min or customer_minutes",
        "Apertura, Duración, Tipo",
    ):
        assert part in message


def test_mistakes_in_mappings():
    text = f"SED,start,end,cause\na,{TIMES},x\n"
    assert "Did you mean SED?" in refusal(text, settings="columns: {point: SEDE}")
    assert "Did you mean point?" in refusal(text, settings="columns: {pont: SED}")
    assert "Did you mean cause?" in refusal(text, settings="values: {cuase: {x: fault}}")
    assert "Did you mean fault?" in refusal(text, settings="values: {cause: {x: falt}}")
    assert "only a time" in refusal(text, settings="columns: {point: [SED, cause]}")


def test_guessed_and_unused_columns_are_noted():
    table = read(f"Equipo,Inicio,end,cause\na,{TIMES},fault\n")
    assert notes(table) == {"guessed_columns": "Inicio = start", "unused_columns": "Equipo"}
    assert notes(read("id,avrage_kw,district\na,1,x\n", "points")) == {"unused_columns": "avrage_kw; district"}


def test_a_value_mapping_ignores_case_and_wins_over_the_vocabulary():
    text = "start,end,cause\n" + "".join(f"{TIMES},{cause}\n" for cause in ("CAÍDA  de árbol", "Falla", "02", ""))
    mapping = 'values: {cause: {Caida de arbol: third_party, falla: transmission, 2: expansion, "": fault}}'
    assert column(text, "cause", settings=mapping) == ["third_party", "transmission", "expansion", "fault"]


def test_a_mapping_can_stand_for_a_whole_column():
    assert column(f"start,end\n{TIMES}\n", "cause", settings='values: {cause: {"": fault}}') == ["fault"]


def test_every_bad_cell_is_listed_at_once_and_its_row_stays():
    table = read(f"start,end,cause,kva\n{TIMES},Programada,1\n,soon,fault,x\n{TIMES},S/D,1\n")
    assert {error.message: error.rows for error in table.errors} == {
        "1 row with no start": (3,),
        "1 row where end is no date and time": (3,),
        "1 row with no cause": (4,),
        "1 row where cause is not known": (2,),
        "1 row where kva is not a number": (3,),
    }
    assert table.frame["cause"].to_list() == [None, "fault", None]
    assert table.without_bad_rows().frame.is_empty()


def test_attributes_are_typed_like_our_own_columns():
    attributes = (
        SECTOR,
        Column("billed_kw", "number", ""),
        Column("capital", "boolean", ""),
        Column("absent", "text", ""),
    )
    text = "id;Sector típico;Pot;CAPITAL;other\na;2.0;4,6;Sí;01\nb;urbano;1;FALSO;\n"
    table = read(text, "points", "columns: {billed_kw: Pot}, values: {pe_sector: {Urbano: 1}}", attributes)
    assert table.frame.drop("_row").rows() == [("a", "2", 4.6, True, "01"), ("b", "1", 1, False, None)]
    assert table.frame["pe_sector"].dtype == pl.Enum(SECTOR.choices)
    assert "not known" in refusal("id,pe_sector\na,1.2\nb,-1\n", "points", attributes=[SECTOR])


def test_ids_stay_text():
    ids = ["007", "7", "NA", "-", "1e3", "null", "7.0", "=HYPERLINK(1)"]
    assert column("id,kva\n" + "".join(f"{id_},1\n" for id_ in ids), "id", "points") == ids


def test_ids_that_a_spreadsheet_has_changed():
    assert column("id\n12.0\n13.0\n", "id", "points") == ["12", "13"]
    assert column("id\n1.0\n1.1\n", "id", "points") == ["1.0", "1.1"]
    assert "Excel has rounded id" in refusal("id;kva\n1,23457E+11;1\n", "points")
    assert "Excel error" in refusal("id,feeder\na,#N/A\nb,#¡REF!\n", "points")
    assert column("id\n#12\n", "id", "points") == ["#12"]


def test_a_blank_word_is_an_id_where_something_bears_it():
    text = "point,event,start,end,cause\n" + "".join(f"{word},NA,{TIMES},fault\n" for word in ("NA", "-", "S/D"))
    assert column(text, "point", more="points: [{id: NA}, {id: '-'}]") == ["NA", "-", None]
    assert column(text, "point", more="points: [{id: a}]") == [None, None, None]
    assert column(text, "event") == [None, None, None]
    assert column("id,feeder\na,NA\nb,-\n", "feeder", "points") == ["NA", None]


def test_every_row_of_a_repeated_key_is_bad():
    table = read("id,kva\na,1\nb,1\n a ,2\n,3\n,4\n", "points")
    assert [error.rows for error in table.errors] == [(5, 6), (2, 4)]
    assert table.frame["id"].to_list() == ["a", "b", None, None, None]
    twice = "customer,month,energy_kwh\na,2024-01,1\na,2024-02,1\na,ene-24,1\n"
    assert read(twice, "readings").errors[0].rows == (2, 4)


def test_lists():
    assert column('id,node,serves\ng,n,"P1; P 2,007"\nh,n,\n', "serves", "generators") == [["P1", "P 2", "007"], None]
