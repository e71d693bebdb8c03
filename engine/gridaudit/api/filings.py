"""The tables that regulators ask for."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import date

from gridaudit.api.audit import audit_records, ledgers_for
from gridaudit.api.language import in_scenario_language
from gridaudit.api.log_coverage import check_coverage
from gridaudit.api.records import load_records
from gridaudit.audit.filings import FilledFiling, fill_filing
from gridaudit.law.language.filings import checked_filings
from gridaudit.law.load import RegulationSources, attribute_columns, load_regulations
from gridaudit.model.errors import InputError
from gridaudit.model.messages import listed, msg
from gridaudit.model.progress import Progress, silent
from gridaudit.read.scenario import ScenarioSource, load_scenario
from gridaudit.report.filings import filings_result
from gridaudit.report.result import Result


@in_scenario_language
def filings(
    scenario: ScenarioSource,
    regulations: RegulationSources = (),
    *,
    period: str | None = None,
    as_of: str | date | None = None,
    settings: Mapping[str, object] = {},
    skip_bad_rows: bool = False,
    progress: Progress = silent,
) -> Result:
    """Fill in the tables that each regulation declares under `filings`.

    The arguments are those of `audit`. Each filing is the table `<id>/filings/<name>`, with the headings, words and
    decimals that it declares, whatever the reader's language.
    """
    loaded = load_scenario(scenario)
    applied = load_regulations(loaded, regulations, settings, required=True)
    laws = [law for law in applied if law.regulation.file.filings]
    if not laws:
        message = msg("no filing is declared in {ids}", ids=listed(law.regulation.id for law in applied))
        remedy = msg("To add one, write a regulation that `extends` it and has a block `filings`.")
        raise InputError(loaded.problem(["regulations"], message, remedy, code="no_filings"))
    declared = [(at, filing) for at, law in enumerate(laws) for filing in checked_filings(law.regulation)]
    variants = [replace(laws[at], regulation=filing.regulation) for at, filing in declared]

    progress(msg("Reading the tables"), 0, None)
    records, log_coverage = check_coverage(load_records(loaded, variants, period, skip_bad_rows, as_of), variants)
    claims = loaded.table("claims", attribute_columns(variants, "interruption"))
    ledgers = ledgers_for(records, laws)
    # The audit says what could change the figures, and that must stand beside the filings too.
    audit = audit_records(loaded, laws, records, log_coverage, ledgers, progress)
    filled: list[FilledFiling] = []
    for (at, filing), variant in zip(declared, variants, strict=True):
        progress(msg("Filling in the filings"), len(filled), len(declared))
        filled.append(fill_filing(filing, variant, ledgers[at], claims))
    return filings_result(audit, filled)
