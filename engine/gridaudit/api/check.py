"""Validate a scenario, a catalogue or a regulation."""

from pathlib import Path

from gridaudit.api.audit import run_audit
from gridaudit.law.examples import example_scenario
from gridaudit.law.language.compiler import load_regulation
from gridaudit.law.load import attribute_columns, load_regulations, regulation_hashes
from gridaudit.law.settings import read_settings
from gridaudit.ledger.inventory import read_inventory
from gridaudit.model.catalogue import Catalogue
from gridaudit.model.regulation import RegulationFile
from gridaudit.model.scenario import TABLES, ScenarioSettings
from gridaudit.model.shipped import shipped_files
from gridaudit.model.table import Note, raise_row_errors
from gridaudit.network.compile import compile_network
from gridaudit.network.coordinates import read_coordinates
from gridaudit.read.documents import load_yaml
from gridaudit.read.scenario import load_scenario
from gridaudit.read.scenario_documents import find_scenario
from gridaudit.report.check import check_result
from gridaudit.report.result import Result

_FAILURE_COLUMNS = {"failure_rate", "failure_rate_per_km", "type"}


def check(file: str | Path) -> Result:
    """Read a file as the commands would, and raise `InputError` with whatever is wrong.

    For a scenario that is every table, the network and the regulations. What does not stop a run is in the table
    `data-quality`, and what the regulations would lack is in the description.
    """
    path = find_scenario(file) or shipped_files("scenarios/catalogues").get(Path(file).name)
    if str(file) in shipped_files():
        return _regulation(file)
    if path is None or path.suffix.lower() not in (".yaml", ".yml"):
        return _scenario(file)
    document = load_yaml(path.absolute())
    keys = set(document.data) if isinstance(document.data, dict) else set()
    if "types" in keys:
        counts = {"types": len(document.validate(Catalogue).types)}
        return check_result("catalogue", document.file, {document.file: document.sha256}, counts)
    regulation_keys, scenario_keys = RegulationFile.model_fields.keys(), ScenarioSettings.model_fields.keys()
    is_amendment = "extends" in keys and str(document.data["extends"]) in shipped_files()
    if is_amendment or len(keys & regulation_keys) > len(keys & scenario_keys):
        return _regulation(path)
    return _scenario(file)


def _regulation(source: str | Path) -> Result:
    regulation = load_regulation(source)
    read_settings([regulation], None)
    for index in range(len(regulation.file.examples)):
        example_scenario(regulation, index)
    quantities = sum(len(level.quantities) for level in regulation.levels.values())
    counts = {"levels": len(regulation.levels), "quantities": quantities, "examples": len(regulation.file.examples)}
    return check_result("regulation", regulation.id, regulation.source.hashes, counts)


def _scenario(source: str | Path) -> Result:
    scenario = load_scenario(source)
    laws = load_regulations(scenario)
    notes: list[Note] = []
    audit = None
    if sections := scenario.table("sections"):
        has_failures = bool(_FAILURE_COLUMNS & set(sections.frame.columns)) or scenario.has("failure_modes")
        network = compile_network(scenario, failures=has_failures or not scenario.has("interruptions"))
        read_coordinates(scenario, network.topology)
        notes += network.notes
    if scenario.has("interruptions"):
        audit = run_audit(scenario, laws)
        notes += audit.notes
    else:
        tables = read_inventory(scenario, attribute_columns(laws)).tables
        raise_row_errors(tables)
        notes += [note for table in tables for note in table.notes]
    read = {name: table for name in TABLES if (table := scenario.table(name))}
    raise_row_errors(read.values())
    distinct = {(note.kind, note.file, note.detail): note for note in notes}
    counts = {name: table.frame.height for name, table in read.items()}
    hashes = scenario.hashes() | regulation_hashes(laws)
    return check_result("scenario", scenario.settings.name, hashes, counts, list(distinct.values()), audit)
