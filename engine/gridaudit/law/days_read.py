"""How far back in the log a formula reads, through its windows and the quantities that it names."""

from collections.abc import Iterable
from datetime import date

from gridaudit.law.language.nodes import Aggregate, EarlierValue, Formula, ParentQuantity, Variable, walk
from gridaudit.law.language.regulation import Level, Regulation
from gridaudit.ledger.ledger import Coverage
from gridaudit.model.periods import Period


def days_read(
    regulation: Regulation, level: Level, formulas: Iterable[Formula], period: Period, history_from: date
) -> Period:
    """The days on which these formulas of a level rest in one control period. They include the level's own window."""
    first = level.calendar.days(period, None, history_from).first
    waiting = [(level, formula, period) for formula in formulas]
    seen: set[tuple[str, str, Period]] = set()
    while waiting:
        owner, formula, when = waiting.pop()
        nodes = list(walk(formula.root))
        # A name inside an aggregate over another level is a quantity of that level.
        ranged_over = [regulation.levels.get(node.over) for node in nodes if isinstance(node, Aggregate)]
        named: list[tuple[Level, str, Period]] = []
        for node in nodes:
            match node:
                case Aggregate():
                    first = min(first, owner.calendar.days(when, node.selection.window, history_from).first)
                case Variable(source="quantity"):
                    named += [(each, node.name, when) for each in (owner, *ranged_over) if each]
                case ParentQuantity():
                    named.append((regulation.levels[node.level], node.name, when))
                case EarlierValue(summed=True):  # each earlier amount is net of those before it, back to the first
                    first = min(first, history_from)
                case EarlierValue():
                    named.append((owner, node.name, owner.calendar.back(when, node.periods or 1)))
        for other, name, then in named:
            if name in other.quantities and then.after > history_from and (other.name, name, then) not in seen:
                seen.add((other.name, name, then))
                waiting.append((other, other.quantities[name].formula, then))
    return Period(first, period.after)


def days_audited(regulations: Iterable[Regulation], coverage: Coverage) -> Period:
    """The period, and the days before it that some formula of these regulations reads."""
    firsts = [
        days_read(regulation, level, level.formulas, period, coverage.history_from).first
        for regulation in regulations
        for level in regulation.levels.values()
        for period in level.calendar.periods(coverage.period)[:1]
    ]
    return Period(min([coverage.period.first, *firsts]), coverage.period.after)
