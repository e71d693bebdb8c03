"""What a reader must know about a log that is, or may be, incomplete."""

from collections.abc import Iterator, Sequence

import polars as pl

from gridaudit.ledger.ledger import Coverage
from gridaudit.ledger.log_coverage import LogCoverage, rows_within
from gridaudit.model.caveats import Caveat
from gridaudit.model.messages import Message, Option, joined, listed, msg
from gridaudit.model.periods import Period

_MOST_NAMED = 8


def coverage_caveats(found: LogCoverage, daily: pl.DataFrame, coverage: Coverage) -> Iterator[Caveat]:
    if found.history_to:
        text = msg(
            "Provisional: the log is complete up to {day}. A period that is still open can show a violation but "
            "never compliance, and its amounts may change.",
            day=found.history_to,
        )
        yield Caveat("provisional", text)
    if found.silences:
        text = msg(
            "The log has no row {stretches}, and part of it may be missing. Nobody is called compliant for a period "
            "that includes those days. Figures, violations and amounts are a minimum.",
            stretches=_stretches(found.silences),
        )
        yield Caveat("unconfirmed_silence", text, _silence_remedy(found, coverage), found.quiet_line)
    if found.silent_feeders:
        text = msg(
            "No row of the period hits the feeder {feeders}, which is implausible beside the other feeders.",
            "No row of the period hits these {n} feeders, which is implausible beside the others: {feeders}.",
            n=len(found.silent_feeders),
            feeders=_first_few(found.silent_feeders),
        )
        yield Caveat("silent_feeders", text, msg("Check that no sheet, file or district is missing from the log."))
    if contradicted := [days for days in coverage.quiet if rows_within(daily, days)]:
        text = msg(
            "The scenario says that there was no interruption {stretches}, but the log has rows then. They count.",
            stretches=_stretches(contradicted),
        )
        yield Caveat("rows_in_quiet_days", text, msg("Correct the days under `quiet`."))


def _silence_remedy(found: LogCoverage, coverage: Coverage) -> Message:
    parts = [msg("Add the rows that are missing.")]
    is_cut_short = found.silences[-1].after >= coverage.known(coverage.period).after
    if is_cut_short and found.last_row and coverage.period.first <= found.last_row < found.silences[-1].first:
        option = Option(f"--as-of {found.last_row}", f'as_of="{found.last_row}"')
        parts.append(msg("If the period is still under way, use {option}.", option=option))
    if found.quiet:
        parts.append(msg("If there really was no interruption, replace the scenario's `quiet` with this line:"))
    else:
        parts.append(msg("If there really was no interruption, confirm it with this line in the scenario:"))
    return joined(parts)


def _stretches(periods: Sequence[Period]) -> Message:
    return _first_few(
        [
            msg("on {day}", day=days.first)
            if days.days == 1
            else msg("from {first} to {last}", first=days.first, last=days.last)
            for days in periods
        ]
    )


def _first_few(parts: Sequence[str]) -> Message:
    if len(parts) <= _MOST_NAMED:
        return listed(parts)
    others = msg("and {n} other", "and {n} others", n=len(parts) - _MOST_NAMED)
    return joined([joined(parts[:_MOST_NAMED], ", "), others])
