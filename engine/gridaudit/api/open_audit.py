"""An audit that stays in memory with its records, so that many questions can be put to it at little cost."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Literal

import numpy as np
import polars as pl

from gridaudit.api.audit import audit
from gridaudit.api.explain import explain_records
from gridaudit.api.load import load
from gridaudit.api.log_coverage import check_coverage
from gridaudit.api.records import load_records
from gridaudit.law.evaluation import ConfiguredRegulation
from gridaudit.law.explain.statement import SubjectKind
from gridaudit.law.load import load_regulations
from gridaudit.ledger.claims import CLAIM, claim_statuses
from gridaudit.ledger.log import PLACES
from gridaudit.ledger.log_coverage import LogCoverage
from gridaudit.ledger.records import Records
from gridaudit.model.messages import Language, msg
from gridaudit.model.progress import Progress, silent
from gridaudit.read.files import read_bytes
from gridaudit.read.record.sealed import open_record
from gridaudit.read.scenario import Scenario, ScenarioSource, load_scenario
from gridaudit.read.summary import read_summary
from gridaudit.report.result import Result
from gridaudit.report.table_pages import contains, titled_tables

SoughtKind = Literal["customer", "point", "feeder", "event"]
_MOST_FOUND = 25
_NOT_SOUGHT = ("id", "point", "previous_point", "feeder")


@dataclass(frozen=True)
class SearchHits:
    """The first `rows` of `total`, an exact id first. Each has an `id`, and `details` that tell it from others."""

    kind: SoughtKind
    total: int
    rows: list[tuple[str, list[str]]]


@dataclass(frozen=True)
class OpenAudit:
    """`scenario` holds its files as they were when it was audited, and so every answer agrees with `result`."""

    scenario: Scenario
    skip_bad_rows: bool
    result: Result
    laws: Sequence[ConfiguredRegulation]
    records: Records
    log_coverage: LogCoverage
    ids: dict[SoughtKind, pl.DataFrame]
    _tables: dict[str, dict[str, pl.DataFrame]] = field(default_factory=dict)

    def tables(self, t: Language) -> dict[str, pl.DataFrame]:
        if t.code not in self._tables:
            self._tables[t.code] = titled_tables(self.result, t)
        return self._tables[t.code]

    def search(self, text: str) -> list[SearchHits]:
        """Those whose id holds the text. A customer is also found by its file's other texts, such as its name."""
        hits = []
        for kind, frame in self.ids.items():
            sought = [frame["id"], *(column for column in frame if column.name not in _NOT_SOUGHT)]
            found = frame.filter(pl.any_horizontal(contains(column, text) for column in sought))
            first = pl.concat([found.filter(pl.col("id") == text), found.head(_MOST_FOUND)])
            first = first.unique("id", maintain_order=True).head(_MOST_FOUND)
            rows = [(name, [cell for cell in others if cell]) for name, *others in first.iter_rows()]
            hits += [SearchHits(kind, found.height, rows)] if rows else []
        return hits

    def details(self, kind: SoughtKind, name: str) -> dict[str, str]:
        """What the files say of a subject in words, such as a customer's name and point, by column."""
        rows = self.ids[kind].filter(pl.col("id") == name).drop("id").to_dicts()
        return {column: cell for row in rows for column, cell in row.items() if cell}

    def kinds_of(self, names: Sequence[str]) -> dict[str, list[SoughtKind]]:
        """What each of the names is the id of, if of anything."""
        kinds: dict[str, list[SoughtKind]] = {}
        sought = pl.Series(names, dtype=pl.String).implode()
        for kind, frame in self.ids.items():
            for name in frame["id"].filter(frame["id"].is_in(sought)):
                kinds.setdefault(name, []).append(kind)
        return kinds

    def explain(self, regulation: str, kind: SubjectKind, subject: str) -> Result:
        """What `gridaudit.explain` gives, without reading anything again."""
        law = next(law for law in self.laws if law.regulation.id == regulation)
        return explain_records(self.scenario, law, self.records, self.log_coverage, kind, subject)

    def source_of(self, regulation: str) -> str | Path:
        """The shipped id or the path by which the scenario names the regulation that has this id."""
        sources = dict.fromkeys(self.scenario.regulation_sources())
        return next(source for source, law in zip(sources, self.laws, strict=True) if law.regulation.id == regulation)

    def event_rows(self, event: str) -> pl.DataFrame:
        """Its rows of the log: `row`, `kind` and `place` of those hit, local `start` and `end`, `cause` and `claim`."""
        log, coverage = self.records.log, self.records.coverage
        at = np.flatnonzero(log.frame["event"].cast(pl.String).eq_missing(event).to_numpy())
        places = [name for name in PLACES if name in log.frame]
        return log.frame[at].select(
            "event",
            row=log.row_labels(at),
            kind=pl.coalesce(pl.when(pl.col(name).is_not_null()).then(pl.lit(name)) for name in places),
            place=pl.coalesce(pl.col(places).cast(pl.String)),
            start=coverage.local(log.start[at]).dt.replace_time_zone(None),
            end=coverage.local(log.end[at]).dt.replace_time_zone(None),
            cause=pl.col("cause").cast(pl.String),
            claim=claim_statuses(log, at),
        )

    def pending_claims(self) -> list[str]:
        """The events whose claim of force majeure is not decided."""
        frame = self.records.log.frame
        pending = frame.filter(pl.col(CLAIM) == "pending") if CLAIM in frame else frame.clear()
        return pending["event"].unique(maintain_order=True).to_list()


def open_audit(scenario: ScenarioSource, *, skip_bad_rows: bool = False, progress: Progress = silent) -> OpenAudit:
    loaded = load(scenario, progress=progress)
    result = audit(loaded, skip_bad_rows=skip_bad_rows, progress=progress)
    progress(msg("Preparing the search"), 0, None)
    read = load_scenario(loaded)
    laws = load_regulations(read, required=True)
    records, log_coverage = check_coverage(load_records(read, laws, skip_bad_rows=skip_bad_rows), laws)
    return OpenAudit(replace(read, _tables={}), skip_bad_rows, result, laws, records, log_coverage, _ids(records))


def without_repeats(results: Sequence[Path]) -> list[Path]:
    """The result folders and sealed records, less each folder whose inputs a record has: it is the same audit."""
    records = [open_record(read_bytes(path, path.name), path.name) for path in results if not path.is_dir()]
    sealed = [record.summary["inputs"] for record in records]
    return [path for path in results if not path.is_dir() or (read_summary(path) or {}).get("inputs") not in sealed]


def _ids(records: Records) -> dict[SoughtKind, pl.DataFrame]:
    inventory = records.inventory
    ids: dict[SoughtKind, pl.DataFrame] = {}
    if not inventory.points_as_customers:
        texts = [
            column.name for column in inventory.customers if _holds_words(column) and column.name not in _NOT_SOUGHT
        ]
        customers = inventory.customers.select("id", *texts, point=inventory.points["id"].gather(inventory.point_of))
        ids["customer"] = customers.unique("id", keep="last", maintain_order=True) if inventory.dates else customers
    feeder = ["feeder"] if "feeder" in inventory.points else []
    ids["point"] = inventory.points.select("id", *feeder).unique("id", maintain_order=True)
    if feeder:
        ids["feeder"] = inventory.points.select(id="feeder").drop_nulls().unique(maintain_order=True)
    events = records.log.frame.select(id=pl.col("event").cast(pl.String))
    return ids | {"event": events.drop_nulls().unique(maintain_order=True)}


def _holds_words(column: pl.Series) -> bool:
    """Columns that the audit does not read stay text, also those of amounts and dates."""
    return column.dtype == pl.String and column.head(100).str.contains(r"\p{L}").any()
