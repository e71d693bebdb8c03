"""The paragraphs and tables of one letter. The interruptions come last, so that a long list never hides the amount."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from decimal import Decimal

from gridaudit.audit.conversion import Conversion
from gridaudit.law.language.regulation import Regulation
from gridaudit.law.language.titles import title_of
from gridaudit.law.letters.content import Letter, LetterAmount, LetterPeriod
from gridaudit.model.messages import Language, Message, msg
from gridaudit.model.periods import Period
from gridaudit.report.letters.arithmetic import FEWEST_DECIMALS, TIMES, printed_line, shown
from gridaudit.report.letters.layout import Block, LetterParagraph
from gridaudit.report.letters.tables import figure_blocks, interruption_blocks, period_name

_TITLE = msg("Continuity of your electricity supply")
_OPENING = msg(
    "We have compared the interruptions of your supply with the limits that the regulation sets. This is the result."
)
_WHAT_IF = msg("This is a simulation. The regulation was not in force in this period, and nothing is owed under it.")
_PENDING = msg("A claim of force majeure for an interruption below is still undecided. The result may change with it.")
_LACKS_ROWS = msg("Some records of your supply could not be read and are left out. The result may change with them.")
_ALREADY_PAID = msg("Whatever has already been credited to you for this period is part of this amount.")


@dataclass(frozen=True)
class Mailing:
    """What all the letters of a run share. `conversions` has the bills' currency for each control period with money."""

    sender: str
    regulation: Regulation
    period: Period
    timezone: str
    what_if: bool
    has_payments_made: bool
    conversions: Mapping[str, Conversion]

    def customer_line(self, letter: Letter, t: Language) -> str:
        return f"{t(title_of(self.regulation.file.letter.customer) or msg('Customer'))}: {letter.customer}"


def letter_blocks(mailing: Mailing, letter: Letter, addressee: Mapping[str, str | None], t: Language) -> list[Block]:
    """`addressee` has the customer's cells of the columns that billing carries along."""
    regulation, worded = mailing.regulation, mailing.regulation.file.letter
    days = [period.days for period in letter.periods] or [mailing.period]
    first, last = min(each.first for each in days), max(each.last for each in days)
    source = ". ".join(filter(None, [t(regulation.titles.regulation), regulation.file.citation]))
    blocks: list[Block] = [
        LetterParagraph(mailing.sender, "note", 0),
        LetterParagraph(t(title_of(worded.title) or _TITLE), "title"),
        LetterParagraph(mailing.customer_line(letter, t), "strong", 0.8),
        *(LetterParagraph(f"{name}: {cell}", "strong", 0) for name, cell in addressee.items() if cell),
        LetterParagraph(t("Period: {first} to {last}", first=first, last=last), gap=0),
        LetterParagraph(f"{t('Regulation')}: {source}", gap=0),
        LetterParagraph(t(title_of(worded.opening) or _OPENING), gap=0.8),
        *_outcome(mailing, letter, t),
        *figure_blocks(letter, regulation.currency, t),
        *_arithmetic(mailing, letter, t),
    ]
    return [*blocks, *interruption_blocks(letter, mailing.timezone, t)] if letter.periods else blocks


def _outcome(mailing: Mailing, letter: Letter, t: Language) -> Iterator[Block]:
    """Only a settled amount, under a regulation in force, is called owed. All that could change it stands here."""
    worded, money = mailing.regulation.file.letter, t.money(letter.settled, mailing.regulation.currency)
    cautions: list[Message] = [_WHAT_IF] if mailing.what_if else []
    if letter.settled:
        billed = [(mailing.conversions.get(label), amount) for label, amount in _by_period(letter).items()]
        if converted := [(each.of(amount), each.currency) for each, amount in billed if each]:
            money += f" ({t.money(sum(amount for amount, _ in converted), converted[0][1])})"
        label = title_of(worded.amount) or msg("Amount owed to you")
        if mailing.what_if or letter.settled < 0:
            label = msg("Resulting amount")
        yield LetterParagraph(f"{t(label)}: {money}", "amount", 0.8)
        if letter.unsettled:
            cautions.append(
                msg(
                    "{n} further amount cannot be settled yet, and is not included.",
                    "{n} further amounts cannot be settled yet, and are not included.",
                    n=letter.unsettled,
                )
            )
    elif letter.unsettled:
        yield LetterParagraph(t("It cannot yet be settled whether any amount is owed to you."), "amount", 0.8)
    elif any(period.amounts for period in letter.periods):
        yield LetterParagraph(t("This regulation gives no amount for you in this period."), "amount", 0.8)
    elif not letter.periods:
        yield LetterParagraph(t("This regulation sets nothing for your supply in this period."), "amount", 0.8)
    if any(each.claim == "pending" for each in letter.interruptions):
        cautions.append(_PENDING)
    if letter.lacks_rows:
        cautions.append(_LACKS_ROWS)
    yield from (LetterParagraph(t(caution), "strong") for caution in cautions)
    if letter.settled > 0 and not mailing.what_if:
        closing = [title_of(worded.closing), *([_ALREADY_PAID] if mailing.has_payments_made else [])]
        yield from (LetterParagraph(t(text)) for text in closing if text)


def _by_period(letter: Letter) -> dict[str, Decimal]:
    """The amounts as they are credited, and so converted: one for each control period."""
    totals: dict[str, Decimal] = {}
    for period in letter.periods:
        if period.settled:
            totals[period.label] = totals.get(period.label, Decimal(0)) + period.settled
    return totals


def _arithmetic(mailing: Mailing, letter: Letter, t: Language) -> Iterator[Block]:
    """A formula is put into words only where it first occurs."""
    amounts = [(period, amount) for period in letter.periods for amount in period.amounts if amount.term]
    if not amounts:
        return
    yield LetterParagraph(t("How the amount is worked out"), "heading", 1)
    said: set[str] = set()
    for period, amount in amounts:
        yield from _amount_lines(period, amount, len(letter.periods) > 1, said, t)
    currency = mailing.regulation.currency
    if len(amounts) > 1:
        terms = " + ".join(t.number(amount.amount) for _, amount in amounts)
        yield LetterParagraph(f"{t('Total')} = {terms} = {t.money(letter.settled, currency)}", "strong")
    conversions = [
        f"{t.money(total, currency)} {TIMES} {t.number(rate.rate)} = {t.money(rate.of(total), rate.currency)}"
        for label, total in _by_period(letter).items()
        if (rate := mailing.conversions.get(label))
    ]
    if conversions:
        yield LetterParagraph(t("In the currency of your bill: {lines}", lines="; ".join(conversions)))
    articles = dict.fromkeys(amount.heading.ref for _, amount in amounts if amount.heading.ref)
    if articles:
        yield LetterParagraph(t("Legal basis: {articles}.", articles="; ".join(articles)))


def _amount_lines(
    period: LetterPeriod, amount: LetterAmount, is_one_of_several: bool, said: set[str], t: Language
) -> Iterator[Block]:
    assert amount.term and amount.amount is not None
    last = printed_line(amount.term, amount.amount, FEWEST_DECIMALS, t)
    lines = [(amount.heading.title, amount.heading.unit, amount.amount, last)]
    for step in reversed(amount.steps):  # a step's result needs the decimals with which later lines read it
        decimals = lines[0][-1].decimals
        result = shown(step.value, decimals)
        lines.insert(0, (step.title, step.unit, result, printed_line(step.term, result, decimals, t)))
    if is_one_of_several:
        yield LetterParagraph(period_name(period, t), "strong", 0.4)
    for title, unit, result, line in lines:
        if (words := f"{t(title)} = {line.words}") not in said and line.words != line.numbers:
            said.add(words)
            yield LetterParagraph(words, "note", 0.3)
        yield LetterParagraph(f"{t(title)} = {line.numbers} = {t.money(result, unit)}", gap=0)
        if line.note:
            yield LetterParagraph(t(line.note), "note", 0)
