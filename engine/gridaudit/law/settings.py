"""The values that a user gives to regulations' inputs and switches."""

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from typing import Any

from gridaudit.law.compute.evaluator import Settings
from gridaudit.law.language.amendments import by_dotted_path
from gridaudit.law.language.declarations import declared_type
from gridaudit.law.language.loading import read_merged_regulation
from gridaudit.law.language.nodes import Cell, Type
from gridaudit.law.language.parameters import CellPath
from gridaudit.law.language.regulation import Regulation
from gridaudit.law.language.syntax import number_from
from gridaudit.model.errors import NO_TEXT, InputError, Problem, did_you_mean
from gridaudit.model.messages import Message, Option, joined, msg
from gridaudit.model.periods import parse_day
from gridaudit.model.regulation import InputBlock, SwitchBlock
from gridaudit.model.shipped import shipped_files
from gridaudit.model.units import conversion_factor, number_and_unit
from gridaudit.read.scenario import Scenario

_TRUTH = dict.fromkeys(("true", "yes", "on", "sí", "si", "1"), True) | dict.fromkeys(("false", "no", "off", "0"), False)
_Values = dict[str, dict[CellPath, Cell]]


class _SettingError(Exception):
    """A value or a name that a regulation cannot take."""

    def __init__(self, message: Message, remedy: Message = NO_TEXT, *, code: str) -> None:
        super().__init__(message)
        self.message, self.remedy, self.code = message, remedy, code


def read_settings(
    regulations: Sequence[Regulation], scenario: Scenario | None, asked: Mapping[str, object] = {}
) -> list[Settings]:
    """For each regulation its defaults, then the scenario's `inputs`, then what was `asked` for this run.

    A name sets every regulation that has it, and `id.name` only that one. A name that none has is refused, since a
    mistyped switch would otherwise leave its default in force unnoticed.
    """
    settings = [_defaults(regulation) for regulation in regulations]
    problems = []
    layers = [(scenario, scenario.settings.inputs)] if scenario else []
    for source, given in (*layers, (None, asked)):
        for path, text in _general_names_first(given, regulations):
            try:
                _set_all(regulations, settings, path, text, source)
            except _SettingError as error:
                message = joined([path, error.message], ": ")
                if source:
                    problems.append(
                        source.problem(["inputs", *path.split(".")], message, error.remedy, code=error.code)
                    )
                else:
                    problems.append(Problem(Option("--set", "settings"), message, error.remedy, code=error.code))
    if problems:
        raise InputError(*problems)
    return list(settings)


def _general_names_first(given: Mapping[str, object], regulations: Sequence[Regulation]) -> list[tuple[str, str]]:
    """The settings as text, with those for one regulation last so that they override those for all."""
    ids = {regulation.id for regulation in regulations}
    texts = [(path, _text(value)) for path, value in by_dotted_path(dict(given)).items()]
    return sorted(texts, key=lambda entry: entry[0].partition(".")[0] in ids)


def _set_all(
    regulations: Sequence[Regulation], settings: list[_Values], path: str, text: str, source: Scenario | None
) -> None:
    was_taken = [_set(regulation, chosen, path, text) for regulation, chosen in zip(regulations, settings, strict=True)]
    if any(was_taken) or (source and path.partition(".")[0] in _names_elsewhere(source)):
        return
    known = [name for regulation in regulations for name in _blocks(regulation)]
    message = msg("no regulation of this run has such an input or switch")
    raise _SettingError(message, did_you_mean(path, known), code="unknown_setting")


def _text(value: Any) -> str:
    return str(value).lower() if isinstance(value, bool) else str(value)


def _blocks(regulation: Regulation) -> dict[str, InputBlock | SwitchBlock]:
    return {**regulation.file.inputs, **regulation.file.switches}


def _defaults(regulation: Regulation) -> _Values:
    defaults: _Values = {}
    for name, block in _blocks(regulation).items():
        try:
            if block.default is not None:
                defaults[name] = {(): _cell(block.default, declared_type(block))}
        except _SettingError as error:
            keys = ["switches" if isinstance(block, SwitchBlock) else "inputs", name, "default"]
            message = msg("the default of {name}: {mistake}", name=name, mistake=error.message)
            raise InputError(regulation.source.document.problem(keys, message, error.remedy, code=error.code)) from None
    return defaults


def _set(regulation: Regulation, chosen: _Values, path: str, text: str) -> bool:
    """Put the value into `chosen`, and say whether the regulation has such a name."""
    name, _, key = path.removeprefix(f"{regulation.id}.").partition(".")
    if (block := _blocks(regulation).get(name)) is None:
        return False
    cell = _cell(text, declared_type(block))
    if not key:
        chosen[name] = {(): cell}
        return True
    choices = regulation.attributes[block.by].type.choices if isinstance(block, InputBlock) and block.by else ()
    if key not in choices:
        message = msg("{name} has no part {key}", name=name, key=key)
        raise _SettingError(message, did_you_mean(key, choices), code="unknown_setting")
    cells = chosen.get(name, {})
    chosen[name] = {(choice,): cells.get((choice,), cells.get(())) for choice in choices} | {(key,): cell}
    return True


def _cell(text: str, kind: Type) -> Cell:
    if kind.kind == "number":
        return _number(text, kind.unit)
    if kind.kind == "condition":
        if text.lower() not in _TRUTH:
            raise _SettingError(msg("{text} is neither true nor false", text=text), code="invalid_setting")
        return _TRUTH[text.lower()]
    if kind.kind == "date":
        try:
            return str(parse_day(text))
        except ValueError as error:
            raise _SettingError(error.args[0], code="invalid_setting") from None
    if kind.choices and text not in kind.choices:
        raise _SettingError(
            msg("{text} is not one of {choices}", text=text, choices=kind.choices), code="invalid_setting"
        )
    return text


def _number(text: str, unit: str) -> Fraction:
    """The number in the input's own `unit`. It may be written with another unit of the same measure."""
    digits, stated = number_and_unit(text)
    if (number := number_from(digits)) is None or number < 0 or (stated and not unit):
        message = msg("{text} is not a number of zero or more", text=text)
        remedy = msg("Write it with a decimal point and nothing else, like 1234.5.")
        raise _SettingError(message, remedy, code="invalid_setting")
    if (factor := conversion_factor(stated or unit, unit)) is None:
        message = msg("{stated} cannot be converted to {unit}", stated=stated, unit=unit)
        raise _SettingError(message, msg("Give the value in {unit}.", unit=unit), code="wrong_unit")
    return number * factor


def _names_elsewhere(scenario: Scenario) -> Iterator[str]:
    """A scenario may keep the inputs of regulations that this run does not apply."""
    for source in (*scenario.regulation_sources(), *shipped_files()):
        data = read_merged_regulation(source).document.data
        yield from (data.get("id"), *data.get("inputs", ()), *data.get("switches", ()))
