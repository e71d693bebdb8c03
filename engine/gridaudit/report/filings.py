"""Filings as a result. Tables and sheets are in each filing's own language, and the page in the reader's."""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import groupby

import polars as pl

from gridaudit.audit.filings import FilledFiling
from gridaudit.audit.results import Audit
from gridaudit.law.language.titles import title_of
from gridaudit.model.messages import Language, joined, msg
from gridaudit.report.audit.overview import caveat_texts
from gridaudit.report.page import render
from gridaudit.report.quality import QUALITY_SHEET, quality_sheet, quality_table
from gridaudit.report.result import Result, Views, make_result
from gridaudit.report.sheets import Cell, HeadingRow, titled

LAYOUTS = {
    "official": msg("Layout read in the legal text"),
    "contents": msg("Contents read in the legal text, which gives no layout"),
    "own": msg("Not an official layout"),
}
_MOST_ROWS = 200


def filings_result(audit: Audit, filings: Sequence[FilledFiling]) -> Result:
    caveats = [*audit.caveats, *(caveat for law in audit.regulations for caveat in law.caveats)]
    return make_result(
        "filings",
        name=audit.name,
        inputs=audit.hashes,
        tables={_table_name(each): _as_filed(each) for each in filings} | {"data-quality": quality_table(audit.notes)},
        views=Views(
            lines=partial(_lines, audit, filings),
            page=partial(_page, audit, filings),
            sheets=partial(_sheets, audit, filings),
            figures=partial(_figures, audit, filings),
        ),
        summary={
            "period": audit.period.label,
            "provisional": audit.log_coverage.is_provisional,
            "skipped_rows": audit.skipped_rows,
            "caveats": [caveat.summary() for caveat in caveats],
            "filings": {
                _table_name(each): {
                    "layout": each.block.layout,
                    "ref": each.block.ref,
                    "rows": each.table.height,
                    "columns": each.table.columns,
                    "caveats": [caveat.summary() for caveat in each.caveats],
                }
                for each in filings
            },
        },
    )


def _table_name(filing: FilledFiling) -> str:
    return f"{filing.regulation}/filings/{filing.name}"


def _as_filed(filing: FilledFiling) -> pl.DataFrame:
    """With one row of headings, in which an upper heading goes before each of its columns."""
    headings = {name: joined([filing.groups.get(name, ""), title], ": ") for name, title in filing.headings.items()}
    return titled(filing.table, Language(filing.block.language), headings, filing.cell_titles)


def _sheets(audit: Audit, filings: Sequence[FilledFiling], t: Language) -> dict[str, pl.DataFrame]:
    """Numbered as on the summary sheet, since Excel cuts a long name short."""
    sheets = {f"{number} {t(each.title)}": _as_filed(each) for number, each in enumerate(filings, 1)}
    return sheets | {t(QUALITY_SHEET): quality_sheet(audit.notes, t)}


def _lines(audit: Audit, filings: Sequence[FilledFiling], t: Language) -> Iterator[str]:
    yield f"{t('Filings')}: {audit.name} ({audit.period.label})"
    for each in filings:
        yield ""
        yield f"  {each.regulation}: {t(each.title)} ({t('{n} row', '{n} rows', n=each.table.height)})"
        yield f"    {t(joined([LAYOUTS[each.block.layout], each.block.ref], ': '))}"
        yield from (f"    {t(caveat.in_full)}" for caveat in each.caveats)
    if remarks := list(caveat_texts(audit, t)):
        yield ""
        yield from (f"  {text}" for text in remarks)


def _figures(audit: Audit, filings: Sequence[FilledFiling], t: Language) -> Iterator[Sequence[Cell]]:
    yield [f"{t('Filings')}: {audit.name}"]
    yield [t("Period"), audit.period.first, audit.period.last]
    yield from ([text] for text in caveat_texts(audit, t))
    for number, each in enumerate(filings, 1):
        yield []
        yield HeadingRow([f"{number} {t(each.title)} ({each.regulation})"])
        yield [t(joined([LAYOUTS[each.block.layout], each.block.ref], ": "))]
        yield from ([t(caveat.in_full)] for caveat in each.caveats)
        yield from ([t(title_of(note))] for note in each.block.notes)


def _page(audit: Audit, filings: Sequence[FilledFiling], t: Language) -> str:
    return render(
        "filings.html",
        t,
        name=audit.name,
        inputs=audit.hashes,
        audit=audit,
        filings=filings,
        remarks=list(caveat_texts(audit, t)),
        findings=quality_sheet(audit.notes, t),
        layouts=LAYOUTS,
        most_rows=_MOST_ROWS,
        title_of=title_of,
        table_name=_table_name,
        heading_groups=_heading_groups,
        first_rows=_first_rows,
    )


def _heading_groups(filing: FilledFiling) -> list[tuple[str | None, list[str]]]:
    """Neighbouring columns with their upper heading, if they have one."""
    return [(group, list(names)) for group, names in groupby(filing.headings, filing.groups.get)]


def _first_rows(filing: FilledFiling, t: Language) -> pl.DataFrame:
    return titled(filing.table.head(_MOST_ROWS), t, values=filing.cell_titles)
