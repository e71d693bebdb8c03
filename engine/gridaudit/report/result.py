"""What every command returns."""

import html
import json
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Any

import polars as pl

from gridaudit.model.errors import InputError, Problem, did_you_mean
from gridaudit.model.messages import Language, msg
from gridaudit.model.printable import printable
from gridaudit.model.progress import Progress, silent
from gridaudit.model.running_language import language_named, running_language
from gridaudit.model.table_parts import TableInParts, Tables
from gridaudit.model.version import FORMAT, VERSION
from gridaudit.read.summary import TABLES_ARCHIVE, WORKBOOK
from gridaudit.report.archive import write_tables_archive
from gridaudit.report.folder import Writer, WrittenFiles, publish
from gridaudit.report.sheets import Cell
from gridaudit.report.workbook import write_workbook
from gridaudit.report.writers import write_csv, write_parquet, write_text

FORMATS = ("csv", "html", "xlsx", "parquet")


@dataclass(frozen=True)
class Views:
    """How a result shows itself. Each is called only if it is asked for.

    `report_tables` are slow to work out, and are written beside the others only with the page or the workbook.
    `documents` gives the writers of files that are the point of the command, whatever the formats.
    """

    lines: Callable[[Language], Iterable[str]]
    page: Callable[[Language], str] | None = None
    sheets: Callable[[Language], Mapping[str, pl.DataFrame]] | None = None
    figures: Callable[[Language], Iterable[Sequence[Cell]]] | None = None
    files: Mapping[str, str | pl.DataFrame] = field(default_factory=dict)
    report_tables: Callable[[], Mapping[str, pl.DataFrame]] = dict
    documents: Callable[[Language, Progress], Mapping[str, Writer]] | None = None


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    """The outcome of a command. Nothing is on disk until `write` is called.

    `tables` maps a name such as `system` or `pe-ntcse/customer` to a polars frame. `summary` is what `summary.json`
    holds, less the list of files written.
    """

    tables: Mapping[str, pl.DataFrame]
    summary: Mapping[str, Any]
    _views: Views
    _language: Language = field(default_factory=running_language)

    def __repr__(self) -> str:
        return f"<Result of {self.summary['command']}: {', '.join(self.tables)}>"

    def _repr_html_(self) -> str:
        """How a notebook shows the result. The frame keeps the page's styles out of the notebook's."""
        if self._views.page is None:
            return f"<pre>{html.escape(self.describe())}</pre>"
        style = "width:100%;height:44em;border:0;background:white"
        return f'<iframe sandbox style="{style}" srcdoc="{html.escape(self.html())}"></iframe>'

    def _reader(self, lang: str | None) -> Language:
        return self._language if lang is None else language_named(lang)

    def describe(self, lang: str | None = None) -> str:
        """The short summary that the command prints. `lang` is by default the scenario's."""
        t = self._reader(lang)
        return "\n".join(printable(t.cell(line)) for line in self._views.lines(t))

    def html(self, lang: str | None = None) -> str:
        """The report as one page that needs no other file. A result that has no report gives its summary."""
        t = self._reader(lang)
        if self._views.page is None:
            text = html.escape(self.describe(lang))
            return f'<!doctype html><html lang="{t.code}"><meta charset="utf-8"><pre>{text}</pre></html>'
        return self._views.page(t)

    def write(
        self,
        out: str | Path,
        formats: str | Iterable[str] = ("csv", "html"),
        lang: str | None = None,
        *,
        progress: Progress = silent,
    ) -> WrittenFiles:
        """Write the result folder in any of `csv`, `html`, `xlsx` and `parquet`, and return the paths of its files.

        Earlier results in the folder are replaced, all or none. No other file is touched. If that cannot be done,
        `InputError` says why. `progress` is told of letters, and of the rows of a workbook, as they are written.
        The list's attribute `replaced` says which earlier results were replaced, and is None if there were none.
        """
        t, views, wanted = self._reader(lang), self._views, chosen_formats(formats)
        results: dict[str, Writer] = dict(views.documents(t, progress)) if views.documents else {}
        tables = dict(self.tables.data if isinstance(self.tables, Tables) else self.tables)
        if wanted & {"html", "xlsx"}:
            tables |= views.report_tables()
        if "csv" in wanted:
            results |= {f"{name}.csv": partial(write_csv, table) for name, table in tables.items()}
        if "parquet" in wanted:
            results |= {f"{name}.parquet": partial(write_parquet, table) for name, table in tables.items()}
        if "html" in wanted and views.page:
            results["report.html"] = partial(write_text, views.page(t))
        if "xlsx" in wanted:
            sheets = views.sheets(t) if views.sheets else self.tables
            results[WORKBOOK] = partial(
                write_workbook,
                list(views.figures(t)) if views.figures else [[line] for line in views.lines(t)],
                self.summary,
                sheets,
                t,
                progress,
            )
            if not wanted & {"csv", "parquet"}:
                results[TABLES_ARCHIVE] = partial(write_tables_archive, tables)
        editable: dict[str, Writer] = {
            name: partial(write_text, t.cell(content)) if isinstance(content, str) else partial(write_csv, content)
            for name, content in views.files.items()
        }
        return publish(Path(out), results, editable, self.summary)


def make_result(
    command: str,
    *,
    name: str,
    inputs: Mapping[str, str],
    tables: Mapping[str, pl.DataFrame | TableInParts],
    views: Views,
    summary: Mapping[str, object] | None = None,
    currencies: Mapping[str, Mapping[str, str]] | None = None,
) -> Result:
    """A command's result.

    `inputs` maps each file read to its SHA-256. `currencies` maps a table, then each of its money columns, to the
    currency, so that `compare` never subtracts one from another. Decimals and dates in `summary` become text.
    """
    whole = {
        "format": FORMAT,
        "version": VERSION,
        "command": command,
        "name": name,
        **(summary or {}),
        "currencies": {table: dict(columns) for table, columns in (currencies or {}).items() if columns},
        "inputs": dict(sorted(inputs.items())),
    }
    return Result(Tables(tables), json.loads(json.dumps(whole, default=_plain), parse_constant=lambda _: None), views)


def chosen_formats(formats: str | Iterable[str]) -> set[str]:
    """The formats in a list, or in text such as `csv,html`."""
    named = {name.strip().lower() for name in (formats.split(",") if isinstance(formats, str) else formats)} - {""}
    if not named:
        remedy = msg("Choose from {choices}.", choices=FORMATS)
        raise InputError(Problem("", msg("no format was named"), remedy, code="no_format"))
    if unknown := sorted(named - set(FORMATS)):
        raise InputError(
            *(
                Problem(
                    "", msg("there is no format {name}", name=name), did_you_mean(name, FORMATS), code="unknown_format"
                )
                for name in unknown
            )
        )
    return named


def _plain(value: object) -> object:
    """What JSON can hold of a mapping, a numpy number, a Decimal or a date."""
    if isinstance(value, Mapping):
        return dict(value)
    return value.tolist() if hasattr(value, "tolist") else str(value)
