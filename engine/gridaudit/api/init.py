"""Start a scenario folder."""

import os
import re
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from gridaudit.law.language.compiler import load_regulation
from gridaudit.law.load import RegulationSources
from gridaudit.model.errors import InputError, Problem, did_you_mean
from gridaudit.model.messages import Language, joined, msg
from gridaudit.model.running_language import language_named, running_language
from gridaudit.model.shipped import shipped_files
from gridaudit.model.system_errors import system_error
from gridaudit.read.documents import load_yaml
from gridaudit.read.draft.build import EMPTY_POINTS, draft_scenario
from gridaudit.read.draft.model import Draft, RegulationNeeds
from gridaudit.read.draft.text import draft_yaml
from gridaudit.read.example_texts import translated_example
from gridaudit.read.extends import relative_name
from gridaudit.read.scenario_documents import shipped_scenarios
from gridaudit.read.schemas import as_json, scenario_schema

_SCHEMA = "scenario.schema.json"
_DEFAULT_EXAMPLE = "peru"

ExportSources = str | Path | Iterable[str | Path]


def init(
    folder: str | Path,
    example: str | None = None,
    *,
    from_log: ExportSources | None = None,
    sheet: str | None = None,
    regulations: RegulationSources = (),
    lang: str | None = None,
) -> list[Path]:
    """Write a scenario to start from into `folder`, and return the files written. No file is ever replaced.

    It is a copy of the shipped `example`, or a draft for `from_log`: a log, a folder of exports, or a list of files
    and folders. With `sheet`, only that one is read of a workbook. `regulations` adds their columns and inputs.
    Its comments are in `lang`, which also becomes its `language`. A JSON Schema goes beside it, with which editors
    complete and check the YAML.
    """
    t = running_language() if lang is None else language_named(lang)
    try:
        return _write_new_files(_files(Path(folder), example, from_log, sheet, regulations, t), Path(folder))
    except InputError as error:
        error.language = t
        raise


def draft(
    exports: ExportSources, folder: str | Path, *, sheet: str | None = None, regulations: RegulationSources = ()
) -> Draft:
    """What `init` would write for the exports, as data: the settings, the tables found, and the doubts."""
    paths = [Path(exports)] if isinstance(exports, str | os.PathLike) else [Path(each) for each in exports]
    asked = [regulations] if isinstance(regulations, str | Path) else list(regulations)
    return draft_scenario(paths, Path(folder), sheet, [needs_of(source, Path(folder)) for source in asked])


def write_draft(drafted: Draft, folder: str | Path) -> list[Path]:
    """Write a draft, with the answers that it has been given, into the folder for which it was made."""
    return _write_new_files(_draft_files(drafted, Path(folder), running_language()), Path(folder))


def examples() -> dict[str, str]:
    """The description of each shipped example, by name, in the language of the run."""
    t = running_language()
    return {name: t(load_yaml(path).data["description"]) for name, path in shipped_scenarios().items()}


def needs_of(source: str | Path, folder: Path) -> RegulationNeeds:
    regulation = load_regulation(source)
    titles, read = regulation.titles, regulation.names_read

    calendars = [level.calendar for level in regulation.levels.values()]
    inputs = {
        name: joined([titles.name(name), f"({block.unit})" if block.unit else ""])
        for name, block in regulation.file.inputs.items()
        if block.default is None and name in read
    }
    return RegulationNeeds(
        name=str(source) if str(source) in shipped_files() else relative_name(Path(source), folder),
        country=str(titles.country),
        months=max((each.months for each in calendars if each.months and each.first_month == 1), default=1),
        attributes={
            "customers": regulation.columns("point", "customer"),
            "interruptions": regulation.columns("interruption"),
        },
        needed=frozenset(
            name for name in read & regulation.attributes.keys() if not regulation.attributes[name].otherwise
        ),
        inputs=inputs,
    )


def _files(
    folder: Path,
    example: str | None,
    log: ExportSources | None,
    sheet: str | None,
    regulations: RegulationSources,
    t: Language,
) -> dict[str, bytes]:
    if log is not None and example is not None:
        message = msg("start from either an example or a log, not both")
        raise InputError(Problem("", message, code="example_and_log"))
    if log is None and sheet is not None:
        message = msg("a sheet can be named only with a log to start from")
        raise InputError(Problem("", message, code="sheet_without_log"))
    if log is None and regulations:
        message = msg("a regulation can be named only with exports to start from")
        raise InputError(Problem("", message, code="regulation_without_log"))
    if log is not None:
        return _draft_files(draft(log, folder, sheet=sheet, regulations=regulations), folder, t)
    files = _example_files(example or _DEFAULT_EXAMPLE)
    return _with_scenario(files, translated_example(files["scenario.yaml"].decode(), t), t)


def _draft_files(drafted: Draft, folder: Path, t: Language) -> dict[str, bytes]:
    files = {"scenario.yaml": b""}
    if drafted.settings.get("points") == EMPTY_POINTS and not (folder / EMPTY_POINTS).exists():
        files[EMPTY_POINTS] = b"id,feeder,customers,kva\n"
    return _with_scenario(files, draft_yaml(drafted, t), t)


def _with_scenario(files: dict[str, bytes], scenario: str, t: Language) -> dict[str, bytes]:
    if t.code != "en":
        scenario = re.sub(r"^name: ", f"language: {t.code}\nname: ", scenario, count=1, flags=re.MULTILINE)
    files["scenario.yaml"] = f"# yaml-language-server: $schema={_SCHEMA}\n{scenario}".encode()
    files[_SCHEMA] = as_json(scenario_schema()).encode()
    return files


def _example_files(name: str) -> dict[str, bytes]:
    known = shipped_scenarios()
    if name not in known:
        message = msg("there is no example {name}", name=name)
        raise InputError(Problem("", message, did_you_mean(name, known), code="unknown_example"))
    folder = known[name].parent
    paths = sorted(path for path in folder.rglob("*") if path.is_file())
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in paths}


def _write_new_files(files: dict[str, bytes], folder: Path) -> list[Path]:
    """Write all of the files, or none."""
    if existing := [file for file in files if os.path.lexists(folder / file)]:
        message = msg("the folder already holds {files}", files=existing)
        raise InputError(Problem(str(folder), message, msg("Choose a new folder."), code="files_exist"))
    written: list[Path] = []
    try:
        for file, content in files.items():
            path = folder / file
            path.parent.mkdir(parents=True, exist_ok=True)
            with path.open("xb") as stream:
                written.append(path)
                stream.write(content)
    except OSError as error:
        for path in written:
            with suppress(OSError):
                path.unlink()
        message = msg("the folder cannot be written: {reason}", reason=system_error(error))
        raise InputError(Problem(str(folder), message, code="folder_not_writable")) from None
    return written
