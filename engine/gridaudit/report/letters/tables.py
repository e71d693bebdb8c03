"""The two tables of a letter: the customer's figures beside their limits, and its interruptions."""

import math
from collections.abc import Iterator, Sequence
from datetime import datetime

from gridaudit.law.headings import Heading
from gridaudit.law.letters.content import Letter, LetterFigure, LetterInterruption, LetterPeriod
from gridaudit.model.messages import Language, msg
from gridaudit.model.number_format import MISSING
from gridaudit.model.titles import CAUSES
from gridaudit.report.audit.limit_charts import distinct_texts
from gridaudit.report.letters.arithmetic import FEWEST_DECIMALS, shown
from gridaudit.report.letters.layout import Block, LetterParagraph, LetterTable

_RESULTS = {  # the first that any figure has is the period's
    "violation": msg("Limit not met"),
    "not_evaluated": msg("Not yet known"),
    "compliant": msg("Within the limits"),
}
_CLAIMS = {"pending": msg("Claim of force majeure pending"), "refused": msg("Claim of force majeure refused")}


def period_name(period: LetterPeriod, t: Language) -> str:
    days = period.days
    if len(days.months) == 1 and days.months[0] == days:
        return t.month(days.first)
    return f"{t.day(days.first)} \N{EN DASH} {t.day(days.last)}"


def figure_blocks(letter: Letter, currency: str, t: Language) -> Iterator[Block]:
    """A table for each level, with a row for each of its control periods."""
    if not any(period.figures for period in letter.periods):
        return
    yield LetterParagraph(t("Your figures and their limits"), "heading", 1)
    for level in dict.fromkeys(period.level for period in letter.periods if period.figures):
        periods = [period for period in letter.periods if period.level == level]
        columns = list(dict.fromkeys(figure.heading for period in periods for figure in period.figures))
        yield _figure_table(periods, columns, currency, t)
        notes = []
        if (last := periods[-1]).window != last.days:
            text = msg("The figures also look back on earlier months: those of the last row, to {day}.")
            notes.append(t(text, day=last.window.first))
        if articles := dict.fromkeys(column.ref for column in columns if column.ref):
            notes.append(t("Legal basis: {articles}.", articles="; ".join(articles)))
        yield LetterParagraph(" ".join(notes), "note")


def _figure_table(periods: Sequence[LetterPeriod], columns: Sequence[Heading], currency: str, t: Language) -> Block:
    has_money = len(periods) > 1 and any(period.amounts for period in periods)
    rows, strong = [], set()
    for row, period in enumerate(periods):
        cells = dict.fromkeys(columns, MISSING)
        for figure in period.figures:
            cells[figure.heading] = _against_limit(figure, t)
            if figure.verdict == "violation":
                strong.add((row, 1 + columns.index(figure.heading)))
        verdicts = {figure.verdict for figure in period.figures}
        result = next((t(text) for verdict, text in _RESULTS.items() if verdict in verdicts), MISSING)
        money = t("Not settled", context="letter") if period.unsettled else t.money(period.settled, currency)
        if period.unsettled and period.settled:
            money = t("{amount}, and more not settled", amount=t.money(period.settled, currency))
        rows.append([period_name(period, t), *cells.values(), result, *([money] if has_money else [])])
    headings = [t("Period"), *(t(column.title) for column in columns), t("Result", context="letter")]
    headings += [t("Amount")] if has_money else []
    return LetterTable(headings, rows, frozenset([len(columns) + 2]), frozenset(strong))


def _against_limit(figure: LetterFigure, t: Language) -> str:
    value, limit = distinct_texts(figure.value, figure.limit, t)
    if figure.value is not None:
        value = f"{value} {figure.heading.unit}".strip()
        value = t("{value} or more", value=value) if figure.may_rise else value
    if figure.at_least:
        return t("{value} (minimum {limit})", value=value, limit=limit)
    return t("{value} (limit {limit})", value=value, limit=limit)


def interruption_blocks(letter: Letter, timezone: str, t: Language) -> Iterator[Block]:
    yield LetterParagraph(t("Your interruptions"), "heading", 1)
    if not letter.interruptions:
        yield LetterParagraph(t("No interruption is recorded for your supply in particular."))
        return
    columns = _weighted_figures(letter.interruptions)
    rows = [
        [
            _time(each.start),
            _time(each.end),
            t.number(shown(each.hours, FEWEST_DECIMALS)),
            *(t.number(shown(each.adds.get(column, 0), FEWEST_DECIMALS)) for column in columns),
            t.label(CAUSES, each.cause),
            f"{t(each.reason)}. {t(_CLAIMS[each.claim])}" if each.claim in _CLAIMS else t(each.reason),
        ]
        for each in letter.interruptions
    ]
    adds = [t("Adds to {figure}", figure=t(column.title).partition(":")[0]) for column in columns]
    headings = [t("Start"), t("End"), t("Hours"), *adds, t("Cause"), t("Does it count?")]
    yield LetterTable(headings, rows, frozenset(range(2, 3 + len(columns))))
    note = msg("Dates are day/month/year, in local time ({timezone}). Interruptions that overlap are shown as one.")
    yield LetterParagraph(t(note, timezone=timezone), "note")


def _weighted_figures(interruptions: Sequence[LetterInterruption]) -> list[Heading]:
    """The figures that a reader cannot get by simply counting the interruptions that count, or adding their hours."""
    counted = [each for each in interruptions if each.counts]
    return [
        figure
        for figure in dict.fromkeys(figure for each in counted for figure in each.adds)
        if not all(each.adds.get(figure) == 1 for each in counted)
        and not all(math.isclose(each.adds.get(figure, 0), each.hours) for each in counted)
    ]


def _time(time: datetime) -> str:
    return time.strftime("%d/%m/%Y %H:%M:%S" if time.second else "%d/%m/%Y %H:%M")
