import re
from datetime import datetime

import pytest
from typer.testing import CliRunner

from gridaudit.api.init import init
from gridaudit.cli.main import app
from gridaudit.model.errors import InputError
from gridaudit.model.scenario import TABLES
from gridaudit.model.table import raise_row_errors
from gridaudit.read.documents import load_yaml
from gridaudit.read.scenario import load_scenario
from gridaudit.read.scenario_documents import shipped_scenarios
from tests.support.tables import utc, workbook

ENGLISH = re.compile(r"\b(the|and|is|or|like|rows?|made up|CHECK)\b")
UNFAMILIAR = """Reporte de operaciones
NumOrden;CodTransformadorMT;DiaApertura;HoraApertura;MomentoCierre;TipoEvento;Obs
1;007;03/02/2024;10:00;03/02/2024 11:00;Falla;x
2;007;{day}/03/2024;10:00;{day}/03/2024 12:00;"Viento: fuerte, #2";"two
lines"
"""


def run(*arguments):
    return CliRunner().invoke(app, ["init", *map(str, arguments)])


@pytest.mark.parametrize("name", shipped_scenarios())
def test_a_copy_of_each_example_stands_on_its_own(tmp_path, name):
    written = init(tmp_path / "copy", name)
    assert sorted(written) == sorted(path for path in tmp_path.rglob("*") if path.is_file())
    copy, original = load_scenario(tmp_path / "copy"), load_scenario(name)
    for table in filter(original.has, TABLES):
        assert copy.table(table).frame.drop("_row").equals(original.table(table).frame.drop("_row"))
    assert copy.catalogue == original.catalogue
    comment = (tmp_path / "copy/scenario.yaml").read_text(encoding="utf-8").splitlines()[0]
    assert (tmp_path / "copy" / comment.removeprefix("# yaml-language-server: $schema=")).is_file()


@pytest.mark.parametrize("name", shipped_scenarios())
def test_a_spanish_copy_differs_only_in_its_words(tmp_path, name):
    init(tmp_path, name, lang="es-PE")
    copy, original = load_yaml(tmp_path / "scenario.yaml"), load_yaml(shipped_scenarios()[name])
    assert copy.without("name", "description", "language").data == original.without("name", "description").data
    assert copy.data["language"] == "es-PE"
    assert copy.data["description"] != original.data["description"]
    assert not ENGLISH.search(copy.path.read_text(encoding="utf-8"))


def test_a_draft_in_spanish_asks_the_same_questions(tmp_path):
    (tmp_path / "log.csv").write_text(UNFAMILIAR.format(day=5))
    for lang in ("en", "es"):
        init(tmp_path / lang, from_log=tmp_path / "log.csv", lang=lang)
    english, spanish = (load_yaml(tmp_path / lang / "scenario.yaml") for lang in ("en", "es"))
    assert spanish.data == english.data | {"language": "es"}
    text = spanish.path.read_text(encoding="utf-8")
    assert text.count("REVISAR") == english.path.read_text(encoding="utf-8").count("CHECK") > 0
    assert not ENGLISH.search(text)


def test_a_folder_alone_gets_the_default_example(tmp_path):
    assert run(tmp_path).exit_code == 0
    assert load_scenario(tmp_path).has("interruptions")


def test_without_arguments_the_examples_are_listed():
    assert "four-countries" in run().output


def test_nothing_is_replaced(tmp_path):
    (tmp_path / "points.csv").write_text("mine")
    result = run("four-countries", tmp_path)
    assert (result.exit_code, "already holds points.csv" in result.output) == (2, True)
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("points.csv", "mine")]


def test_mistaken_arguments(tmp_path):
    assert "Did you mean four-countries?" in run("for-countries", tmp_path).output
    assert "not both" in run("four-countries", tmp_path, "--from", "log.csv").output
    assert "no such file" in run("--from", tmp_path / "log.csv", tmp_path / "new").output
    assert not any(tmp_path.iterdir())


def test_a_draft_reads_the_log_once_its_questions_are_answered(tmp_path):
    (tmp_path / "log.csv").write_bytes(UNFAMILIAR.format(day=25).encode("cp1252"))
    assert run("--from", tmp_path / "log.csv", tmp_path / "new").exit_code == 0
    draft = load_yaml(tmp_path / "new/scenario.yaml").data
    assert draft["period"] == "2024-02-01..2024-03-31"
    assert draft["interruptions"] == {
        "file": "../log.csv",
        "columns": {
            "event": "NumOrden",
            "start": ["DiaApertura", "HoraApertura"],
            "end": "MomentoCierre",
            "cause": "TipoEvento",
            "point": "CodTransformadorMT",
        },
        "values": {"cause": {"Falla": "fault", "Viento: fuerte, #2": None}},
    }
    with pytest.raises(InputError, match="cause is not known"):
        raise_row_errors([load_scenario(tmp_path / "new", {"timezone": "UTC"}).table("interruptions")])
    answers = {"timezone": "UTC", "interruptions.values.cause.Viento: fuerte, #2": "force_majeure"}
    log = load_scenario(tmp_path / "new", answers).table("interruptions")
    assert log.frame.row(1)[1:6] == ("2", utc("2024-03-25 10:00"), utc("2024-03-25 12:00"), "force_majeure", "007")


def test_a_draft_leaves_an_open_date_order_to_the_user(tmp_path):
    (tmp_path / "log.csv").write_text(UNFAMILIAR.format(day=5))
    init(tmp_path, from_log=tmp_path / "log.csv")
    assert "dates:  # CHECK: day-first or month-first" in (tmp_path / "scenario.yaml").read_text(encoding="utf-8")
    assert load_scenario(tmp_path).settings.interruptions.dates is None


def test_a_draft_finds_the_period_while_the_decimal_mark_is_open(tmp_path):
    (tmp_path / "log.csv").write_text(
        "point\tstart\tend\tcause\tkva\n1\t2024-02-03 10:00\t2024-02-03 11:00\tfault\t1,296\n"
    )
    init(tmp_path, from_log=tmp_path / "log.csv")
    assert "decimal:  # CHECK: point or comma" in (tmp_path / "scenario.yaml").read_text(encoding="utf-8")
    assert load_scenario(tmp_path).settings.period.label == "2024-02"


def test_a_draft_from_a_sheet_with_names_that_say_nothing(tmp_path):
    sheets = {
        str(year): [["A", "B", "C"], [datetime(year, 1, 1, 10), datetime(year, 1, 1, 11), "x"]] for year in (2023, 2024)
    }
    (tmp_path / "log.xlsx").write_bytes(workbook(sheets))
    init(tmp_path / "both", from_log=tmp_path / "log.xlsx")
    assert load_scenario(tmp_path / "both").settings.interruptions.sheets == ("2023", "2024")
    init(tmp_path, from_log=tmp_path / "log.xlsx", sheet="2024")
    source = load_scenario(tmp_path).settings.interruptions
    assert (source.sheet, source.columns) == ("2024", {"start": ("A",), "end": ("B",), "cause": (), "point": ()})
