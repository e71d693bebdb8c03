import pickle

import pytest

import gridaudit
from gridaudit.model.shipped import shipped
from gridaudit.model.translations import language_codes


def peru(**keys):
    return {"extends": str(shipped("scenarios") / "peru" / "scenario.yaml"), **keys}


def test_a_result_speaks_the_scenarios_language_unless_told_another():
    result = gridaudit.audit(peru(language="es-CL"))
    assert "64,71" in result.describe()
    assert '<html lang="es-CL">' in result.html()
    assert "64.71" in result.describe("en")
    assert "Verdict" in gridaudit.audit("peru").describe()


def test_an_error_speaks_the_scenarios_language():
    with pytest.raises(gridaudit.InputError, match="Quiso decir pe-ntcse") as raised:
        gridaudit.audit(peru(language="es"), ["pe-ntsce"])
    assert "Did you mean pe-ntcse" in raised.value.describe("en")


def test_a_pickled_result_shows_itself_in_a_notebook():
    result = gridaudit.audit("peru")
    again = pickle.loads(pickle.dumps(result))
    assert again.html("es") == result.html("es")
    assert 'srcdoc="&lt;!doctype html&gt;' in again._repr_html_().replace("\n", "")
    assert gridaudit.list_rules()._repr_html_().startswith("<pre>")


def test_stored_tables_are_the_same_in_every_language(tmp_path):
    result = gridaudit.audit("peru")
    stored = [[path.read_bytes() for path in result.write(tmp_path / code, "csv", code)] for code in language_codes()]
    assert stored[1:] == stored[:-1]


def test_a_region_has_its_own_terms():
    result = gridaudit.audit("peru")
    assert "6 suministros, 4 SED" in result.describe("es-PE")
    assert "6 clientes, 4 CT" in result.describe("es-ES")
