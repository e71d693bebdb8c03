"""Runs the commands and the code of the manual, page by page, each in an empty folder.

| Block | Is |
|---|---|
| `console` | Run. Its other lines must be in the command's output, in their order; `...` stands for any text. |
| `python` | Run. |
| `diff title="FILE"` | Applied to the file. |
| `KIND title="FILE"` | Written to the file. |
| `KIND from="FILE"` | Lines that the file must hold, as for a command's output. |

A command must exit with 0, unless the output shown starts with `error:`.
"""

import re
import runpy
import shlex
import shutil
from pathlib import Path

import pytest
from typer.testing import CliRunner

import gridaudit
from gridaudit.cli.main import app
from gridaudit.model.shipped import shipped, shipped_files

ROOT = Path(__file__).parents[1]
PAGES = sorted([*ROOT.glob("README*.md"), *ROOT.glob("docs/**/*.md")])
BLOCK = re.compile(r'^```(\w+)(?: (title|from)="([^"]+)")?\n(.*?)^```', re.MULTILINE | re.DOTALL)


def name_of(page):
    return page.relative_to(ROOT).as_posix()


def read(path):
    return Path(path).read_text(encoding="utf-8")


def blocks(page):
    return [block for block in BLOCK.findall(read(page)) if block[1] or block[0] in ("console", "python")]


def lines_missing(shown, actual):
    """The shown lines that the actual text lacks at their place. A page may break a long line where it likes."""
    rest, missing = f" {' '.join(actual.split())} ", []
    for line in shown.splitlines():
        pieces = [re.escape(" ".join(piece.split())) for piece in line.split("...")]
        if found := re.search(f"(?<= ){'.*?'.join(pieces)}(?= )", rest) if line.strip() else None:
            rest = rest[found.end() :]
        elif line.strip():
            missing.append(line)
    return missing


def run_commands(text):
    for line, shown in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", text.replace("\\\n", " "), re.MULTILINE):
        program, *arguments = shlex.split(line, comments=True)
        if program == "cp":
            shutil.copy(*arguments)
            continue
        done = CliRunner().invoke(app, arguments)
        status = 2 if shown.startswith("error:") else 0
        assert (program, done.exit_code) == ("gridaudit", status), f"{line}\n{done.output}{done.exception!r}"
        assert lines_missing(shown, done.output.replace("\\", "/")) == [], f"{line}\n{done.output}"


def apply_diff(text, path):
    """Replace the lines marked `-` by those marked `+`. With no line to find, they go at the end."""
    lines = text.splitlines(keepends=True)
    old, new = ("".join(line[1:] for line in lines if line[0] != other) for other in "+-")
    content = read(path)
    assert not old or content.count(old) == 1, f"{old}\nis not once in\n{content}"
    path.write_text(content.replace(old, new) if old else content + new, encoding="utf-8")


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page)], ids=name_of)
def test_the_examples_run_and_give_what_is_shown(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = {}
    for kind, role, file, text in blocks(page):
        if kind == "diff":
            apply_diff(text, Path(file))
        elif role == "from":
            assert lines_missing(text, read(file)) == [], read(file)
        elif role == "title":
            Path(file).parent.mkdir(parents=True, exist_ok=True)
            Path(file).write_text(text, encoding="utf-8")
        elif kind == "python":
            exec(compile(text, page.name, "exec"), names)
        else:
            run_commands(text)


def test_a_shown_line_must_be_whole_and_in_its_place():
    actual = "Owed:  12.50 USD\n3 limits exceeded"
    assert lines_missing("Owed: ... USD\n3 limits\nexceeded", actual) == []
    assert lines_missing("2.50 USD", actual) == ["2.50 USD"]
    assert lines_missing("3 limits exceeded\nOwed:", actual) == ["Owed:"]


@pytest.mark.parametrize("page", PAGES, ids=name_of)
def test_the_links_lead_somewhere(page):
    for file, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", BLOCK.sub("", read(page))):
        target = page.parent / file if file else page
        assert target.exists(), file
        if anchor:
            headings = re.findall(r"^#+ (.*)", BLOCK.sub("", read(target)), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]


@pytest.mark.parametrize(("readme", "folder"), [("README.md", "docs"), ("README.es.md", "docs/es")])
def test_the_readme_lists_every_page(readme, folder):
    index = read(ROOT / readme)
    assert [page.name for page in (ROOT / folder).glob("*.md") if f"({name_of(page)})" not in index] == []


@pytest.mark.parametrize("page", ["docs/regulations.md", "docs/es/normas.md"])
def test_every_shipped_regulation_is_described(page):
    assert [name for name in shipped_files() if f"| `{name}` |" not in read(ROOT / page)] == []


def test_every_public_name_exists_and_is_documented():
    page = read(ROOT / "docs/python.md")
    assert [name for name in gridaudit.__all__ if f"`{name}" not in page or not getattr(gridaudit, name).__doc__] == []


def test_the_exports_of_the_tutorial_are_those_of_their_generator(tmp_path):
    def contents(folder):
        return {path.relative_to(folder): path.read_bytes() for path in folder.rglob("*.csv")}

    runpy.run_path(str(ROOT / "tools/make_peru_exports.py"))["main"](tmp_path)
    assert contents(tmp_path) == contents(shipped("scenarios") / "peru-exports")
