import ast
import pickle
import re
from datetime import date
from string import Formatter

import pytest

from gridaudit.model.errors import InputError, Problem
from gridaudit.model.messages import Language, Option, Title, joined, listed, msg
from gridaudit.model.translations import language_codes, translations
from tools.update_messages import LOCALE, PACKAGE, message_uses, read_catalogue

ES = Language("es")
LANGUAGES = [code for code in language_codes() if code != "en"]


@pytest.fixture(scope="module")
def uses():
    return list(message_uses())


def fields(*texts):
    return {field for text in texts for _, field, _, _ in Formatter().parse(text) if field is not None}


@pytest.mark.parametrize("code", LANGUAGES)
def test_every_message_is_translated_with_the_same_parameters(uses, code):
    forms = translations(code).forms
    assert len(uses) > 1000
    assert [use.texts for use in uses if (use.context, use.texts[0]) not in forms] == []
    for use in uses:
        translated = forms[use.context, use.texts[0]]
        count = {"n"} if len(use.texts) > 1 else set()  # a plural need not show its count
        assert fields(*translated) | count == fields(*use.texts) | count, use
        assert (len(translated) > 1) == (len(use.texts) > 1), use


def test_a_call_that_gives_parameters_gives_them_all(uses):
    assert [use for use in uses if use.parameters and not fields(*use.texts) <= use.parameters | {"n"}] == []


@pytest.mark.parametrize("path", sorted(LOCALE.glob("*.po")), ids=lambda path: path.stem)
def test_the_catalogue_holds_no_unused_message(uses, path):
    used = {(use.context, use.texts[0]) for use in uses}
    held = {(m.context or "", m.id[0] if m.pluralizable else m.id) for m in read_catalogue(path) if m.id}
    assert held - used == set()


def test_no_message_is_built_where_the_extractor_cannot_read_it():
    built = [
        f"{path.name}:{node.lineno}"
        for path in PACKAGE.rglob("*.py")
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(node, ast.Call) and node.args
        if (getattr(node.func, "id", "") == "msg" and not isinstance(node.args[0], ast.Constant))
        or (getattr(node.func, "id", "") == "t" and isinstance(node.args[0], ast.JoinedStr | ast.BinOp))
    ]
    assert built == []


def test_flags_are_named_only_by_the_command_line(uses):
    named = [use.texts for use in uses if not use.file.startswith("cli/") and re.search(r"\B--[a-z]", use.texts[0])]
    assert named == []


def test_a_message_is_english_text_that_can_be_rendered_later():
    message = msg("{n} customer", "{n} customers", n=1234)
    assert message == "1,234 customers"
    assert [Language(code)(message) for code in ("es", "es-CL")] == ["1.234 clientes", "1.234 clientes"]
    assert ES(pickle.loads(pickle.dumps(joined([message, listed("abc")], "; ")))) == "1.234 clientes; a, b y c"


def test_users_text_is_never_taken_for_a_message():
    assert ES(msg("Did you mean {name}?", name="Fault {x}")) == "¿Quiso decir Fault {x}?"
    assert ES(Title({"en": "Fault {x}"})) == "Fault {x}"
    assert Language("es-PE")(Title({"en": "Zone", "es": "Zona"})) == "Zona"


def test_an_option_is_a_flag_on_the_command_line_and_an_argument_in_python():
    message = msg("Did you mean {name}?", name=Option("--skip-bad-rows", "skip_bad_rows"))
    assert message == "Did you mean skip_bad_rows?"
    assert Language("es", command_line=True)(message) == "¿Quiso decir --skip-bad-rows?"


@pytest.mark.parametrize(
    ("code", "number", "day"),
    [
        ("en", "1,234.56", "5 September 2024"),
        ("es", "1.234,56", "5 de septiembre de 2024"),
        ("es-PE", "1,234.56", "5 de setiembre de 2024"),
        ("es-CL", "1.234,56", "5 de septiembre de 2024"),
    ],
)
def test_a_region_has_its_own_numbers_and_dates(code, number, day):
    assert (Language(code).number(1234.56), Language(code).day(date(2024, 9, 5))) == (number, day)


def test_a_problem_keeps_its_code_and_parameters_in_every_language():
    problem = Problem("a.csv", msg("there is no format {name}", name="x"), line=1200, rows=(3, 4), code="no_such")
    error = pickle.loads(pickle.dumps(InputError(problem)))
    assert (error.problems[0].code, error.problems[0].parameters) == ("no_such", {"name": "x"})
    assert str(error) == "error: a.csv, line 1200: there is no format x (rows 3-4)"
    assert error.describe("es") == "error: a.csv, línea 1200: no existe el formato x (filas 3-4)"
