"""Finding scenario and catalogue files, and merging each with what it extends."""

import re
from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path

from gridaudit.model.errors import InputError
from gridaudit.model.messages import msg
from gridaudit.model.running_language import prefer_language
from gridaudit.model.scenario import TABLES
from gridaudit.model.shipped import shipped, shipped_files
from gridaudit.read import size_limits
from gridaudit.read.documents import Document, load_yaml
from gridaudit.read.encodings import to_utf8
from gridaudit.read.extends import ExtendsWalker, FileKind, deep_merge, existing_file, relative_name, resolve_path
from gridaudit.read.files import read_bytes

_LANGUAGE_LINE = re.compile(r"""^language:[ \t]+["']?([\w-]+)""", re.MULTILINE)


def shipped_scenarios() -> dict[str, Path]:
    """The file of each shipped example, by name."""
    return {path.parent.name: path for path in sorted(shipped("scenarios").glob("*/scenario.yaml"))}


def find_scenario(source: str | Path, folder: Path = Path()) -> Path | None:
    """The file that a path, a folder or a shipped example's name stands for."""
    path = resolve_path(str(source), folder)
    return existing_file(path, path / "scenario.yaml", path / "scenario.yml") or shipped_scenarios().get(str(source))


def find_catalogue(source: str, folder: Path = Path()) -> Path | None:
    """The file that a path or a shipped catalogue's name stands for."""
    return existing_file(resolve_path(source, folder)) or shipped_files("scenarios/catalogues").get(source)


def load_scenario_yaml(path: Path, file: str | None = None) -> Document:
    """Read a scenario's file. If that is not valid YAML, its `language` line still says how to report the error."""
    try:
        return load_yaml(path, file)
    except InputError:
        with suppress(InputError):
            text = to_utf8(read_bytes(path, path.name, size_limits.YAML_BYTES), path.name).decode()
            if found := _LANGUAGE_LINE.search(text):
                prefer_language(found[1])
        raise


def merged_scenario(document: Document) -> tuple[Document, dict[str, str]]:
    """The scenario merged with those that it extends and with its catalogue, and the hash of each of those files."""
    walker = _walker_from(document)
    return walker.walk(document, _scenario_kind(language_is_known=False)), walker.hashes


def merged_catalogue(document: Document) -> tuple[Document, dict[str, str]]:
    """The catalogue merged with those that it extends, and the hash of each of those files."""
    walker = _walker_from(document)
    return walker.walk(document, _CATALOGUE), walker.hashes


def _walker_from(document: Document) -> ExtendsWalker:
    folder = document.path.resolve().parent
    return ExtendsWalker(lambda path, _taken: relative_name(path, folder))


def _scenario_kind(language_is_known: bool) -> FileKind:
    """A base scenario gives the language only where no variant of it has."""
    merge = partial(_merge_scenario, language_is_known=language_is_known)
    read = load_yaml if language_is_known else load_scenario_yaml
    return FileKind(find_scenario, shipped_scenarios, msg("there is no scenario {name}"), merge, read, "scenario")


def _merge_scenario(walker: ExtendsWalker, document: Document, language_is_known: bool) -> Document:
    if not isinstance(document.data, dict):
        message = msg("a scenario is a mapping of keys such as period, points, interruptions")
        raise InputError(document.problem([], message, code="scenario_not_mapping"))
    if "language" in document.data and not language_is_known:
        prefer_language(str(document.data["language"]))
        language_is_known = True
    document.refuse_newer_format()
    base = None
    if isinstance(document.data.get("extends"), str):
        base = walker.follow(document, ("extends",), _scenario_kind(language_is_known))
    if catalogue := _named_catalogue(walker, document):
        document = document.with_part("catalogue", catalogue)
        base = base.without("catalogue") if base else None
    return _merge_variant(base, document) if base else document


def _merge_variant(base: Document, variant: Document) -> Document:
    data, locations = dict(base.data), dict(base.locations)
    for name in TABLES:
        table = variant.data.get(name)
        if isinstance(table, dict) and "rows" not in table and isinstance(data.get(name), str):
            # The variant adds settings to a table of which the base gives only the path.
            data[name] = {"file": data[name]}
            locations[name, "file"] = base.location(name)
        elif table is not None and not isinstance(table, dict):
            locations = {keys: location for keys, location in locations.items() if keys[:1] != (name,)}
    return replace(variant, data=deep_merge(data, variant.data), locations={**locations, **variant.locations})


def _named_catalogue(walker: ExtendsWalker, scenario: Document) -> Document | None:
    """The whole catalogue, if the scenario names a file for it or extends one."""
    written = scenario.data.get("catalogue")
    if isinstance(written, str):
        return walker.follow(scenario, ("catalogue",), _CATALOGUE)
    if isinstance(written, dict) and isinstance(written.get("extends"), str):
        return _merge_catalogue(walker, scenario.part("catalogue"))
    return None


def _merge_catalogue(walker: ExtendsWalker, document: Document) -> Document:
    document.refuse_newer_format()
    if not isinstance(document.data, dict) or not isinstance(document.data.get("extends"), str):
        return document
    base = walker.follow(document, ("extends",), _CATALOGUE)
    data = deep_merge(base.data, document.without("extends").data)
    return replace(document, data=data, locations={**base.locations, **document.locations})


_CATALOGUE = FileKind(
    find_catalogue,
    partial(shipped_files, "scenarios/catalogues"),
    msg("there is no catalogue {name}"),
    _merge_catalogue,
    name="catalogue",
)
