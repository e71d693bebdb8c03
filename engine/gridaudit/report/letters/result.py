"""The index, the summary and the files of a run of letters."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import partial
from pathlib import Path

import polars as pl

from gridaudit.audit.results import Audit
from gridaudit.law.letters.content import Letter
from gridaudit.model.caveats import Caveat
from gridaudit.model.messages import Language, msg
from gridaudit.model.progress import Progress
from gridaudit.report.audit.overview import caveat_texts
from gridaudit.report.folder import Writer
from gridaudit.report.letters.file_names import letter_files
from gridaudit.report.letters.languages import language_code, letter_language
from gridaudit.report.letters.pdf import draw_letter
from gridaudit.report.letters.wording import Mailing, letter_blocks
from gridaudit.report.result import Result, Views, make_result
from gridaudit.report.sheets import titled_sheets
from gridaudit.report.writers import write_csv

_INDEX = "letters"
_HEADINGS = {"language": msg("Language"), "unsettled": msg("Amounts not settled")}


@dataclass(frozen=True)
class _Run:
    """`index` and `addressees` have a row for each letter."""

    audit: Audit
    mailing: Mailing
    letters: Sequence[Letter]
    index: pl.DataFrame
    addressees: pl.DataFrame
    caveats: Sequence[Caveat]

    @property
    def total(self) -> Decimal:
        return sum((letter.settled for letter in self.letters), Decimal(0).scaleb(-self.mailing.regulation.decimals))


def letters_result(
    audit: Audit, mailing: Mailing, letters: Sequence[Letter], addressees: pl.DataFrame, languages: pl.Series
) -> Result:
    """`addressees` has each letter's `id` and carried columns, and `languages` what its customer's row says."""
    regulation, law = mailing.regulation, audit.regulations[0]
    codes = {written: language_code(written) for written in languages.drop_nulls().unique().sort()}
    amounts = [letter.settled if letter.settled or not letter.unsettled else None for letter in letters]
    index = addressees.select("id").with_columns(
        file=pl.Series(letter_files([letter.customer for letter in letters]), dtype=pl.String),
        language=pl.Series([codes.get(written) for written in languages], dtype=pl.String),
        amount=pl.Series(amounts, dtype=pl.Decimal(38, regulation.decimals)),
        currency=pl.Series([regulation.currency] * len(letters), dtype=pl.String),
        unsettled=pl.Series([letter.unsettled for letter in letters], dtype=pl.Int64),
    )
    caveats = []
    if unknown := [written for written, code in codes.items() if code is None]:
        text = msg(
            "There are no texts in {languages}, so {n} letter is in the language of this run.",
            "There are no texts in {languages}, so {n} letters are in the language of this run.",
            languages=unknown,
            n=int(languages.is_in(unknown).sum()),
        )
        caveats.append(Caveat("unknown_letter_language", text))
    run = _Run(audit, mailing, letters, index, addressees, caveats)
    summary = {
        "regulation": regulation.id,
        "period": audit.period.label,
        "letters": len(letters),
        "currency": regulation.currency,
        "amount": run.total,
        "what_if": law.what_if,
        "provisional": audit.log_coverage.is_provisional,
        "caveats": [caveat.summary() for caveat in (*caveats, *audit.caveats, *law.caveats)],
    }
    tables = {_INDEX: index}
    views = Views(
        lines=partial(_lines, run),
        sheets=partial(titled_sheets, tables, names={_INDEX: msg("Letters")}, headings=_HEADINGS),
        documents=partial(_documents, run),
    )
    currencies = {_INDEX: {"amount": regulation.currency}}
    return make_result(
        "letters",
        name=audit.name,
        inputs=audit.hashes,
        tables=tables,
        views=views,
        summary=summary,
        currencies=currencies,
    )


def _lines(run: _Run, t: Language) -> Iterator[str]:
    regulation = run.mailing.regulation
    yield f"{t('Letters')}: {run.audit.name} ({run.audit.period.label}, {regulation.id})"
    if run.letters:
        total = t.money(run.total, regulation.currency)
        yield "  " + t("{n} letter, for {total}", "{n} letters, for {total} in all", n=len(run.letters), total=total)
        yield "  " + t("{file} says which file is whose.", file=f"{_INDEX}.csv")
    else:
        yield "  " + t("No customer is owed a settled amount, so there are no letters.")
    if caveats := [*(t(caveat.text) for caveat in run.caveats), *caveat_texts(run.audit, t)]:
        yield from ["", t("Before you send them, see what the audit says:"), *(f"  {each}" for each in caveats)]


def _documents(run: _Run, t: Language, progress: Progress) -> Mapping[str, Writer]:
    """Each letter is drawn as its file is written, so that they are never all in memory."""
    writers: dict[str, Writer] = {f"{_INDEX}.csv": partial(write_csv, run.index)}
    languages = {code: letter_language(code, t) for code in run.index["language"].unique()}
    doing = msg("Writing the letters")

    def write(position: int, path: Path) -> None:
        letter, reader = run.letters[position], languages[run.index["language"][position]]
        addressee = {name: cell for name, cell in run.addressees.row(position, named=True).items() if name != "id"}
        blocks = letter_blocks(run.mailing, letter, addressee, reader)
        path.write_bytes(draw_letter(blocks, run.mailing.customer_line(letter, reader), reader))
        progress(doing, position + 1, len(run.letters))

    return writers | {file: partial(write, position) for position, file in enumerate(run.index["file"])}
