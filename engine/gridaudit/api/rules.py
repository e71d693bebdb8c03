"""List, show and test regulations."""

from collections.abc import Mapping
from datetime import date
from pathlib import Path

from gridaudit.api.audit import run_audit
from gridaudit.api.language import in_scenario_language
from gridaudit.law.basis import basis_of
from gridaudit.law.evaluation import ConfiguredRegulation
from gridaudit.law.examples import ExampleResult, example_result, example_scenario, without_examples
from gridaudit.law.language.compiler import load_regulation
from gridaudit.law.language.regulation import Regulation
from gridaudit.law.settings import read_settings
from gridaudit.model.errors import InputError, Problem
from gridaudit.model.messages import Option, msg
from gridaudit.model.progress import Progress, silent
from gridaudit.model.shipped import shipped_files
from gridaudit.report.result import Result
from gridaudit.report.rules import examples_result, listing_result, regulation_result


def list_rules() -> Result:
    """The shipped regulations, in the table `regulations`."""
    laws = [_with_defaults(load_regulation(name)) for name in shipped_files()]
    return listing_result([(law.regulation, basis_of(law, [date.max])) for law in laws])


@in_scenario_language
def show_rules(regulation: str | Path, *, on: date | str | None = None, settings: Mapping[str, object] = {}) -> Result:
    """A regulation as it stands on a day, by default today: its `figures` have their references and statuses."""
    try:
        day = date.fromisoformat(str(on or date.today()))
    except ValueError:
        message, remedy = msg("{text} is no date", text=str(on)), msg("Write it like 2024-01-31.")
        raise InputError(Problem(Option("--on", "on"), message, remedy, code="invalid_date")) from None
    loaded = load_regulation(regulation)
    law = ConfiguredRegulation(loaded, read_settings([loaded], None, settings)[0])
    return regulation_result(loaded, basis_of(law, [day if loaded.in_force_on(day) else date.max]), day)


@in_scenario_language
def verify_rules(regulation: str | Path | None = None, *, progress: Progress = silent) -> Result:
    """Run the worked examples of a regulation, or of every shipped one. `summary["failed"]` counts the failures."""
    sources = [regulation] if regulation else list(shipped_files())
    regulations = [load_regulation(source) for source in sources]
    total = sum(len(loaded.file.examples) or 1 for loaded in regulations)
    results: list[ExampleResult] = []
    for loaded in regulations:
        if not loaded.file.examples:
            results.append(without_examples(loaded))
        for index in range(len(loaded.file.examples)):
            progress(msg("Running the examples"), len(results), total)
            results.append(_run_example(loaded, index))
    hashes = {file: digest for loaded in regulations for file, digest in loaded.source.hashes.items()}
    return examples_result(results, [warning for loaded in regulations for warning in loaded.warnings], hashes)


def _run_example(regulation: Regulation, index: int) -> ExampleResult:
    scenario = example_scenario(regulation, index)
    configured = ConfiguredRegulation(regulation, read_settings([regulation], scenario)[0])
    audited = run_audit(scenario, [configured], is_complete=True).regulations[0]
    tables = {level.name: level.table for level in audited.levels}
    return example_result(regulation, index, tables, audited.missing_data)


def _with_defaults(regulation: Regulation) -> ConfiguredRegulation:
    return ConfiguredRegulation(regulation, read_settings([regulation], None)[0])
