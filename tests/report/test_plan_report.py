"""The two investment commands share their options, and every planning result reads wholly in Spanish."""

import pickle
import re
from inspect import signature

import fastexcel
import pytest
from typer.main import get_command
from typer.testing import CliRunner

import gridaudit
from gridaudit.cli.main import app
from tests.support.networks import line, write_scenario

RELEASED = ["scenario", "count", "budget", "minimise", "move_open_points", "regulations", "settings", "comply"]
RELEASED += ["years", "seed", "time_limit_s", "overrides", "progress"]
IDENTIFIER = re.compile(r"\b[a-z]+_[a-z_]+\b|\b(?:before|after|add|build|switch|exact|source)\b")


def test_both_functions_show_every_released_argument_in_its_place():
    assert list(signature(gridaudit.plan_ties).parameters) == RELEASED
    assert list(signature(gridaudit.plan_devices).parameters) == RELEASED[:4] + RELEASED[5:]
    assert gridaudit.plan_devices.__name__ == "plan_devices" and "remote control" in gridaudit.plan_devices.__doc__


def test_only_ties_have_open_points_to_move():
    with pytest.raises(TypeError, match=r"plan_devices.*move_open_points"):
        gridaudit.plan_devices("huaraz-planning", move_open_points=True)
    assert CliRunner().invoke(app, ["plan", "devices", "huaraz-planning", "--move-open-points"]).exit_code == 2


@pytest.mark.parametrize("subject", ["devices", "ties"])
def test_the_command_has_the_defaults_of_the_function(subject):
    flags = {each.name: each.default for each in get_command(app).commands["plan"].commands[subject].params}
    arguments = signature(getattr(gridaudit, f"plan_{subject}")).parameters
    flags["time_limit_s"] = flags["time_limit"]
    for name in ("count", "budget", "minimise", "comply", "years", "seed", "time_limit_s"):
        assert flags[name] == arguments[name].default


def test_the_command_line_is_told_the_flag_in_spanish():
    run = CliRunner().invoke(app, ["plan", "ties", "two-feeders", "--time-limit", "0", "--lang", "es"])
    assert run.exit_code == 2 and "--time-limit" in run.output and "segundos" in run.output


@pytest.mark.parametrize(
    ("run", "sheet", "figure"),
    [
        (lambda _: gridaudit.plan_devices("huaraz-planning"), "Curva de costos", 3.927),  # Apaza 2008
        (lambda _: gridaudit.plan_ties("two-feeders", count=1), "Cada candidato por separado", None),
        (lambda _: gridaudit.plan_crews("nine-switches"), "Tramos", 11.743),  # Basanta 2020
        (
            lambda folder: gridaudit.plan_crews(write_scenario(line(2, crews={"alert_h": 1}, devices=[]), folder)),
            "Plan",
            12,
        ),
        (lambda _: gridaudit.sweep("nine-switches", {"crews.speed_kmh": [30, 60]}), "Casos", None),
    ],
)
def test_the_spanish_page_and_workbook_hold_no_identifier_and_the_summary_holds_numbers(run, sheet, figure, tmp_path):
    result = pickle.loads(pickle.dumps(run(tmp_path)))
    result.write(tmp_path / "out", "xlsx", "es")
    book = fastexcel.read_excel(tmp_path / "out/report.xlsx")
    assert sheet in book.sheet_names
    tables = {name: book.load_sheet(name, header_row=None).to_polars() for name in book.sheet_names}
    cells = [str(cell) for table in tables.values() for row in table.rows() for cell in row]
    page = re.sub(r"<style.*?</style>|<[^>]*>", " ", result.html("es"), flags=re.DOTALL)
    text = " ".join([*tables, *cells, page])
    for users_own in ("crews.speed_kmh", "load-switch", result.summary["name"]):
        text = text.replace(users_own, "")
    assert IDENTIFIER.findall(text) == []

    row = next(row for row in tables["Resumen"].rows() if row[0] == "SAIDI (h)")
    saidi = result.tables["system"]["saidi"]
    assert float(row[2]) == (figure or round(saidi.max() if sheet == "Casos" else saidi[1], 3))
