"""What predict, calibrate and import write for a Spanish reader."""

import pickle
import re

import fastexcel
import polars as pl
import pytest

import gridaudit
from tests.support.networks import write_scenario
from tests.support.opendss import write_model

IDENTIFIER = re.compile(r"\b[a-z]+_[a-z_]+\b")
FEEDER = {
    "format": 1,
    "name": "Alimentador",
    "timezone": "America/Lima",
    "period": 2024,
    "crews": {"speed_kmh": 40, "patrol_kmh": 5},
    "sources": [{"node": "S"}],
    "sections": [
        {"id": "T1", "from": "S", "to": "A", "length_km": 2, "failure_rate": 0.5, "repair_h": 4},
        {"id": "T2", "from": "A", "to": "B", "length_km": 900, "failure_rate": 0.25, "repair_h": 4},
    ],
    "devices": [{"id": "CB", "section": "T1", "kind": "breaker"}, {"id": "F", "section": "T2", "kind": "fuse"}],
    "generators": [{"id": "all", "node": "B"}, {"id": "G2", "node": "B"}],
    "points": [{"id": "P", "node": "B", "customers": 10}],
    "interruptions": [{"device": "CB", "start": "2024-02-10 14:00", "duration_min": 60, "cause": "fault"}],
}
MODEL = """
new line.1 bus1=s bus2=a length=4
new load.pueblo bus1=a kw=300.5
"""


def written(result, folder):
    """The page's text, and the workbook's sheets with their headings as a first row."""
    pickle.loads(pickle.dumps(result)).write(folder, "html,xlsx", "es")
    page = re.sub(r"<style>.*?</style>|<[^>]*>", " ", (folder / "report.html").read_text("utf-8"), flags=re.DOTALL)
    book = fastexcel.read_excel(folder / "report.xlsx")
    sheets = {name: book.load_sheet(name, header_row=None, dtypes="string").to_polars() for name in book.sheet_names}
    assert not IDENTIFIER.findall(page + str([sheet.rows() for sheet in sheets.values()]))
    return page, sheets


def test_a_prediction_and_its_warnings(tmp_path):
    result = gridaudit.predict(write_scenario(FEEDER, tmp_path))
    page, sheets = written(result, tmp_path / "out")
    assert "¿Está la longitud en metros? Revise: T2." in page
    assert result.tables["data-quality"]["detail"][0].endswith("Is `length_km` in metres? See: T2.")
    assert sheets["Generadores"][:, 0].to_list() == ["Generador", "all", "G2", "Todos juntos"]
    assert "Reparación" in sheets["Etapas de la interrupción"][:, 0]
    assert sheets["Tramos"].row(0)[:3] == ("Tramo", "Alimentador", "Fallas al año")


def test_a_calibration(tmp_path):
    page, sheets = written(gridaudit.calibrate(write_scenario(FEEDER, tmp_path)), tmp_path / "out")
    assert "1 tramo no tuvo fallas" in page
    assert "--shrink" not in page
    assert sheets["Sistema"].rows()[:2] == [("Según", "SAIFI", "SAIDI (h)", "CAIDI (h)"), ("Registro", "1", "1", "1")]


def test_an_import_with_the_comments_of_its_scenario(tmp_path):
    pytest.importorskip("opendssdirect")
    result = gridaudit.import_opendss(write_model(tmp_path, MODEL))
    page, sheets = written(result, tmp_path / "out")
    assert "= 300,5" in page
    assert "La fuente nunca falla" in sheets["Lo que se supuso"][:, 1]
    assert (tmp_path / "out/scenario.yaml").read_text("utf-8").startswith("# Importado de OpenDSS.")
    assert "The source never fails" in pl.read_csv(tmp_path / "out/assumptions.csv")["detail"]
    assert "con valores supuestos" in gridaudit.predict(tmp_path / "out").html("es")


@pytest.mark.parametrize(
    ("change", "code", "said"),
    [
        (
            {"sections": [*FEEDER["sections"], FEEDER["sections"][0] | {"id": "T3", "to": "B"}]},
            "loop",
            "forman una malla",
        ),
        ({"ties": [{"id": "X", "from": "Z"}]}, "unknown_node", "1 fila con un nodo al que no llega ningún tramo"),
        (
            {"crews": {"speed_kmh": 40, "plan": {"CB": [{"open": "Z"}]}}},
            "crew_plan_unknown_device",
            "el plan de CB nombra Z, que no es un equipo de la red",
        ),
    ],
)
def test_an_error_has_a_code_and_its_spanish(tmp_path, change, code, said):
    with pytest.raises(gridaudit.InputError) as caught:
        gridaudit.predict(write_scenario(FEEDER | change, tmp_path))
    assert [problem.code for problem in caught.value.problems] == [code]
    assert said in caught.value.describe("es")


@pytest.mark.parametrize("command", ["predict", "calibrate", "to_networkx"])
def test_progress_is_told_each_step(tmp_path, command):
    steps = []
    getattr(gridaudit, command)(write_scenario(FEEDER, tmp_path), progress=lambda step, *_: steps.append(step))
    assert steps[0] == "Reading the network"
    assert len(set(steps)) > 1
