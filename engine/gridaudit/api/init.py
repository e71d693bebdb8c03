"""Start a scenario folder."""

import os
import re
from contextlib import suppress
from pathlib import Path

from gridaudit.model.errors import InputError, Problem, did_you_mean
from gridaudit.model.messages import Language, msg
from gridaudit.model.running_language import language_named, running_language
from gridaudit.model.system_errors import system_error
from gridaudit.read.documents import load_yaml
from gridaudit.read.drafts import draft_scenario
from gridaudit.read.example_texts import translated_example
from gridaudit.read.extends import relative_name
from gridaudit.read.scenario_documents import shipped_scenarios
from gridaudit.read.schemas import as_json, scenario_schema

_SCHEMA = "scenario.schema.json"
_DEFAULT_EXAMPLE = "peru"


def init(
    folder: str | Path,
    example: str | None = None,
    *,
    from_log: str | Path | None = None,
    sheet: str | None = None,
    lang: str | None = None,
) -> list[Path]:
    """Write a scenario to start from into `folder`, and return the files written. No file is ever replaced.

    It is a copy of the shipped `example`, or a draft for the interruption log `from_log` (on `sheet`, in a workbook).
    Its comments are in `lang`, which also becomes its `language`. A JSON Schema goes beside it, with which editors
    complete and check the YAML.
    """
    t = running_language() if lang is None else language_named(lang)
    try:
        return _write_new_files(_files(Path(folder), example, from_log, sheet, t), Path(folder))
    except InputError as error:
        error.language = t
        raise


def examples() -> dict[str, str]:
    """The description of each shipped example, by name, in the language of the run."""
    t = running_language()
    return {name: t(load_yaml(path).data["description"]) for name, path in shipped_scenarios().items()}


def _files(
    folder: Path, example: str | None, log: str | Path | None, sheet: str | None, t: Language
) -> dict[str, bytes]:
    if log is not None and example is not None:
        message = msg("start from either an example or a log, not both")
        raise InputError(Problem("", message, code="example_and_log"))
    if log is None and sheet is not None:
        message = msg("a sheet can be named only with a log to start from")
        raise InputError(Problem("", message, code="sheet_without_log"))
    if log is None:
        files = _example_files(example or _DEFAULT_EXAMPLE)
        scenario = translated_example(files["scenario.yaml"].decode(), t)
    else:
        files = {"scenario.yaml": b""}
        scenario = draft_scenario(Path(log), relative_name(Path(log), folder), sheet, t)
        if not (folder / "points.csv").exists():
            files["points.csv"] = b"id,feeder,customers,kva\n"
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
