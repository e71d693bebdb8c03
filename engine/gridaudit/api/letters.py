"""Write to customers about their interruptions and what they are owed."""

from collections.abc import Mapping, Sequence
from datetime import date
from pathlib import Path

import polars as pl

from gridaudit.api.audit import run_audit
from gridaudit.api.language import in_scenario_language
from gridaudit.api.records import load_records
from gridaudit.audit.carried_columns import carried_columns
from gridaudit.audit.conversion import conversion
from gridaudit.audit.results import Audit, RegulationResult
from gridaudit.law.evaluation import ConfiguredRegulation
from gridaudit.law.explain.subject import unknown_subject
from gridaudit.law.letters.gather import customer_levels, gather_letters
from gridaudit.law.load import load_regulations
from gridaudit.ledger.claims import log_under
from gridaudit.ledger.inventory import Inventory
from gridaudit.ledger.ledger import build_ledger
from gridaudit.model.errors import InputError, Problem
from gridaudit.model.messages import Option, joined, msg
from gridaudit.model.progress import Progress, silent
from gridaudit.read.scenario import Scenario, ScenarioSource, load_scenario
from gridaudit.report.letters.result import letters_result
from gridaudit.report.letters.wording import Mailing
from gridaudit.report.result import Result

_MOST_NAMED = 10


@in_scenario_language
def letters(
    scenario: ScenarioSource,
    regulation: str | Path | None = None,
    *,
    customers: str | Sequence[str] = (),
    period: str | None = None,
    as_of: str | date | None = None,
    settings: Mapping[str, object] = {},
    skip_bad_rows: bool = False,
    progress: Progress = silent,
) -> Result:
    """Prepare a letter for each of the `customers`, or by default for all who are owed a settled amount.

    `regulation` may be left out if only one of the scenario's judges customers. The other arguments are those of
    `audit`. The table `letters` is the index. `write` draws the files `letters/ID.pdf`, with its own `progress`.
    """
    loaded = load_scenario(scenario)
    law = _chosen(loaded, load_regulations(loaded, [regulation] if regulation else (), settings, required=True))
    audit = run_audit(loaded, [law], period, skip_bad_rows, progress, as_of=as_of)
    records = load_records(loaded, [law], period, skip_bad_rows, as_of)
    inventory, result = records.inventory, audit.regulations[0]
    _refuse_unfit(loaded, audit, inventory)
    ids = _named(inventory, [customers] if isinstance(customers, str) else customers) or _owed_money(result)
    ledger = build_ledger(inventory, log_under(records.log, law.regulation.file.pending_claims), records.coverage)
    gathered = gather_letters(law, ledger, ids, records.has_skipped_rows, progress)

    paid_periods = dict.fromkeys(each.label for letter in gathered for each in letter.periods if each.settled)
    rates = {label: conversion(loaded, law.regulation, label) for label in paid_periods}
    mailing = Mailing(
        sender=audit.name,
        regulation=law.regulation,
        period=audit.period,
        timezone=audit.timezone,
        what_if=result.what_if,
        has_payments_made=loaded.settings.paid is not None,
        conversions={label: rate for label, rate in rates.items() if rate.currency != law.regulation.currency},
    )
    chosen = pl.DataFrame({"id": ids}, {"id": pl.String})
    addressees = chosen.join(carried_columns(loaded, inventory, audit.period.last), "id", "left", maintain_order="left")
    return letters_result(audit, mailing, gathered, addressees, _languages(chosen, inventory))


def _chosen(scenario: Scenario, laws: Sequence[ConfiguredRegulation]) -> ConfiguredRegulation:
    fit = [law for law in laws if customer_levels(law.regulation)]
    if not fit:
        ids = [law.regulation.id for law in laws]
        message = msg("{regulations}: there is nothing for a single customer to put in a letter", regulations=ids)
        remedy = msg("Choose a regulation that judges customers, with {option}.", option=Option("-r", "regulation="))
        raise InputError(Problem("", message, remedy, code="no_customer_level"))
    if len(fit) > 1:
        ids = [law.regulation.id for law in fit]
        message = msg("the scenario names several regulations")
        remedy = msg("Choose one with {option}: {ids}.", option=Option("-r", "regulation="), ids=ids)
        raise InputError(scenario.problem(["regulations"], message, remedy, code="several_regulations"))
    return fit[0]


def _refuse_unfit(scenario: Scenario, audit: Audit, inventory: Inventory) -> None:
    if inventory.points_as_customers:
        message, remedy = msg("the scenario has no customers table"), msg("Add `customers`.")
        raise InputError(scenario.problem([], message, remedy, code="no_customers_table"))
    if audit.log_coverage.silences:
        silence = next(caveat for caveat in audit.caveats if caveat.code == "unconfirmed_silence")
        message, remedy = (
            msg("no letters are written while the log may be incomplete"),
            joined([silence.remedy, silence.yaml]),
        )
        raise InputError(Problem("", message, remedy, details=(silence.text,), code="letters_under_silence"))
    if not any(level.calendar.periods(audit.period) for level in customer_levels(audit.regulations[0].regulation)):
        message = msg("none of the regulation's periods for customers ends within {period}", period=audit.period.label)
        remedy = msg("Choose a longer period with {option}.", option=Option("--period", "period="))
        raise InputError(Problem("", message, remedy, code="no_period_for_letters"))


def _named(inventory: Inventory, customers: Sequence[str]) -> list[str]:
    ids = pl.Series([str(each) for each in customers], dtype=pl.String).unique(maintain_order=True)
    if unknown := ids.filter(~ids.is_in(inventory.customers["id"].implode())).to_list():
        raise InputError(*(unknown_subject(inventory, "customer", each) for each in unknown[:_MOST_NAMED]))
    return ids.to_list()


def _owed_money(result: RegulationResult) -> list[str]:
    owed = [
        level.table.filter(pl.col(payment.quantity.name) > 0)["id"]
        for level in result.levels
        if level.kind == "customer"
        for payment in level.payments
    ]
    return pl.concat(owed).unique().sort().to_list() if owed else []


def _languages(chosen: pl.DataFrame, inventory: Inventory) -> pl.Series:
    """What the customers table says of each, in the last of its rows that says anything."""
    said = inventory.customers.get_column("language", default=pl.repeat(None, inventory.customers.height, eager=True))
    stated = inventory.customers.select("id", language=said.cast(pl.String)).drop_nulls().unique("id", keep="last")
    return chosen.join(stated, "id", "left", maintain_order="left")["language"]
