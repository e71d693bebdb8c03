import pickle

import pytest

import gridaudit
from gridaudit.model.shipped import shipped


@pytest.mark.parametrize("name", ["billinton", "huaraz", "peru", "pe-ntcse"])
@pytest.mark.parametrize("path", ["missing/{}", "./{}", "{}.yaml"])
def test_a_path_that_does_not_exist_is_an_error_whatever_it_ends_in(tmp_path, monkeypatch, path, name):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(gridaudit.InputError) as caught:
        gridaudit.check(path.format(name))
    assert [(problem.code, problem.file) for problem in caught.value.problems] == [
        ("nothing_to_check", path.format(name))
    ]


def test_a_mapping_and_a_loaded_scenario_are_checked_as_their_file_is(monkeypatch):
    monkeypatch.chdir(shipped("scenarios") / "peru")
    expected = gridaudit.check("peru").describe()
    assert gridaudit.check({"extends": "peru"}).describe() == expected
    assert gridaudit.check(gridaudit.load("peru")).describe() == expected


def test_a_catalogue_is_checked_with_what_it_extends(tmp_path):
    (tmp_path / "own.yaml").write_text("extends: billinton\ntypes: {cable: {repair_h: 20}}")
    result = gridaudit.check(tmp_path / "own.yaml")
    assert "Types of equipment: 6" in result.describe()
    assert list(result.summary["inputs"]) == ["catalogues/billinton.yaml", "own.yaml"]


def test_the_result_survives_pickling_and_speaks_spanish(tmp_path):
    result = pickle.loads(pickle.dumps(gridaudit.check("peru")))
    assert "es válido" in result.describe("es")
    assert "Interrupciones: 10" in result.describe("es")
    assert tmp_path / "report.xlsx" in result.write(tmp_path, "xlsx", "es")
