"""Says why a name means nothing where it stands, by the mistake that its author most likely made."""

from collections.abc import Iterable, Mapping

from gridaudit.law.language.parameters import Parameter
from gridaudit.law.language.syntax import FormulaError
from gridaudit.model.audit_tables import CAUSES, VOLTAGES
from gridaudit.model.errors import did_you_mean
from gridaudit.model.messages import Message, msg
from gridaudit.model.regulation import RegulationFile
from gridaudit.model.shipped import shipped_files
from gridaudit.read.documents import load_yaml

_NAMED_SECTIONS = ("attributes", "inputs", "switches", "parameters", "definitions")


def unknown_name(
    name: str, known: Iterable[str], file: RegulationFile, parameters: Mapping[str, Parameter]
) -> FormulaError:
    if name in _choices(file, parameters):
        return FormulaError(
            msg("{name} is a choice, and needs quotes here", name=name),
            msg('Write "{name}".', name=name),
            code="unquoted_choice",
        )
    if remedy := missing_import(name):
        return FormulaError(
            msg("{name} belongs to shared rules that this file does not import", name=name),
            remedy,
            code="missing_import",
        )
    remedy = did_you_mean(name.lower(), [*known, "true", "false"] if name != name.lower() else known)
    return FormulaError(msg("unknown name {name}", name=name), remedy, code="unknown_name")


def missing_import(name: str) -> Message | None:
    """How to get a name that the shared rules have."""
    for rules, path in shipped_files("rules").items():
        data = load_yaml(path).data
        if any(name in data.get(section, ()) for section in _NAMED_SECTIONS):
            return msg("Add `imports: [{rules}]`.", rules=rules)
    return None


def belongs_to_interruption(name: str, usage: str = "") -> FormulaError:
    return FormulaError(
        msg("{name} belongs to one interruption", name=name),
        msg("Use it inside an aggregate: sum({name}).", name=usage or name),
        code="aggregate_needed",
    )


def not_known_of_interruption(name: str) -> FormulaError:
    remedy = msg("Put the condition in a quantity's `where`.")
    if name == "month":
        remedy = msg("For the month in which an interruption began, write start_month.")
    return FormulaError(
        msg("{name} is not known of an interruption", name=name), remedy, code="not_known_of_interruption"
    )


def _choices(file: RegulationFile, parameters: Mapping[str, Parameter]) -> set[str]:
    choices = {*CAUSES, *VOLTAGES}
    for section in (file.attributes, file.inputs, file.switches):
        choices.update(choice for block in section.values() for choice in block.choices)
    return choices.union(*(parameter.texts for parameter in parameters.values()))
