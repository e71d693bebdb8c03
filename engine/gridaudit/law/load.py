"""Loads the regulations that a run applies."""

from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

from gridaudit.law.evaluation import ConfiguredRegulation
from gridaudit.law.language.compiler import load_regulation
from gridaudit.law.settings import read_settings
from gridaudit.model.columns import Column
from gridaudit.model.errors import InputError, Problem
from gridaudit.model.messages import Option, msg
from gridaudit.model.shipped import shipped_files
from gridaudit.read.scenario import Scenario

RegulationSources = str | Path | Iterable[str | Path]


def load_regulations(
    scenario: Scenario,
    sources: RegulationSources = (),
    settings: Mapping[str, object] = {},
    required: bool = False,
    latest: bool = False,
) -> list[ConfiguredRegulation]:
    """The regulations asked for, or else the scenario's, each with its inputs and switches set."""
    asked = [sources] if isinstance(sources, str | Path) else list(sources)
    regulations = [load_regulation(source) for source in dict.fromkeys(asked or scenario.regulation_sources())]
    if required and not regulations:
        remedy = msg(
            "Add `regulations: [ID]`, or give {option}. Shipped: {shipped}.",
            option=Option("-r ID", "regulations=ID"),
            shipped=list(shipped_files()),
        )
        raise InputError(scenario.problem([], msg("the scenario names no regulation"), remedy, code="no_regulation"))
    seen: set[str] = set()
    for regulation in regulations:
        if regulation.id in seen:
            message = msg("two regulations have the id {id}, and would write to the same folder", id=regulation.id)
            raise InputError(
                regulation.source.document.problem(
                    ["id"], message, msg("Give this one another id."), code="repeated_regulation_id"
                )
            )
        seen.add(regulation.id)
    chosen = read_settings(regulations, scenario, settings)
    return [
        ConfiguredRegulation(regulation, each, latest) for regulation, each in zip(regulations, chosen, strict=True)
    ]


def attribute_columns(laws: Sequence[ConfiguredRegulation], *of: str) -> tuple[Column, ...]:
    """The further columns of points and customers, or of interruptions, that these laws read. Each is typed once."""
    columns: dict[str, Column] = {}
    for law in laws:
        for column in law.regulation.columns(*of or ("point", "customer")):
            first = columns.setdefault(column.name, column)
            if (first.kind, first.choices) != (column.kind, column.choices):
                message = msg(
                    "{id} and another regulation of this run read the column {name} differently",
                    id=law.regulation.id,
                    name=column.name,
                )
                raise InputError(
                    Problem(
                        "",
                        message,
                        msg("Rename the attribute in one, or audit them one at a time."),
                        code="column_read_differently",
                    )
                )
    return tuple(columns.values())


def regulation_hashes(laws: Sequence[ConfiguredRegulation]) -> dict[str, str]:
    return {file: digest for law in laws for file, digest in law.regulation.source.hashes.items()}
