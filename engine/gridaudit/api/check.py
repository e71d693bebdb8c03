"""Validate a scenario, a catalogue or a regulation."""

from pathlib import Path

from gridaudit.api.audit import run_audit
from gridaudit.api.language import in_scenario_language
from gridaudit.law.examples import example_scenario
from gridaudit.law.language.compiler import load_regulation
from gridaudit.law.language.filings import checked_filings
from gridaudit.law.load import attribute_columns, load_regulations, regulation_hashes
from gridaudit.law.settings import read_settings
from gridaudit.ledger.inventory import read_inventory
from gridaudit.model.catalogue import Catalogue
from gridaudit.model.errors import InputError, Problem, did_you_mean
from gridaudit.model.messages import msg
from gridaudit.model.progress import Progress, silent
from gridaudit.model.regulation import RegulationFile
from gridaudit.model.scenario import TABLES, ScenarioSettings
from gridaudit.model.shipped import shipped_files
from gridaudit.model.table import Note, raise_row_errors
from gridaudit.model.titles import TABLE_TITLES
from gridaudit.network.compile import compile_network
from gridaudit.network.coordinates import read_coordinates
from gridaudit.read.documents import Document
from gridaudit.read.scenario import ScenarioSource, load_scenario
from gridaudit.read.scenario_documents import (
    find_catalogue,
    find_scenario,
    load_scenario_yaml,
    merged_catalogue,
    shipped_scenarios,
)
from gridaudit.report.check import check_result
from gridaudit.report.result import Result

_FAILURE_COLUMNS = {"failure_rate", "failure_rate_per_km", "type"}


@in_scenario_language
def check(file: ScenarioSource, *, progress: Progress = silent) -> Result:
    """Read a file as the commands would, and raise `InputError` with whatever is wrong.

    `file` is the path or the shipped name of a scenario, a catalogue or a regulation. A mapping, or what `load`
    returns, is a scenario. Of a scenario, every table, the network and the regulations are checked. What does not stop
    a run is in the table `data-quality`, and the data that the regulations would miss is in the description.
    """
    if not isinstance(file, str | Path):
        return _check_scenario(file, progress)
    if str(file) in shipped_files():
        return _check_regulation(file)
    path = find_scenario(file) or find_catalogue(str(file))
    if path is None:
        message = msg("this is no file, no folder with a scenario.yaml, and no shipped name")
        names = [*shipped_scenarios(), *shipped_files(), *shipped_files("scenarios/catalogues")]
        raise InputError(Problem(str(file), message, did_you_mean(str(file), names), code="nothing_to_check"))
    if path.suffix.lower() in (".yaml", ".yml"):
        document = load_scenario_yaml(path.absolute())
        if isinstance(document.data, dict) and "types" in document.data:
            return _check_catalogue(document)
        if isinstance(document.data, dict) and _is_regulation(document):
            return _check_regulation(path)
    return _check_scenario(file, progress)


def _is_regulation(document: Document) -> bool:
    """Whether it amends a shipped regulation, or has more keys of a regulation than of a scenario."""
    keys = set(document.data)
    is_amendment = str(document.data.get("extends")) in shipped_files()
    return is_amendment or len(keys & set(RegulationFile.model_fields)) > len(keys & set(ScenarioSettings.model_fields))


def _check_catalogue(document: Document) -> Result:
    merged, hashes = merged_catalogue(document)
    counts = [(msg("Types of equipment"), len(merged.validate(Catalogue).types))]
    return check_result("catalogue", document.file, hashes, counts)


def _check_regulation(source: str | Path) -> Result:
    regulation = load_regulation(source)
    read_settings([regulation], None)
    checked_filings(regulation, only_own=True)
    for index in range(len(regulation.file.examples)):
        example_scenario(regulation, index)
    quantities = sum(len(level.quantities) for level in regulation.levels.values())
    counts = [
        (msg("Levels"), len(regulation.levels)),
        (msg("Quantities"), quantities),
        (msg("Worked examples"), len(regulation.file.examples)),
    ]
    return check_result("regulation", regulation.id, regulation.source.hashes, counts)


def _check_scenario(source: ScenarioSource, progress: Progress) -> Result:
    scenario = load_scenario(source)
    regulations = load_regulations(scenario)
    for law in regulations:
        checked_filings(law.regulation, only_own=True)
    progress(msg("Reading the tables"), 0, None)
    notes: list[Note] = []
    audit = None
    if sections := scenario.table("sections"):
        has_failures = bool(_FAILURE_COLUMNS & set(sections.frame.columns)) or scenario.has("failure_modes")
        network = compile_network(scenario, failures=has_failures or not scenario.has("interruptions"))
        read_coordinates(scenario, network.topology)
        notes += network.notes
    if scenario.has("interruptions"):
        audit = run_audit(scenario, regulations, progress=progress)
        notes += audit.notes
    else:
        tables = read_inventory(scenario, attribute_columns(regulations)).tables
        raise_row_errors(tables)
        notes += [note for table in tables for note in table.notes]
    read = {name: table for name in TABLES if (table := scenario.table(name))}
    raise_row_errors(read.values())
    distinct = {(note.kind, note.file, note.sheet, note.detail): note for note in notes}
    counts = [(TABLE_TITLES[name], table.frame.height) for name, table in read.items()]
    hashes = scenario.hashes() | regulation_hashes(regulations)
    return check_result("scenario", scenario.settings.name, hashes, counts, list(distinct.values()), audit)
