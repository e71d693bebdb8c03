"""What each bill must credit."""

from collections.abc import Mapping
from datetime import date

from gridaudit.api.audit import run_audit
from gridaudit.api.language import in_scenario_language
from gridaudit.audit.paid import crediting_levels
from gridaudit.law.load import RegulationSources, load_regulations
from gridaudit.model.errors import InputError
from gridaudit.model.messages import listed, msg
from gridaudit.model.progress import Progress, silent
from gridaudit.read.scenario import ScenarioSource, load_scenario
from gridaudit.report.audit.credits_result import credits_result
from gridaudit.report.result import Result


@in_scenario_language
def credits(
    scenario: ScenarioSource,
    regulations: RegulationSources = (),
    *,
    period: str | None = None,
    as_of: str | date | None = None,
    settings: Mapping[str, object] = {},
    skip_bad_rows: bool = False,
    progress: Progress = silent,
) -> Result:
    """For each customer and period, what is owed, what was paid, and the balance in the currency of the bills.

    The arguments are those of `audit`. Each regulation that pays customers has the table `<id>/credits`. Where `paid`
    names sealed records, the table `changes` has the events and inputs that differ from them.
    """
    loaded = load_scenario(scenario)
    laws = load_regulations(loaded, regulations, settings, required=True)
    if not any(crediting_levels(law.regulation) for law in laws):
        message = msg(
            "no customer is paid under {ids}, so there are no credits", ids=listed(law.regulation.id for law in laws)
        )
        remedy = msg("An audit gives the indices, and any money that is owed to others.")
        raise InputError(loaded.problem(["regulations"], message, remedy, code="no_credits"))
    return credits_result(run_audit(loaded, laws, period, skip_bad_rows, progress, as_of=as_of, with_credits=True))
