"""The check of a sealed record, as a result."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

import polars as pl

from gridaudit.compare.verification import Verification
from gridaudit.model.errors import Problem
from gridaudit.model.messages import Language, Message, Option, joined, msg
from gridaudit.model.seal import Seal
from gridaudit.model.version import VERSION
from gridaudit.read.archive import ALTERATIONS
from gridaudit.report import seal as seal_words
from gridaudit.report.page import render
from gridaudit.report.result import Result, Views, make_result
from gridaudit.report.sheets import titled_sheets

_MOST_LINES, _MOST_ON_PAGE = 10, 100
_SHEETS = {"altered": msg("Altered files"), "differences": msg("Cells that differ")}
_HEADINGS = {
    "alteration": msg("Change"),
    "row": msg("Row"),
    "column": msg("Column"),
    "sealed": msg("As sealed"),
    "recomputed": msg("Computed again"),
}
_ALTERATIONS = {"changed": msg("Changed"), "missing": msg("Missing", context="a file"), "added": msg("Added")}


@dataclass(frozen=True)
class Finding:
    """One of the checks. It `holds`, fails, or was not made."""

    holds: bool | None
    text: Message
    details: tuple[Message, ...] = ()
    count: int = 0


def verify_result(found: Verification) -> Result:
    altered = pl.DataFrame(list(found.altered.items()), {"file": pl.String, "alteration": pl.String}, orient="row")
    tables = {"altered": altered, "differences": found.listed_cells}
    return make_result(
        "verify",
        name=found.index.name if found.index else found.file,
        inputs={found.file: found.fingerprint},
        tables=tables,
        views=Views(lines=partial(_lines, found), page=partial(_page, found), sheets=partial(_sheets, tables)),
        summary={
            "verified": found.is_verified,
            "intact": found.is_intact,
            "computes_the_same": found.computes_the_same,
            "fingerprint_matches": found.fingerprint_matches,
            "differing_cells": found.differing_cells,
            "problems": [{"code": each.code, "text": _problem_text(each)} for each in found.damage + found.failures],
            "period": found.period or None,
            "seal": seal.summary() if (seal := _seal(found)) else None,
        },
    )


def _seal(found: Verification) -> Seal | None:
    return Seal(found.file, found.index.date, found.fingerprint) if found.index else None


def _answer(found: Verification) -> Message:
    return msg("The record is verified") if found.is_verified else msg("The record is NOT verified")


def _lines(found: Verification, t: Language) -> Iterator[str]:
    subject = f"{found.index.name} ({found.period})" if found.index else found.file
    yield f"{t(_answer(found))}: {subject}"
    yield from (f"  {t(text)}" for text in seal_words.seal_texts(_seal(found)))
    yield ""
    for finding in _findings(found):
        yield f"  {t(finding.text)}"
        yield from (f"    {t(detail)}" for detail in finding.details[:_MOST_LINES])
        if finding.count > _MOST_LINES:
            yield "    " + t("… and {n} more", n=finding.count - _MOST_LINES)
    if found.is_verified:
        yield ""
        yield t(seal_words.PROVES)
        yield t(seal_words.DOES_NOT_PROVE)


def _page(found: Verification, t: Language) -> str:
    return render(
        "verify.html",
        t,
        name=found.index.name if found.index else found.file,
        inputs={found.file: found.fingerprint},
        found=found,
        answer=_answer(found),
        findings=list(_findings(found)),
        seal=_seal(found),
        seal_words=seal_words,
    )


def _sheets(tables: Mapping[str, pl.DataFrame], t: Language) -> dict[str, pl.DataFrame]:
    present = {"present": msg("Present")}
    values = {"alteration": _ALTERATIONS, "sealed": present, "recomputed": present}
    return titled_sheets(tables, t, _SHEETS, _HEADINGS, values)


def _findings(found: Verification) -> Iterator[Finding]:
    if found.damage:
        yield Finding(False, msg("It cannot be opened as a sealed record."), tuple(map(_problem_text, found.damage)))
    if found.altered and (found.index or found.files):
        details = tuple(ALTERATIONS[how].given(file=file) for file, how in list(found.altered.items())[:_MOST_ON_PAGE])
        text = msg("{n} file was altered after it was sealed.", "{n} files were altered after they were sealed.")
        yield Finding(False, text.given(n=len(found.altered)), details, len(found.altered))
    if found.damage:
        return
    if found.is_intact:
        yield Finding(True, msg("It is intact: its {n} files match their checksums.", n=found.files))
    yield _computation(found)
    if found.index and found.index.version != VERSION:
        text = msg("It was sealed by gridaudit {then}, and computed again by gridaudit {now}.")
        yield Finding(None, text.given(then=found.index.version, now=VERSION))
    if found.fingerprint_matches is None:
        text = msg("Compare the fingerprint with the one on the signed page, or give that one with {option}.")
        yield Finding(None, text.given(option=Option("--fingerprint", "`fingerprint`")))
    elif found.fingerprint_matches:
        yield Finding(True, msg("Its fingerprint is the one that you gave."))
    else:
        text = msg("Its fingerprint is not the one that you gave: this is not the file that was signed for.")
        yield Finding(False, text, (joined([found.expected]),))


def _computation(found: Verification) -> Finding:
    if found.failures:
        return Finding(False, msg("It could not be computed again."), tuple(map(_problem_text, found.failures)))
    if found.computes_the_same:
        text = msg("Computed again from its own inputs and regulations, its {n} tables and its totals are the same.")
        return Finding(True, text.given(n=found.tables))
    text = msg("{n} cell computes differently.", "{n} cells compute differently.", n=found.differing_cells)
    cells = found.listed_cells.head(_MOST_ON_PAGE).iter_rows(named=True)
    return Finding(False, text, tuple(map(_cell_text, cells)), found.differing_cells)


def _cell_text(cell: Mapping[str, Any]) -> Message:
    """Values are quoted as the file holds them, so that they can be found there."""
    row = msg("row {number}", number=str(cell["row"])) if cell["row"] else ""
    place = joined([cell["file"], row, *(cell[key] or "" for key in ("id", "period", "column"))], ", ")
    if cell["column"] is None:
        text = msg("{place}: only in the record") if cell["sealed"] else msg("{place}: missing from the record")
        return text.given(place=place)
    sealed, recomputed = (cell[side] or msg("(empty)") for side in ("sealed", "recomputed"))
    return msg(
        "{place}: sealed as {sealed}, computed as {recomputed}", place=place, sealed=sealed, recomputed=recomputed
    )


def _problem_text(problem: Problem) -> Message:
    return joined([problem.file, problem.message], ": ")
