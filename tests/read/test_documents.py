import pytest
from pydantic import BaseModel, ConfigDict

from gridaudit.model.errors import InputError
from gridaudit.read import size_limits
from gridaudit.read.documents import load_yaml


@pytest.fixture
def load(tmp_path):
    def load(text, encoding="utf-8"):
        (tmp_path / "a.yaml").write_bytes(text.encode(encoding))
        return load_yaml(tmp_path / "a.yaml")

    return load


def test_every_scalar_stays_text(load):
    data = load("a: [007, NO, 1e3, 12:30, 2024-01-01, 0.10, '', 'null']\nb:\nc: {d: , e: ~}\n1: x").data
    assert data == {
        "a": ["007", "NO", "1e3", "12:30", "2024-01-01", "0.10", "", "null"],
        "b": None,
        "c": {"d": None, "e": None},
        "1": "x",
    }


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_notepad_encodings(load, encoding):
    assert load("a: Ñuñoa\r\n", encoding).data == {"a": "Ñuñoa"}


def test_values_know_their_lines(load):
    document = load("a:\n  - x\n  - b: 1\n    c: 2\n")
    assert [document.line(*keys) for keys in (["a"], ["a", 1], ["a", 1, "c"], ["a", 1, "none"])] == [1, 3, 4, 3]
    assert document.part("a", 1).line("c") == 4


def test_anchors_and_merges(load):
    assert load("a: &x {p: 1, q: 2}\nb: {<<: *x, q: 3}").data["b"] == {"p": "1", "q": "3"}


ALIASES = "a0: &a0 [x, x]\n" + "".join(f"a{n + 1}: &a{n + 1} [*a{n}, *a{n}, *a{n}]\n" for n in range(30))
MISTAKES = {
    "line 3: the key a is given twice, first on line 1": "a: 1\nb: 2\na: 3",
    "5 has no value": "a: {kva: 37,5}",
    "kva:5 has no value": "a: {kva:5}",
    "spaces, not tabs": "a:\n\tb: 1",
    "Windows path": 'a: "C:\\Users\\log.csv"',
    "line 2: this is not valid YAML": "a: [1\nb: 2",
    "second document": "a: 1\n---\nb: 2",
    "not allowed": "a: !!python/name:os.getcwd",
    "no finished anchor": "a: &a [*a]",
    "key must be plain text": "[a]: 1",
    "control characters": "a: \x01",
    "the file is empty": "# nothing",
    "limit of 50 levels": "[" * 100_000,
    "limit of 500,000 values": ALIASES,
    "aliases expand past": "a: &a " + "x" * 100_000 + "\nb: [" + "*a, " * 100 + "]",
    "limit of 8 MiB for YAML": "#" * (size_limits.YAML_BYTES + 1),
}


@pytest.mark.parametrize("cause", MISTAKES)
def test_a_mistake_is_named(load, cause):
    with pytest.raises(InputError, match=cause):
        load(MISTAKES[cause])


class Inner(BaseModel):
    model_config = ConfigDict(extra="forbid")
    speed: float


class Outer(BaseModel):
    model_config = ConfigDict(extra="forbid")
    crews: dict[str, str | Inner]
    size: int


def test_validation_names_every_mistake_with_its_line(load):
    with pytest.raises(InputError) as caught:
        load("crews:\n  a: {sped: 1}\n  b: {speed: fast}\n").validate(Outer)
    assert {(problem.line, problem.message, problem.remedy) for problem in caught.value.problems} == {
        (2, "crews.a.speed is missing", ""),
        (2, "unknown key crews.a.sped", "Did you mean speed?"),
        (3, "crews.b.speed should be a number with a decimal point, but is fast", ""),
        (1, "size is missing", ""),
    }
