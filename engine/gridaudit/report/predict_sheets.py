"""The workbook of a prediction, and the titles that it shares with the page."""

from collections.abc import Iterator, Mapping, Sequence

import polars as pl

from gridaudit.model.messages import Language, Message, msg
from gridaudit.model.titles import COLUMNS
from gridaudit.report.index_titles import INDEX_MEANINGS, INDEX_TITLES, POINT_TITLES
from gridaudit.report.sheets import Cell, HeadingRow, titled

STAGE_TITLES = {
    "remote": msg("Remote restoration"),
    "notice": msg("Notice"),
    "access": msg("Access"),
    "narrowing": msg("Following indicators"),
    "patrol": msg("Patrol"),
    "isolation": msg("Drive to the switch"),
    "location": msg("Location"),
    "switching": msg("Switching"),
    "repair": msg("Repair"),
}
HEADINGS: dict[str, Message] = {
    **{name: COLUMNS[name] for name in ("feeder", "node", "customers", "kva", "average_kw", "location_h")},
    **INDEX_TITLES,
    **POINT_TITLES,
    **{f"unavailability_{name}_h": msg("{stage}: hours a year", stage=title) for name, title in STAGE_TITLES.items()},
    **{f"{name}_saved": msg("{index} saved", index=title) for name, title in INDEX_TITLES.items()},
    "saifi_share": msg("Share of {index}", index="SAIFI"),
    "saidi_share": msg("Share of {index}", index="SAIDI"),
    "ens_share": msg("Share of {index}", index="ENS"),
}
# For each table: the name of its sheet, and the headings that are its own.
_SHEETS = {
    "system": (msg("System"), {"id": msg("Level")}),
    "feeder": (msg("Feeders"), {"id": msg("Feeder")}),
    "point": (msg("Load points"), {"id": msg("Point")}),
    "section": (msg("Sections"), {"id": msg("Section"), "failure_rate": msg("Faults a year")}),
    "stage": (msg("Stages of the outage"), {"id": msg("Stage")}),
    "generator": (msg("Generators"), {"id": msg("Generator")}),
}
_ROW_TITLES = {"system": {"system": msg("System")}, "stage": STAGE_TITLES}


def network_sheets(tables: Mapping[str, pl.DataFrame], generators: int, t: Language) -> dict[str, pl.DataFrame]:
    """The tables of `expected_tables`, for a network with so many generators."""
    sheets = {}
    for name, table in tables.items():
        title, headings = _SHEETS[name]
        if name == "generator":
            table = with_total_titled(table, generators, t)
        sheets[t(title)] = titled(table, t, HEADINGS | headings, {"id": _ROW_TITLES.get(name, {})})
    return sheets


def with_total_titled(savings: pl.DataFrame, generators: int, t: Language) -> pl.DataFrame:
    """The `generator` table with a title on its total. It is found by place, as a generator may be named `all`."""
    is_total = pl.int_range(pl.len()) >= generators
    return savings.with_columns(id=pl.when(is_total).then(pl.lit(t("All together"))).otherwise("id"))


def index_rows(system: Mapping[str, float | None], t: Language) -> Iterator[Sequence[Cell]]:
    """The rows of the summary sheet with each index that could be computed, and its meaning."""
    yield HeadingRow([t("Index"), t("Value")])
    for index, title in INDEX_TITLES.items():
        if system[index] is not None:
            yield [t(title), system[index], t(INDEX_MEANINGS[index])]
