"""The values that a user gives to regulations' inputs and switches."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from gridaudit.law.compute.evaluator import Settings
from gridaudit.law.language.declarations import declared_type
from gridaudit.law.language.loading import by_dotted_path, read_merged_regulation
from gridaudit.law.language.nodes import Cell, Type
from gridaudit.law.language.parameters import CellPath
from gridaudit.law.language.regulation import Regulation
from gridaudit.law.language.syntax import number_from
from gridaudit.model.errors import InputError, Problem, did_you_mean
from gridaudit.model.regulation import InputBlock, SwitchBlock
from gridaudit.model.shipped import shipped_files
from gridaudit.read.scenario import Scenario

_TRUTH = dict.fromkeys(("true", "yes", "on", "sí", "si", "1"), True) | dict.fromkeys(("false", "no", "off", "0"), False)


def read_settings(
    regulations: Sequence[Regulation], scenario: Scenario | None, asked: Mapping[str, object] = {}
) -> list[Settings]:
    """For each regulation its defaults, then the scenario's `inputs`, then what was `asked` for this run.

    A name sets every regulation that has it, and `id.name` only that one. A name that none has is refused, since a
    mistyped switch would otherwise leave its default in force unnoticed.
    """
    stated = by_dotted_path(dict(scenario.settings.inputs)) if scenario else {}
    written = [(path, text, True) for path, text in stated.items()]
    written += [(path, _text(value), False) for path, value in by_dotted_path(dict(asked)).items()]
    ids = {regulation.id for regulation in regulations}
    written.sort(key=lambda entry: (not entry[2], entry[0].partition(".")[0] in ids))
    settings = [_defaults(regulation) for regulation in regulations]
    problems = []
    for path, text, is_stated in written:
        try:
            was_taken = [
                _set(regulation, chosen, path, text) for regulation, chosen in zip(regulations, settings, strict=True)
            ]
            if not any(was_taken) and not (
                is_stated and scenario and path.partition(".")[0] in _names_elsewhere(scenario)
            ):
                known = [name for regulation in regulations for name in _blocks(regulation)]
                raise ValueError(f"no regulation of this run has such an input or switch. {did_you_mean(path, known)}")
        except ValueError as error:
            message = f"{path}: {error}"
            problems.append(
                scenario.problem(["inputs", *path.split(".")], message)
                if is_stated and scenario
                else Problem("--set", message)
            )
    if problems:
        raise InputError(*problems)
    return list(settings)


def _text(value: Any) -> str:
    return str(value).lower() if isinstance(value, bool) else str(value)


def _blocks(regulation: Regulation) -> dict[str, InputBlock | SwitchBlock]:
    return {**regulation.file.inputs, **regulation.file.switches}


def _defaults(regulation: Regulation) -> dict[str, dict[CellPath, Cell]]:
    defaults: dict[str, dict[CellPath, Cell]] = {}
    for name, block in _blocks(regulation).items():
        try:
            if block.default is not None:
                defaults[name] = {(): _cell(block.default, declared_type(block))}
        except ValueError as error:
            keys = ["switches" if isinstance(block, SwitchBlock) else "inputs", name, "default"]
            raise InputError(regulation.source.document.problem(keys, f"the default of {name}: {error}")) from None
    return defaults


def _set(regulation: Regulation, chosen: dict[str, dict[CellPath, Cell]], path: str, text: str) -> bool:
    name, _, key = path.removeprefix(f"{regulation.id}.").partition(".")
    if (block := _blocks(regulation).get(name)) is None:
        return False
    cell = _cell(text, declared_type(block))
    if not key:
        chosen[name] = {(): cell}
        return True
    choices = regulation.attributes[block.by].type.choices if isinstance(block, InputBlock) and block.by else ()
    if key not in choices:
        raise ValueError(f"{name} has no part {key}. {did_you_mean(key, choices)}")
    cells = chosen.get(name, {})
    chosen[name] = {(choice,): cells.get((choice,), cells.get(())) for choice in choices} | {(key,): cell}
    return True


def _cell(text: str, kind: Type) -> Cell:
    if kind.kind == "number":
        if (number := number_from(text.strip())) is None or number < 0:
            raise ValueError(f"{text} is not a number of zero or more. Write it with a decimal point, like 1234.5.")
        return number
    if kind.kind == "condition":
        if text.lower() not in _TRUTH:
            raise ValueError(f"{text} is neither true nor false")
        return _TRUTH[text.lower()]
    if kind.choices and text not in kind.choices:
        raise ValueError(f"{text} is not one of {', '.join(kind.choices)}")
    return text


def _names_elsewhere(scenario: Scenario) -> Iterator[str]:
    """A scenario may keep the inputs of regulations that this run does not apply."""
    for source in (*scenario.regulation_sources(), *shipped_files()):
        data = read_merged_regulation(source).document.data
        yield from (data.get("id"), *data.get("inputs", ()), *data.get("switches", ()))
