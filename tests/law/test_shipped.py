import re
from pathlib import Path

import pytest
from typer.testing import CliRunner

import gridaudit
from gridaudit.cli.main import app
from gridaudit.law.language.vocabulary import FUNCTIONS, OF_ENTITY, OF_INTERRUPTION
from gridaudit.model.shipped import shipped_files
from tests.support.audits import shipped

ROOT = Path(__file__).parents[2]


def run(*arguments):
    return CliRunner().invoke(app, list(map(str, arguments)))


@pytest.mark.parametrize("name", shipped_files())
def test_the_worked_examples_hold(name):
    result = gridaudit.verify_rules(name)
    assert result.summary["failed"] == 0, result.describe()
    assert shipped(name).id == name


def test_a_wrong_example_fails_with_status_1(tmp_path):
    text = (
        shipped_files()["pe-ntcser"].read_text(encoding="utf-8").replace("compensation: 10.47", "compensation: 10.48")
    )
    (tmp_path / "wrong.yaml").write_text(text, encoding="utf-8")
    done = run("rules", "test", tmp_path / "wrong.yaml")
    assert done.exit_code == 1
    assert "compensation should be 10.48, and is 10.47" in done.output


def test_the_list_names_every_shipped_regulation():
    assert [line.split()[0] for line in run("rules", "list").output.splitlines()[1:]] == list(shipped_files())
    assert {"pe-ntcse", "br-prodist", "ieee-1366"} <= shipped_files().keys()


def test_show_says_figures_and_formulas_in_spanish():
    text = run("rules", "show", "es-rd1955", "--lang", "es").output
    assert "Límites en media tensión · Urbana = Horas: 3,5; Interrupciones: 7" in text
    assert "discount_kwh = mayor de(«Energía a descontar por horas»;" in text
    assert re.findall(r"\b(?:if|else|sum|where|the|and|not)\b", text) == []


def test_show_prints_the_tables_in_force_on_a_day():
    before, after = (run("rules", "show", "es-rd1955", "--on", day).output for day in ("2006-12-31", "2007-01-01"))
    assert re.search(r"secondary +urban = hours: 6\n +unverified +urban = n: 12", before)
    assert re.search(r"primary +urban = hours: 5, n: 10", after)
    assert run("rules", "show", "es-rd1955", "--on", "31/12/2006").exit_code == 2


@pytest.mark.parametrize(
    ("file", "kind"),
    [("peru", "scenario"), ("huaraz", "scenario"), ("co-vec", "regulation"), ("billinton", "catalogue")],
)
def test_check_tells_the_kinds_of_file_apart(file, kind):
    assert gridaudit.check(file).summary["kind"] == kind


def test_check_names_a_loop_and_a_mistaken_amendment(tmp_path):
    done = run("check", ROOT / "tests/cases/predict-refuse-loop")
    assert (done.exit_code, "closed-by-mistake" in done.output) == (2, True)
    (tmp_path / "mine.yaml").write_text("extends: pe-ntcse\nparameters:\n  tolerance: {value: {lv: {d: ten}}}\n")
    done = run("check", tmp_path / "mine.yaml")
    assert (done.exit_code, "mine.yaml, line 3" in done.output) == (2, True)


def test_no_python_of_the_law_or_the_ledger_names_a_regulation_or_its_indices():
    names = "ntcse|creg|osinergmin|rd1955|ds327|ieee|dpp|go166|peru|spain|chile|colombia"
    names += "|saidi|saifi|caidi|tiepi|niepi|fmik|fmit|ttik|ttit|des|fes|diu|fiu|nic|dic"
    files = [path for folder in ("law", "ledger") for path in (ROOT / "engine/gridaudit" / folder).rglob("*.py")]
    found = {path.name: re.findall(rf"\b(?:{names})\b", path.read_text(encoding="utf-8").lower()) for path in files}
    assert len(files) > 20
    assert {name: words for name, words in found.items() if words} == {}


def test_the_reference_has_every_function_and_built_in_name():
    page = (ROOT / "docs/language.md").read_text(encoding="utf-8")
    assert [name for name in FUNCTIONS if f"`{name}(" not in page] == []
    assert [name for name in (*OF_ENTITY, *OF_INTERRUPTION) if f"`{name}`" not in page] == []


def test_a_rule_unlike_the_shipped_ones_holds():
    assert gridaudit.verify_rules(Path(__file__).with_name("monthly-guarantees.yaml")).summary["passed"] == 5
