"""Looks for holes in the log before an audit or an explanation."""

from collections.abc import Sequence
from dataclasses import replace

from gridaudit.law.days_read import days_audited
from gridaudit.law.evaluation import ConfiguredRegulation
from gridaudit.ledger.coverage_caveats import coverage_caveats
from gridaudit.ledger.log_coverage import LogCoverage, daily_rows, rows_by_month, unconfirmed_silences
from gridaudit.ledger.records import Records
from gridaudit.ledger.silent_feeders import silent_feeders


def check_coverage(
    records: Records, laws: Sequence[ConfiguredRegulation], is_complete: bool = False
) -> tuple[Records, LogCoverage]:
    """The records with their silences and caveats, and what the log covers.

    A log that `is_complete` by construction, as that of a worked example is, has no holes to look for.
    """
    coverage, log = records.coverage, records.log
    daily = daily_rows(log.start, coverage)
    silences = () if is_complete else unconfirmed_silences(daily, coverage)
    if silences:
        audited = days_audited((law.regulation for law in laws), coverage)
        silences = tuple(days for days in silences if days.overlaps(audited))
    found = LogCoverage(
        first_row=daily["day"][0] if daily.height else None,
        last_row=daily["day"][-1] if daily.height else None,
        rows_by_month=rows_by_month(daily, coverage),
        history_to=coverage.history_to if coverage.is_open(coverage.period) else None,
        quiet=coverage.quiet,
        silences=silences,
        silent_feeders=() if is_complete else silent_feeders(records.inventory, log, coverage),
    )
    caveats = (*coverage_caveats(found, daily, coverage), *records.caveats)
    return replace(records, coverage=replace(coverage, silences=silences), caveats=caveats), found
