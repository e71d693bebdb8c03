"""Bring the message catalogue in step with the source: `python -m tools.update_messages [NEW_LANGUAGE]`.

New messages are added with an empty translation, and those no longer used are dropped. A regional file keeps only the
messages that it words differently.
"""

import ast
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from babel.messages.catalog import Catalog
from babel.messages.pofile import read_po, write_po
from jinja2 import Environment, nodes
from typer.main import get_command

from gridaudit.cli.help import english_texts
from gridaudit.cli.main import app
from gridaudit.read.example_texts import example_texts

PACKAGE = Path(__file__).resolve().parents[1] / "engine" / "gridaudit"
LOCALE = PACKAGE / "model" / "locale"


@dataclass(frozen=True)
class MessageUse:
    """One place where the source asks for a message. `parameters` is None where they cannot be read off the call."""

    file: str
    texts: tuple[str, ...]
    context: str
    parameters: frozenset[str] | None


def message_uses() -> Iterator[MessageUse]:
    yield from (MessageUse("cli/help.py", (text,), "", frozenset()) for text in english_texts(get_command(app)) if text)
    yield from (MessageUse("read/example_texts.py", (text,), "", frozenset()) for text in example_texts())
    for path in sorted(PACKAGE.rglob("*")):
        file = path.relative_to(PACKAGE).as_posix()
        if path.suffix == ".py":
            yield from _in_python(file, ast.parse(path.read_text(encoding="utf-8")))
        elif path.suffix == ".html":
            yield from _in_template(file, Environment().parse(path.read_text(encoding="utf-8")))


def _in_python(file: str, tree: ast.Module) -> Iterator[MessageUse]:
    for node in ast.walk(tree):
        if isinstance(node, ast.Call) and _asks_for_message(file, node.func):
            texts = tuple(arg.value for arg in node.args if isinstance(arg, ast.Constant))
            keywords = {keyword.arg: getattr(keyword.value, "value", None) for keyword in node.keywords}
            if texts:
                yield _use(file, texts, keywords)


def _asks_for_message(file: str, function: ast.expr) -> bool:
    name = getattr(function, "id", None) or getattr(function, "attr", None)
    return name in ("msg", "t") or (name == "self" and file == "model/messages.py")


def _in_template(file: str, tree: nodes.Template) -> Iterator[MessageUse]:
    for call in tree.find_all(nodes.Call):
        texts = tuple(arg.value for arg in call.args if isinstance(arg, nodes.Const))
        if isinstance(call.node, nodes.Name) and call.node.name == "t" and texts:
            keywords = {keyword.key: getattr(keyword.value, "value", None) for keyword in call.kwargs}
            yield _use(file, texts, keywords | ({None: None} if call.dyn_kwargs else {}))


def _use(file: str, texts: tuple[str, ...], keywords: dict) -> MessageUse:
    context = keywords.pop("context", "")
    return MessageUse(file, texts, context, None if None in keywords else frozenset(keywords))


def read_catalogue(path: Path) -> Catalog:
    with path.open("rb") as file:
        return read_po(file)


def updated(path: Path, uses: list[MessageUse]) -> Catalog:
    """The catalogue of `path` with exactly the messages in use."""
    old = read_catalogue(path) if path.exists() else Catalog(locale=path.stem)
    new = Catalog(locale=path.stem, fuzzy=False)
    new.mime_headers = [("Plural-Forms", old.plural_forms)]
    is_regional = "_" in path.stem
    for use in uses:
        english = use.texts if len(use.texts) > 1 else use.texts[0]
        known = old.get(english, use.context or None)
        if known is not None and known.pluralizable != (len(use.texts) > 1):
            known = None
        if known is not None or not is_regional:
            new.add(english, known.string if known else None, [(use.file, 0)], context=use.context or None)
    return new


def write_catalogue(catalogue: Catalog, path: Path) -> None:
    """The header holds no dates or names, so that the file changes only with its messages."""
    header = {
        "Language": path.stem,
        "Content-Type": "text/plain; charset=utf-8",
        "Plural-Forms": catalogue.plural_forms,
    }
    for message in catalogue:
        message.flags.clear()
    with path.open("wb") as file:
        file.write(b'msgid ""\nmsgstr ""\n')
        file.writelines(f'"{name}: {value}\\n"\n'.encode() for name, value in header.items())
        file.write(b"\n")
        write_po(file, catalogue, width=120, omit_header=True, include_lineno=False)


def main(new_languages: list[str]) -> None:
    uses = list(message_uses())
    for path in [*LOCALE.glob("*.po"), *(LOCALE / f"{code.replace('-', '_')}.po" for code in new_languages)]:
        write_catalogue(updated(path, uses), path)


if __name__ == "__main__":
    main(sys.argv[1:])
