"""Two results side by side: their verdicts, their totals and the tables that both have."""

from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from typing import Any, Literal

from gridaudit.compare.differences import TableDifference, difference
from gridaudit.compare.pairing import TablePair, paired_regulations, paired_tables
from gridaudit.compare.stored import StoredResult
from gridaudit.model.errors import InputError, Problem
from gridaudit.model.messages import msg
from gridaudit.model.progress import Progress


@dataclass(frozen=True)
class VerdictPair:
    """What two audits concluded under a pair of regulations, as their summaries give it."""

    regulation_a: str
    regulation_b: str
    a: Mapping[str, Any]
    b: Mapping[str, Any]

    @property
    def owed(self) -> list[Decimal | None]:
        return [None if side["owed"] is None else Decimal(side["owed"]) for side in (self.a, self.b)]

    @property
    def why_not_subtracted(self) -> Literal["currencies", "unsettled"] | None:
        """Why one total cannot be subtracted from the other."""
        if self.a["currency"] and self.b["currency"] and self.a["currency"] != self.b["currency"]:
            return "currencies"
        return "unsettled" if self.a["unsettled"] or self.b["unsettled"] else None

    @property
    def owed_change(self) -> Decimal | None:
        before, after = self.owed
        if before is None or after is None or self.why_not_subtracted:
            return None
        return after - before

    @property
    def changed_settings(self) -> list[str]:
        """The inputs and switches that both regulations have, and that the runs set differently."""
        before, after = self.a["settings"], self.b["settings"]
        return [name for name in before if name in after and before[name] != after[name]]

    def count_change(self, count: str) -> int:
        """Of `violations`, `not_evaluated` or `unsettled`."""
        return int(self.b[count] - self.a[count])


@dataclass(frozen=True)
class Comparison:
    """`not_compared` lists, under `a` and under `b`, the tables that have no counterpart on the other side."""

    a: StoredResult
    b: StoredResult
    verdicts: list[VerdictPair]
    differences: list[TableDifference]
    not_compared: dict[str, list[str]]

    @property
    def changed(self) -> list[TableDifference]:
        return [each for each in self.differences if each.differing.height]

    @property
    def unchanged(self) -> list[TableDifference]:
        return [each for each in self.differences if not each.differing.height]

    @property
    def changed_inputs(self) -> list[str]:
        """The input files that only one run read, or that changed between the runs."""
        before, after = self.a.summary["inputs"], self.b.summary["inputs"]
        return sorted(file for file in {*before, *after} if before.get(file) != after.get(file))


def compare_results(a: StoredResult, b: StoredResult, progress: Progress) -> Comparison:
    """Raises InputError if the two have nothing in common."""
    for side in (a, b):
        if side.summary["command"] == "compare":
            message, remedy = msg("this is itself a comparison"), msg("Name the results that it came from.")
            raise InputError(Problem(side.label, message, remedy, code="comparison_of_comparison"))
    pairs = sorted(paired_tables(a, b), key=_reading_order)
    differences = []
    for done, pair in enumerate(pairs):
        progress(msg("Comparing the tables"), done, len(pairs))
        differences.append(difference(pair, a, b))
    verdicts = [
        VerdictPair(id_a, id_b, a.verdict(id_a), b.verdict(id_b))
        for id_a, id_b in paired_regulations(a, b)
        if a.verdict(id_a) and b.verdict(id_b)
    ]
    if not differences and not verdicts:
        message = msg("these results have no table in common")
        remedy = msg("Compare results of one command. To compare two regulations, name their folders, such as DIR/ID.")
        details = tuple(msg("{result} has: {tables}", result=side.label, tables=list(side.tables)) for side in (a, b))
        raise InputError(Problem("", message, remedy, details=details, code="no_table_in_common"))
    not_compared = {
        "a": [name for name in a.tables if all(name != pair.name_a for pair in pairs)],
        "b": [name for name in b.tables if all(name != pair.name_b for pair in pairs)],
    }
    return Comparison(a, b, verdicts, differences, not_compared)


def _reading_order(pair: TablePair) -> tuple[str, bool, str]:
    """Regulation by regulation, and within each the system's figures first."""
    return pair.name.rpartition("/")[0], not pair.is_overview, pair.level
