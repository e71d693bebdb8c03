"""The scenario's `language`, and the errors of YAML and of pydantic in Spanish."""

import re

import pytest
import yaml
from pydantic import BaseModel, Field

from gridaudit.model.errors import InputError
from gridaudit.model.regulation import RegulationFile
from gridaudit.model.running_language import choosing_language
from gridaudit.read import documents
from gridaudit.read.documents import load_yaml
from gridaudit.read.scenario import load_scenario

ENGLISH = re.compile(r"\b(the|is|should|not|but|and|or|of|found|expected|while|input|valid|must|with)\b", re.IGNORECASE)


def error_of(tmp_path, text):
    (tmp_path / "scenario.yaml").write_text(text, encoding="utf-8")
    with pytest.raises(InputError) as caught:
        load_scenario(tmp_path)
    return caught.value


@pytest.mark.parametrize("text", ["perid: 2024", "format: 9", "extends: gone", "a: [1", "name: a\nname: b"])
def test_the_language_is_known_before_any_error(tmp_path, text):
    with choosing_language() as choice:
        error_of(tmp_path, f"{text}\nlanguage: es-PE\n")
    assert choice.of_scenario == "es-PE"


@pytest.mark.parametrize(("own", "expected"), [("", "es-CL"), ("language: es_pe", "es-PE"), ("language:", None)])
def test_a_variant_has_the_language_of_its_base_unless_it_says_otherwise(tmp_path, own, expected):
    (tmp_path / "base.yaml").write_text("language: es-CL")
    (tmp_path / "scenario.yaml").write_text(f"extends: base.yaml\n{own}")
    with choosing_language() as first:
        scenario = load_scenario(tmp_path)
    with choosing_language() as again:
        load_scenario(scenario)
    assert (scenario.language, first.of_scenario, again.of_scenario) == (expected, expected, expected)


def test_a_mapping_gives_its_language_before_any_error():
    with choosing_language() as choice, pytest.raises(InputError):
        load_scenario({"name": object(), "language": "es"})
    assert choice.of_scenario == "es"


@pytest.mark.parametrize(
    ("text", "spanish"),
    [
        ("language: klingon", "klingon"),
        ("crews: {speed_kmh: 0}", "crews.speed_kmh debe ser mayor que 0, pero es 0"),
        ("crews: {speed_kmh: inf}", "debe ser un número finito"),
        ("crews: {model: x}", "debe ser 'search' o 'staged', pero es x"),
        ("crews: {model: staged}", "necesita patrol_kmh"),
        ("crews: []", "debe ser un bloque de claves y valores, pero es una lista"),
        ("format: 1.5", "debe ser un número entero"),
        ("economics: {discount_rate: 12}", "debe ser menor o igual que 1, pero es 12"),
        ("planning: {weights: {x: 1}, ties: {remote: quizá}}", "debe ser true o false"),
        ("catalogue: {types: {a: {repair_h: 'gamma(1)'}}}", "gamma no es una distribución"),
        ("timezone: lima", "America/Lima?"),
        ("period: 2024-S3", "no es un periodo"),
        ("period: 0000", "no es un periodo"),
    ],
)
def test_wrong_settings_are_described_in_spanish(tmp_path, text, spanish):
    error = error_of(tmp_path, text)
    assert spanish in error.describe("es")
    assert not ENGLISH.search(error.describe("es"))
    assert all(problem.code for problem in error.problems)


@pytest.mark.parametrize("loader", [yaml.SafeLoader, documents._LOADER])
@pytest.mark.parametrize(
    ("text", "spanish"),
    [
        ("a: b: c", "hay dos puntos donde"),
        ("a: [1\nb: 2", "el ] de cierre (en lo que empieza en la línea 1)"),
        ("a: {b: 1\nc: 2", "el } de cierre"),
        ("a: 1\nb\nc: 2", "le faltan los dos puntos"),
        ("a:\n    b: 1\n  c: 2", "no encaja"),
        ("a: 'b", "comillas sin cerrar"),
        ("a: @b", "ningún valor puede empezar"),
        ("a: - b", "no puede empezar una lista"),
        ('a: "C:\\Users"', "rutas de Windows"),
        ("a: |9x", "no se puede leer a partir de este punto"),
    ],
)
def test_bad_yaml_is_described_in_spanish(tmp_path, monkeypatch, loader, text, spanish):
    monkeypatch.setattr(documents, "_LOADER", loader)
    described = error_of(tmp_path, text).describe("es")
    assert spanish in described
    assert not ENGLISH.search(described)


class Unusual(BaseModel):
    step: int = Field(multiple_of=5)


@pytest.mark.parametrize(
    ("model", "text", "spanish"),
    [
        (Unusual, "step: 7", "step no puede ser 7"),
        (RegulationFile, "id: Año", "no sirve como nombre"),
        (RegulationFile, "in_force: {since: ayer}", "ayer"),
        (RegulationFile, "examples: [{name: a, scenario: {}, expect: []}]", "al menos 1 elemento"),
    ],
)
def test_no_sentence_of_a_library_is_shown(tmp_path, model, text, spanish):
    (tmp_path / "a.yaml").write_text(text, encoding="utf-8")
    with pytest.raises(InputError) as caught:
        load_yaml(tmp_path / "a.yaml").validate(model)
    assert spanish in caught.value.describe("es")
    assert "Invalid" not in caught.value.describe("es")
    assert not ENGLISH.search(caught.value.describe("es"))
