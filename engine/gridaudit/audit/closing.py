"""Adds the credits to an audit, net of whatever the scenario says was paid."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from gridaudit.audit.credits import credits_of
from gridaudit.audit.paid import crediting_levels, nothing_paid, paid_by_table
from gridaudit.audit.paid_records import paid_by_records
from gridaudit.audit.record_changes import changes_since
from gridaudit.audit.results import Audit
from gridaudit.ledger.records import Records
from gridaudit.model.columns import Column
from gridaudit.model.errors import InputError, Problem
from gridaudit.model.messages import joined, listed, msg
from gridaudit.model.periods import parse_period
from gridaudit.model.table import Note
from gridaudit.read.headers import header_positions
from gridaudit.read.record.sealed import SealedRecord, open_record
from gridaudit.read.scenario import Scenario


def add_credits(audit: Audit, scenario: Scenario, records: Records, log_attributes: Sequence[Column]) -> Audit:
    paying = [law.regulation for law in audit.regulations if crediting_levels(law.regulation)]
    if not paying:
        return audit
    sealed = [open_record(content, file) for file, content in scenario.paid_records().items()]
    for record in sealed:
        _refuse_other_regulations(record, [regulation.id for regulation in paying])
    if table := scenario.table("paid"):
        paid = paid_by_table(table, scenario, paying, records)
    elif sealed:
        paid = {regulation.id: paid_by_records(sealed, regulation, records) for regulation in paying}
    else:
        paid = {regulation.id: nothing_paid(regulation) for regulation in paying}
    audit = replace(
        audit,
        regulations=tuple(
            replace(law, credits=credits_of(law, paid[law.id], scenario, records)) if law.id in paid else law
            for law in audit.regulations
        ),
        notes=(*_without_carried(audit.notes, scenario), *(table.notes if table else ())),
        hashes={**audit.hashes, **scenario.hashes()},
    )
    of_these_days = (record for record in sealed if parse_period(record.summary["period"]).overlaps(audit.period))
    files = [record.file for record in sealed]
    return replace(
        audit, changes=tuple(changes_since(each, scenario, audit, log_attributes, files) for each in of_these_days)
    )


def _without_carried(notes: Sequence[Note], scenario: Scenario) -> Iterator[Note]:
    """A column that the credits carry along is not one that went unused."""
    carried = scenario.settings.billing.columns if scenario.settings.billing else ()
    for note in notes:
        if note.kind != "unused_columns":
            yield note
        elif unused := [header for header in note.detail.split("; ") if not header_positions(header, carried)]:
            yield replace(note, count=len(unused), detail=joined(["; ".join(unused)]))


def _refuse_other_regulations(record: SealedRecord, ids: Sequence[str]) -> None:
    if not record.summary["regulations"].keys() & set(ids):
        message = msg(
            "the record has {theirs}, so it does not say what was paid under {ours}",
            theirs=listed(record.summary["regulations"]),
            ours=listed(ids),
        )
        remedy = msg("Name another record under `paid`, or give what was paid as a table.")
        raise InputError(Problem(record.file, message, remedy, code="record_of_other_regulations"))
