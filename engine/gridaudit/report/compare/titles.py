"""What a reader calls the tables, columns and codes of a comparison.

The titles of a regulation come from the summary of the result, since its file may be gone or changed. A name that has
no title there, as in the results of earlier releases, is shown as it is.
"""

from collections.abc import Iterable

from gridaudit.compare.comparison import Comparison, VerdictPair
from gridaudit.compare.differences import TableDifference
from gridaudit.compare.pairing import TablePair
from gridaudit.compare.stored import StoredResult
from gridaudit.model.messages import Message, Title, joined, msg
from gridaudit.model.titles import COLUMNS as INPUT_COLUMNS
from gridaudit.report.index_titles import INDEX_TITLES, POINT_TITLES
from gridaudit.report.simulate.titles import LIMIT_PROBABILITY, SIMULATION_COLUMNS, SIMULATION_TABLES

COMMANDS = {"audit": msg("Audit"), "predict": msg("Prediction"), "simulate": msg("Simulation")}
COUNTS = {"violations": msg("Violations"), "not_evaluated": msg("Not evaluated"), "unsettled": msg("Not settled")}
MOVEMENTS = {"rose": msg("Rose"), "fell": msg("Fell"), "same": msg("Same"), "known_in_one": msg("Known on one side")}
LARGEST_CHANGES = {True: msg("{quantity} rose most for"), False: msg("{quantity} fell most for")}
NOT_SUBTRACTED = {
    "currencies": msg("The amounts are in different currencies, so neither is taken from the other."),
    "unsettled": msg("Some amounts are not settled, so the totals are incomplete and neither is taken from the other."),
}
COLUMNS = {
    **INPUT_COLUMNS,
    **INDEX_TITLES,
    **POINT_TITLES,
    **SIMULATION_COLUMNS,
    "id": msg("Id"),
    "level": msg("Level"),
    "period": msg("Period"),
    "currency": msg("Currency"),
    "verdict": msg("Verdict"),
    "partial": msg("Incomplete window"),
    "value": msg("Value"),
    "limit": msg("Limit"),
    "expected": msg("Expected"),
    "months": msg("Months"),
    "faults": msg("Faults a year"),
}
TABLES = {
    **SIMULATION_TABLES,
    "violations": msg("Violations"),
    "limits": msg("Limits"),
    "customer": msg("Customers"),
    "point": msg("Load points"),
    "feeder": msg("Feeders"),
    "section": msg("Sections"),
    "stage": msg("Stages"),
    "generator": msg("Generators"),
}
_OF_QUANTITY = {
    "_violation_probability": LIMIT_PROBABILITY,
    "_provisional": msg("{quantity}, provisional"),
    "_limit": msg("Limit: {quantity}"),
}


def regulations_title(comparison: Comparison, pair: VerdictPair) -> Message:
    return _both(_title(comparison.a, pair.regulation_a), _title(comparison.b, pair.regulation_b))


def setting_title(side: StoredResult, regulation: str, name: str) -> Message:
    return _stored(side, f"{regulation}.{name}") or joined([name])


def table_title(side: StoredResult, name: str) -> Message:
    regulation, _, table = name.rpartition("/")
    return joined([_stored(side, name) or TABLES.get(table, table), regulation], " · ")


def pair_title(comparison: Comparison, pair: TablePair) -> Message:
    regulations = dict.fromkeys(name.rpartition("/")[0] for name in (pair.name_a, pair.name_b))
    title = _stored(comparison.a, pair.name_a) or _stored(comparison.b, pair.name_b)
    return joined([title or TABLES.get(pair.level, pair.level), " / ".join(regulations)], " · ")


def pairs_title(comparison: Comparison, tables: Iterable[TableDifference]) -> Message:
    return joined([pair_title(comparison, table.pair) for table in tables], "; ")


def quantity_title(comparison: Comparison, pair: TablePair, column: str) -> Message:
    """Two regulations may give one name different titles, and then both are shown."""
    before, after = _stored(comparison.a, f"{pair.name_a}/{column}"), _stored(comparison.b, f"{pair.name_b}/{column}")
    if before and after:
        return _both(before, after)
    if title := before or after or COLUMNS.get(column):
        return title
    for suffix, derived in _OF_QUANTITY.items():
        if column.endswith(suffix):
            return derived.given(quantity=quantity_title(comparison, pair, column.removesuffix(suffix)))
    return joined([column])


def rule_title(comparison: Comparison, pair: TablePair, level: str, rule: str | None = None) -> Message:
    """The title of a level, or of one of its quantities, that a row of a table such as `violations` names."""
    for side, table in ((comparison.a, pair.name_a), (comparison.b, pair.name_b)):
        key = f"{table.rpartition('/')[0]}/{level}"
        if title := _stored(side, f"{key}/{rule}" if rule else key):
            return title
    return joined([rule or level])


def cell_titles(comparison: Comparison, pair: TablePair, column: str, level: str | None = None) -> dict[str, Message]:
    """The titles of the cells of `id` or `needs`, in the paired table or in that of another level."""
    titles: dict[str, Message] = {}
    for side, table in ((comparison.b, pair.name_b), (comparison.a, pair.name_a)):
        name = f"{table.rpartition('/')[0]}/{level}" if level else table
        prefix = f"{name}/{column}="
        stored = side.summary.get("titles", {})
        titles |= {key.removeprefix(prefix): Title(texts) for key, texts in stored.items() if key.startswith(prefix)}
    return titles


def _both(a: Message, b: Message) -> Message:
    return joined(dict.fromkeys([a, b]), " / ")


def _title(side: StoredResult, regulation: str) -> Message:
    return _stored(side, regulation) or joined([regulation])


def _stored(side: StoredResult, key: str) -> Message | None:
    texts = side.summary.get("titles", {}).get(key)
    return Title(texts) if texts else None
