"""Start a scenario folder."""

import os
import re
from contextlib import suppress
from pathlib import Path

from gridaudit.model.errors import InputError, Problem, did_you_mean
from gridaudit.read.documents import load_yaml
from gridaudit.read.drafts import draft_scenario
from gridaudit.read.extends import relative_name, shipped_scenarios
from gridaudit.read.schemas import as_json, scenario_schema

_SCHEMA = "scenario.schema.json"
_DEFAULT = "peru"


def init(
    folder: str | Path, example: str | None = None, *, from_log: str | Path | None = None, sheet: str | None = None
) -> list[Path]:
    """Write a scenario to start from into `folder`, and return the files written. No file is ever replaced.

    It is a copy of the shipped `example`, or a draft for the interruption log `from_log` (on `sheet`, in a workbook).
    A JSON Schema goes beside it, with which editors complete and check the YAML.
    """
    folder = Path(folder)
    if from_log is not None and example is not None:
        raise InputError(Problem("", "start from either an example or a log, not both"))
    if from_log is None and sheet is not None:
        raise InputError(Problem("", "a sheet can be named only with a log to start from"))
    files = _example(example or _DEFAULT) if from_log is None else _draft(Path(from_log), folder, sheet)
    text = re.sub(rb"\A# yaml-language-server:.*\n", b"", files["scenario.yaml"])
    files["scenario.yaml"] = f"# yaml-language-server: $schema={_SCHEMA}\n".encode() + text
    files[_SCHEMA] = as_json(scenario_schema()).encode()
    return _write(files, folder)


def examples() -> dict[str, str]:
    """The description of each shipped example, by name."""
    described = {name: load_yaml(path).data for name, path in shipped_scenarios().items()}
    return {name: data.get("description") or data.get("name") or "" for name, data in described.items()}


def _example(name: str) -> dict[str, bytes]:
    """The example's files. What it takes from a neighbouring folder goes into a subfolder of the copy."""
    known = shipped_scenarios()
    if name not in known:
        raise InputError(Problem("", f"there is no example {name}", did_you_mean(name, known)))
    home = known[name].parent
    files = {path.relative_to(home).as_posix(): path.read_bytes() for path in _files_under(home)}
    waiting = [text for file, text in files.items() if file.endswith(".yaml")]
    while waiting:
        for neighbour in re.findall(r"\.\./([\w-]+)", waiting.pop().decode()):
            for path in _files_under(home.parent / neighbour):
                if (file := path.relative_to(home.parent).as_posix()) not in files:
                    files[file] = path.read_bytes()
                    waiting += [files[file]] * file.endswith(".yaml")
    return {
        file: text.replace(b"../", b"") if file.endswith(".yaml") and "/" not in file else text
        for file, text in files.items()
    }


def _files_under(folder: Path) -> list[Path]:
    return sorted(path for path in folder.rglob("*") if path.is_file() and "__pycache__" not in path.parts)


def _draft(log: Path, folder: Path, sheet: str | None) -> dict[str, bytes]:
    files = {"scenario.yaml": draft_scenario(log, relative_name(log, folder), sheet).encode()}
    if not (folder / "points.csv").exists():
        files["points.csv"] = b"id,feeder,customers,kva\n"
    return files


def _write(files: dict[str, bytes], folder: Path) -> list[Path]:
    """All of the files or none."""
    if taken := [file for file in files if os.path.lexists(folder / file)]:
        raise InputError(Problem(str(folder), f"the folder already holds {', '.join(taken)}", "Choose a new folder."))
    written: list[Path] = []
    try:
        for file, content in files.items():
            (path := folder / file).parent.mkdir(parents=True, exist_ok=True)
            with path.open("xb") as stream:
                written.append(path)
                stream.write(content)
    except OSError as error:
        for path in written:
            with suppress(OSError):
                path.unlink()
        raise InputError(Problem(str(folder), f"the folder cannot be written: {error.strerror}")) from None
    return written
