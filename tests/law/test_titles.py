"""Every name of a regulation has a title, and formulas can be read in words."""

import pickle
import re
from datetime import date

import pytest

from gridaudit.law.basis import basis_of
from gridaudit.law.evaluation import ConfiguredRegulation
from gridaudit.law.language.loading import read_merged_regulation
from gridaudit.law.language.vocabulary import BUILT_IN_TITLES, OF_ENTITY, OF_INTERRUPTION
from gridaudit.law.language.wording import formula_in_words
from gridaudit.law.settings import read_settings
from gridaudit.model.audit_tables import CAUSES, VOLTAGES
from gridaudit.model.messages import Language
from gridaudit.model.regulation import Bilingual, RegulationFile
from gridaudit.model.shipped import shipped_files
from tests.support.audits import regulation, shipped

SPANISH = Language("es")
SAME_IN_BOTH_LANGUAGES = re.compile(r"[A-Z]+'?|Comuna|Chile|Colombia")


def is_in_both_languages(text):
    return bool(text.en and text.es if isinstance(text, Bilingual) else SAME_IN_BOTH_LANGUAGES.fullmatch(text))


def texts_of(file):
    for section in (file.attributes, file.inputs, file.switches, file.parameters, file.left_out, file.definitions):
        for name, block in section.items():
            yield name, block.title
            for choice in getattr(block, "choices", ()):
                yield f"{name}.{choice}", block.titles.get(choice, "")


def basis(loaded, **settings):
    return basis_of(ConfiguredRegulation(loaded, read_settings([loaded], None, settings)[0]), [date(2024, 12, 31)])


@pytest.mark.parametrize("name", shipped_files("rules"))
def test_shared_rules_have_every_title_in_both_languages(name):
    file = read_merged_regulation(shipped_files("rules")[name]).document.validate(RegulationFile)
    assert [name for name, text in texts_of(file) if not is_in_both_languages(text)] == []


@pytest.mark.parametrize("name", shipped_files())
def test_a_shipped_regulation_has_every_title_in_both_languages(name):
    loaded = shipped(name)
    file = loaded.file
    texts = [*texts_of(file), ("title", file.title), ("country", file.country)]
    texts += [("note", note) for note in file.notes] + [("example", example.name) for example in file.examples]
    for level in loaded.levels.values():
        texts += [(level.name, level.block.title), *((q.name, q.block.title) for q in level.quantities.values())]
    choices = {
        "others",
        *CAUSES,
        *VOLTAGES,
        *(choice for block in file.attributes.values() for choice in block.choices),
    }
    for name, parameter in loaded.parameters.items():
        keys = {key for version in parameter.versions for path in version.cells for key in path} - choices
        texts += [(f"{name}.{key}", parameter.block.titles.get(key, "")) for key in keys if " " not in key]
    assert [name for name, text in texts if not is_in_both_languages(text)] == []


@pytest.mark.parametrize("name", shipped_files())
def test_no_identifier_is_left_in_the_words_of_a_shipped_regulation(name):
    loaded = shipped(name)
    texts = [formula_in_words(formula, loaded.titles, level) for formula, level in loaded.formulas_by_text.values()]
    texts += [text for figure in basis(loaded).figures for text in (figure.full_title, figure.value_text)]
    spanish = " ".join(map(SPANISH, [*texts, *loaded.titles.notes]))
    assert re.findall(r"\w+_\w+|\b(?:if|else|and|or|not|where|hours|lv|mv|hv)\b", spanish) == []


def test_every_built_in_name_has_a_title():
    assert {*OF_ENTITY, *OF_INTERRUPTION} <= BUILT_IN_TITLES.keys()


def test_a_key_takes_the_title_of_the_choice_that_it_is():
    assert SPANISH(shipped("cl-ds327").titles.dotted("urban_limit.hv")) == "Límites por cliente · Alta tensión"
    titles = shipped("es-rd1955").titles
    assert SPANISH(titles.cell("zonal", ("rural_dispersed", "p80"))).endswith("Rural dispersa · Percentil 80 del TIEPI")
    assert SPANISH(titles.cell("zone_by_supplies", ("over 20000",))).endswith("Más de 20.000")


def test_a_name_with_no_title_is_written_as_words():
    loaded = regulation(
        "period: year\nattributes: {tariff_class: {choices: [small_business, home]}}\n"
        "levels: {customer: {quantities: {hours_out: sum(hours)}}}"
    )
    titles = loaded.titles
    assert [titles.name("tariff_class"), titles.choice("tariff_class", "small_business")] == [
        "Tariff class",
        "Small business",
    ]
    assert [titles.quantity("customer", "hours_out"), SPANISH(titles.level("customer"))] == ["Hours out", "Clientes"]


@pytest.mark.parametrize(
    ("formula", "spanish"),
    [
        ("1 - (2 - 0.5) * 3 / (4 * 5)", "1 - (2 - 0,5) \N{MULTIPLICATION SIGN} 3 / (4 \N{MULTIPLICATION SIGN} 5)"),
        ("1 - (2 - 3) - -(4 + 5)", "1 - (2 - 3) - -(4 + 5)"),
        ("(1 if voltage == 'lv' else 2) + 3", "(1 si «Nivel de tensión» = Baja tensión; si no, 2) + 3"),
        ("not (kva > 1 or kva <= 0)", "no («kVA instalados» > 1 o «kVA instalados» ≤ 0)"),
        ("count(where=cause in [fault])", "número(interrupciones; si «Causa» está entre [Falla])"),
        ("sum(min(sum(hours), 5), over=day)", "suma(menor de(suma(«Horas»); 5); sobre días)"),
    ],
)
def test_a_formula_in_words_keeps_its_meaning(formula, spanish):
    loaded = regulation(f'period: year\nlevels: {{customer: {{quantities: {{x: "{formula}"}}}}}}')
    checked = loaded.levels["customer"].quantities["x"].formula
    assert SPANISH(formula_in_words(checked, loaded.titles, "customer")) == spanish


def test_the_deepest_formula_that_loads_can_be_written_and_pickled():
    loaded = regulation(f"period: year\nlevels: {{system: {{quantities: {{x: {'abs(' * 48}kva{')' * 48}}}}}}}")
    text = formula_in_words(loaded.levels["system"].quantities["x"].formula, loaded.titles)
    assert SPANISH(pickle.loads(pickle.dumps(text))).count("valor absoluto(") == 48


def test_departures_are_said_in_titles_and_a_new_title_is_none():
    loaded = regulation(
        "extends: pe-ntcse\nparameters: {tolerance: {value: {lv: {d: 12.5}}}}\n"
        "attributes: {pe_service: {titles: {rural: Campo}}}\nleft_out: {short: {when: minutes < 1}}"
    )
    (amended,) = (figure for figure in basis(loaded).figures if figure.value == "d: 12.5")
    assert amended.ref == "NTCSE 6.1.4; for lv.d: law.yaml"
    assert SPANISH(amended.ref) == "NTCSE 6.1.4; para Baja tensión · D': law.yaml"
    found = basis(loaded, sector_and_service="compounded").departures
    assert [(SPANISH(d.title), SPANISH(d.shipped_text), SPANISH(d.used_text)) for d in found] == [
        (
            "No cuentan · Menos de tres minutos · Condición",
            "«Minutos» < «Interrupción mínima que cuenta»",
            "«Minutos» < 1",
        ),
        ("Tolerancias N' y D' (horas) · Baja tensión · D'", "10", "12,5"),
        ("Si el sector y el servicio amplían una tolerancia", "Rige la mayor", "Se acumulan"),
    ]
