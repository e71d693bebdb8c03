"""Regulations themselves, for the terminal: the list, one in full, and how their examples fared."""

import textwrap
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict
from datetime import date
from functools import partial

import polars as pl

from gridaudit.law.basis import Basis
from gridaudit.law.language.regulation import Level, Regulation, words
from gridaudit.law.language.syntax import one_line
from gridaudit.model.messages import Language
from gridaudit.report.result import Result, Views, make_result
from gridaudit.report.terminal import aligned

_FIGURES = {
    "name": pl.String,
    "value": pl.String,
    "unit": pl.String,
    "since": pl.Date,
    "status": pl.String,
    "ref": pl.String,
}


def listing_result(shipped: Sequence[tuple[Regulation, Basis]]) -> Result:
    def rows(t: Language) -> list[tuple[str, str, str, int, str]]:
        return [
            (
                regulation.id,
                words(regulation.file.country).of(t.code),
                _in_force(regulation, t),
                sum(figure.status == "unverified" for figure in basis.figures),
                words(regulation.file.title).of(t.code),
            )
            for regulation, basis in shipped
        ]

    columns = ("id", "country", "in_force", "unverified", "title")

    def lines(t: Language) -> list[str]:
        return aligned([[t(f"rules.{column}") for column in columns], *(list(map(str, row)) for row in rows(t))], "")

    table = pl.DataFrame(rows(Language("en")), list(columns), orient="row")
    return make_result("rules list", name="", inputs={}, tables={"regulations": table}, views=Views(lines))


def regulation_result(regulation: Regulation, basis: Basis, day: date) -> Result:
    figures = pl.DataFrame([{key: asdict(figure)[key] for key in _FIGURES} for figure in basis.figures], _FIGURES)
    return make_result(
        "rules show",
        name=regulation.id,
        inputs=regulation.source.hashes,
        tables={"figures": figures},
        views=Views(partial(_regulation_lines, regulation, basis, day)),
        summary={"on": day, "what_if": not regulation.in_force_on(day)},
    )


def examples_result(examples: pl.DataFrame, hashes: Mapping[str, str]) -> Result:
    failed = examples.drop_nulls("mismatches")

    def lines(t: Language) -> Iterator[str]:
        for regulation, example, place, wrong in examples.iter_rows():
            yield f"{t('rules.failed' if wrong else 'rules.passed'):<7}{regulation}: {example}"
            yield from (f"         {line}" for line in ([place, *wrong.split("\n")] if wrong else ()))
        yield t(
            "{held} of {n} example holds",
            "{held} of {n} examples hold",
            held=examples.height - failed.height,
            n=examples.height,
        )

    summary = {"passed": examples.height - failed.height, "failed": failed.height}
    return make_result(
        "rules test", name="", inputs=hashes, tables={"examples": examples}, views=Views(lines), summary=summary
    )


def _in_force(regulation: Regulation, t: Language) -> str:
    dates = regulation.file.in_force
    if dates is None:
        return t("any date")
    return t("never") if dates.never else f"{dates.since or ''}..{dates.until or ''}"


def _regulation_lines(regulation: Regulation, basis: Basis, day: date, t: Language) -> Iterator[str]:
    file, lang = regulation.file, t.code
    yield f"{regulation.id}: {words(file.title, regulation.id).of(lang)}"
    yield from filter(None, [file.citation])
    yield f"{t('In force')}: {_in_force(regulation, t)}"
    yield t("rules.as_on" if regulation.in_force_on(day) else "rules.what_if", day=t.day(day))
    figures: list[str] = []
    heading = None
    for figure in basis.figures:
        name, _, row = figure.name.partition(".")
        if (name, figure.title) != heading:
            heading, since = (name, figure.title), f"; {t('since {day}', day=str(figure.since))}" * bool(figure.since)
            figures.append(f"  {name}{f': {figure.title.of(lang)}' * (figure.title.en != name)} [{figure.ref}{since}]")
        figures.append(
            f"      {t(f'rules.{figure.status}'):<15}{f'{row} = ' * bool(row)}{figure.value} {figure.unit}".rstrip()
        )
    attributes = [
        (a.name, a.of, "|".join(a.type.choices) or a.column.kind, a.title.of(lang))
        for a in regulation.attributes.values()
        if a.name in regulation.names_read
    ]
    sections = {
        "figures": figures,
        "left_out": aligned([(name, one_line(e.block.when), e.block.ref) for name, e in regulation.left_out.items()]),
        "columns": aligned(attributes),
        "inputs": aligned(
            [(s.name, f"{s.value or t('not given', context='rules')} {s.unit}", s.title.of(lang)) for s in basis.inputs]
        ),
        "switches": aligned([(s.name, s.value or "", s.title.of(lang)) for s in basis.switches]),
        "levels": [line for level in regulation.levels.values() for line in _level_lines(level, t)],
        "departures": aligned([(d.name, d.shipped or "-", "->", d.used or "-") for d in basis.departures]),
        "notes": [
            line
            for note in basis.notes
            for line in textwrap.wrap(note.of(lang), 110, initial_indent="  - ", subsequent_indent="    ")
        ],
    }
    for name, lines in sections.items():
        yield from ["", t(f"rules.{name}"), *lines] if lines else ()


def _level_lines(level: Level, t: Language) -> Iterator[str]:
    calendar = level.calendar
    period = (
        t("every month", "every {n} months", n=calendar.months) if calendar.months else t("over the scenario's period")
    )
    yield f"  {level.name}: {words(level.block.title, level.name).of(t.code)} ({period})"
    for name, quantity in level.quantities.items():
        source = f"  [{quantity.block.ref}]" * bool(quantity.block.ref)
        yield from textwrap.wrap(
            f"{name} = {quantity.formula.text}{quantity.selection}{source}",
            110,
            initial_indent=" " * 4,
            subsequent_indent=" " * 8,
        )
        if quantity.limit:
            yield f"        {t('rules.at_least' if quantity.at_least else 'rules.at_most')}: {quantity.limit.text}"
