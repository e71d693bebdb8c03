"""Regulations themselves, for the terminal: the list, one in full, and the results of their examples."""

import textwrap
from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from functools import partial
from itertools import groupby

import polars as pl

from gridaudit.law.basis import STATUSES, Basis, days_in_force
from gridaudit.law.examples import ExampleResult
from gridaudit.law.language.nodes import Formula
from gridaudit.law.language.regulation import Level, Regulation
from gridaudit.law.language.wording import for_terminal, formula_in_words, quantity_in_words
from gridaudit.model.caveats import Caveat
from gridaudit.model.messages import Language, joined, msg
from gridaudit.model.regulation import InForce
from gridaudit.report.result import Result, Views, make_result
from gridaudit.report.terminal import aligned, caveat_lines

_WIDTH = 110
_FIGURES = {
    "name": pl.String,
    "value": pl.String,
    "unit": pl.String,
    "since": pl.Date,
    "status": pl.String,
    "ref": pl.String,
}
_COLUMN_KINDS = {"number": msg("a number"), "condition": msg("yes or no"), "text": msg("a text"), "date": msg("a date")}


def listing_result(shipped: Sequence[tuple[Regulation, Basis]]) -> Result:
    table = pl.DataFrame(
        {
            "id": regulation.id,
            "country": regulation.titles.country,
            "in_force": _in_force_cell(regulation.file.in_force),
            "unverified": _count_unverified(basis),
            "title": regulation.titles.regulation,
        }
        for regulation, basis in shipped
    )
    views = Views(partial(_listing_lines, shipped))
    return make_result("rules list", name="", inputs={}, tables={"regulations": table}, views=views)


def regulation_result(regulation: Regulation, basis: Basis, day: date) -> Result:
    figures = pl.DataFrame([{key: getattr(figure, key) for key in _FIGURES} for figure in basis.figures], _FIGURES)
    return make_result(
        "rules show",
        name=regulation.id,
        inputs=regulation.source.hashes,
        tables={"figures": figures},
        views=Views(partial(_regulation_lines, regulation, basis, day)),
        summary={
            "on": day,
            "what_if": not regulation.in_force_on(day),
            "caveats": [warning.summary() for warning in regulation.warnings],
        },
    )


def examples_result(examples: Sequence[ExampleResult], warnings: Sequence[Caveat], hashes: Mapping[str, str]) -> Result:
    rows = [(each.regulation, each.name, each.place, "\n".join(each.mismatches) or None) for each in examples]
    columns = dict.fromkeys(("regulation", "example", "place", "mismatches"), pl.String)
    failed = sum(1 for example in examples if example.mismatches)
    return make_result(
        "rules test",
        name="",
        inputs=hashes,
        tables={"examples": pl.DataFrame(rows, columns, orient="row")},
        views=Views(partial(_example_lines, examples, warnings)),
        summary={
            "passed": len(examples) - failed,
            "failed": failed,
            "caveats": [warning.summary() for warning in warnings],
        },
    )


def _count_unverified(basis: Basis) -> int:
    return sum(figure.status == "unverified" for figure in basis.figures)


def _in_force_cell(dates: InForce | None) -> str:
    """The days in force as a table holds them: a message, or ISO dates."""
    if dates is None or dates.never:
        return days_in_force(dates)
    return f"{dates.since or ''}..{dates.until or ''}"


def _listing_lines(shipped: Sequence[tuple[Regulation, Basis]], t: Language) -> list[str]:
    rows = [[t("Id"), t("Country"), t("In force"), t("Unverified figures"), t("Title")]]
    for regulation, basis in shipped:
        titles, in_force = regulation.titles, _in_force_cell(regulation.file.in_force)
        cells = regulation.id, titles.country, in_force, _count_unverified(basis), titles.regulation
        rows.append([t.cell(cell) for cell in cells])
    return aligned(rows, "")


def _example_lines(examples: Sequence[ExampleResult], warnings: Sequence[Caveat], t: Language) -> Iterator[str]:
    yield from (line for warning in warnings for line in caveat_lines(warning, t))
    for example in examples:
        outcome = t("FAILED") if example.mismatches else t("ok")
        yield f"{outcome:<7}{example.regulation}: {t(example.name)}"
        if example.mismatches:
            yield from (f"         {t(line)}" for line in (example.place, *example.mismatches))
    held = sum(1 for example in examples if not example.mismatches)
    yield t("{held} of {n} example holds", "{held} of {n} examples hold", held=held, n=len(examples))


def _regulation_lines(regulation: Regulation, basis: Basis, day: date, t: Language) -> Iterator[str]:
    """Names stand beside their titles, because the reader may need them to amend the file or to set an input."""
    yield f"{regulation.id}: {t(regulation.titles.regulation)}"
    if regulation.file.citation:
        yield regulation.file.citation
    yield f"{t('In force')}: {t(days_in_force(regulation.file.in_force))}"
    if regulation.in_force_on(day):
        yield t("As it stands on {day}.", day=day)
    else:
        yield t("Not in force on {day}. These are its latest values, on which it would run as a what-if.", day=day)
    yield from (line for warning in regulation.warnings for line in caveat_lines(warning, t))
    left_out = [
        (name, _formula(entry.when, regulation, "", t), t(regulation.titles.left_out(name)), entry.block.ref)
        for name, entry in regulation.left_out.items()
    ]
    inputs = [(each.name, f"{each.value or t('not given')} {each.unit}", t(each.title)) for each in basis.inputs]
    departures = [(each.name, each.shipped or "-", "->", each.used or "-") for each in basis.departures]
    sections = {
        t("Figures"): list(_figure_lines(basis, t)),
        t("Left out"): aligned(left_out),
        t("Columns that it reads"): list(_column_lines(regulation, t)),
        t("Inputs", context="values that a regulation asks for"): aligned(inputs),
        t("Switches"): list(_switch_lines(regulation, basis, t)),
        t("Levels and quantities"): [
            line for level in regulation.levels.values() for line in _level_lines(regulation, level, t)
        ],
        t("Departures from the shipped law"): aligned(departures),
        t("Notes"): [line for note in basis.notes for line in _wrapped(t(note), "  - ", "    ")],
    }
    for heading, lines in sections.items():
        if lines:
            yield from ["", heading, *lines]


def _figure_lines(basis: Basis, t: Language) -> Iterator[str]:
    statuses = {"primary": t("primary"), "secondary": t("secondary"), "unverified": t(STATUSES["unverified"])}
    editions = groupby(basis.figures, lambda figure: (figure.name.partition(".")[0], figure.title, figure.since))
    for (name, title, _), rows in editions:
        figures = list(rows)
        since = t("since {day}", day=figures[0].since) if figures[0].since else ""
        yield f"  {name}: {t(title)} [{t(joined([figures[0].ref, since], '; '))}]"
        for figure in figures:
            row = figure.name.partition(".")[2]
            value = f"{row} = {figure.value}" if row else figure.value
            in_words = figure.value_text
            if figure.full_title != figure.title:
                in_words = joined([figure.full_title, figure.value_text], " = ")
            yield f"      {statuses[figure.status]:<15}{for_terminal(value, in_words, t)} {figure.unit}".rstrip()


def _column_lines(regulation: Regulation, t: Language) -> Iterator[str]:
    titles = regulation.titles
    for name, attribute in regulation.attributes.items():
        if name in regulation.names_read:
            kind = "" if attribute.type.choices else _COLUMN_KINDS[attribute.type.kind]
            yield f"  {name}: {t(attribute.title)} ({t(joined([titles.level(attribute.of), kind], '; '))})"
            yield from _choice_lines(regulation, name, t)


def _switch_lines(regulation: Regulation, basis: Basis, t: Language) -> Iterator[str]:
    for switch in basis.switches:
        yield f"  {switch.name} = {switch.value}  {t(switch.title)}"
        yield from _choice_lines(regulation, switch.name, t)


def _choice_lines(regulation: Regulation, name: str, t: Language) -> list[str]:
    return aligned([(choice, t(title)) for choice, title in regulation.titles.choices(name).items()], " " * 6)


def _level_lines(regulation: Regulation, level: Level, t: Language) -> Iterator[str]:
    months = level.calendar.months
    period = t("every month", "every {n} months", n=months) if months else t("over the scenario's period")
    yield f"  {level.name}: {t(regulation.titles.level(level.name))} ({period})"
    for name, quantity in level.quantities.items():
        ref = f"  [{quantity.block.ref}]" if quantity.block.ref else ""
        yield f"    {t(regulation.titles.quantity(level.name, name))}{ref}"
        formula = quantity_in_words(quantity, regulation.titles, level.name)
        text = for_terminal(quantity.formula.text + quantity.selection, formula, t)
        yield from _wrapped(f"{name} = {text}", " " * 8, " " * 12)
        if quantity.limit:
            bound = t("at least") if quantity.at_least else t("at most")
            yield f"        {bound}: {_formula(quantity.limit, regulation, level.name, t)}"


def _formula(formula: Formula, regulation: Regulation, level: str, t: Language) -> str:
    return for_terminal(formula.text, formula_in_words(formula, regulation.titles, level), t)


def _wrapped(text: str, first_indent: str, indent: str) -> list[str]:
    return textwrap.wrap(text, _WIDTH, initial_indent=first_indent, subsequent_indent=indent)
