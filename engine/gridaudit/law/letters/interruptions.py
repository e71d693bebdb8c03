"""Each customer's interruptions: why each counted or did not, and what it adds to each figure."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import datetime

import numpy as np

from gridaudit.law.compute.scopes import EntityScope
from gridaudit.law.dispositions import OUTSIDE, RowDispositions
from gridaudit.law.headings import Heading, heading
from gridaudit.law.language.nodes import Aggregate, DefinitionUse, Node, Operation, Variable
from gridaudit.law.language.regulation import Regulation
from gridaudit.law.language.titles import title_of
from gridaudit.law.letters.cells import ScopeCells, is_sum_of_interruptions
from gridaudit.law.letters.content import LetterInterruption
from gridaudit.ledger.arrays import Ints
from gridaudit.ledger.claims import claim_statuses
from gridaudit.ledger.ledger import Ledger
from gridaudit.model.audit_tables import CAUSES
from gridaudit.model.messages import Message, joined, msg

_COUNTS = msg("Counts")
_SAME_EVENT = msg("Counts, as part of the same incident as another")
_UNDECIDED = msg("Not yet known whether it counts")
_NOT_MEASURED = msg("Does not count: it is not of the kind that these figures measure")


class CustomerInterruptions:
    """Is told of each level and control period, and then lists the interruptions in any of their windows."""

    def __init__(self, regulation: Regulation, ledger: Ledger) -> None:
        self.regulation, self.ledger = regulation, ledger
        self._dispositions = RowDispositions(regulation, ledger)
        self._is_undecided = np.zeros(len(ledger.start), dtype=bool)
        self._adds: dict[str, dict[Heading, dict[int, float]]] = defaultdict(dict)
        self._with_other_figures: set[str] = set()
        self._counts_of_events: set[Heading] = set()

    def add(self, scope: EntityScope, cells: ScopeCells, rows: dict[str, int]) -> None:
        """`rows` has the scope's row of each customer."""
        self._dispositions.add(scope)
        days = scope.days()
        in_window = scope.context.during(days).rows
        for name in scope.level.left_out:
            self._is_undecided[in_window] |= scope.context.during(days).excluded_by(name).unsure
        is_split = self.regulation.file.split_at_period_edges and days == scope.context.period
        for quantity in (each for each in scope.level.quantities.values() if each.limit):
            about = heading(quantity, self.regulation)
            for customer, row in rows.items():
                if (node := _sum_behind(quantity.formula.root, scope, cells, row)) is None:
                    self._with_other_figures.add(customer)
                    continue
                if node.once_per == "event" and not (node.where or node.selection.where):
                    self._counts_of_events.add(about)
                summed, adds = cells.summed(node), self._adds[customer].setdefault(about, {})
                for pair in summed.of(row):
                    interruption, term = summed.paired.rows.item(pair), summed.cells.number(node.terms[0], pair)
                    adds[interruption] = term + adds.get(interruption, 0) if is_split else term

    def of(self, supplies: dict[str, list[int]]) -> Iterator[tuple[LetterInterruption, ...]]:
        """For each customer in turn, those of its supplies in order of time."""
        ledger, codes = self.ledger, self._dispositions.of_interruption
        wanted = [supply for own in supplies.values() for supply in own]
        listed = np.flatnonzero(np.isin(ledger.supply, wanted) & (codes != OUTSIDE))
        listed = listed[np.argsort(ledger.start[listed], kind="stable")]
        at_supply: dict[int, list[int]] = defaultdict(list)
        for place, supply in enumerate(ledger.supply[listed].tolist()):
            at_supply[supply].append(place)
        facts, reasons = self._facts(listed), self._reasons()
        for customer, own in supplies.items():
            sums, entries = self._adds[customer], []
            for place in sorted(place for supply in set(own) for place in at_supply[supply]):
                number, start, end, hours, cause, claim = facts[place]
                adds = {about: terms[number] for about, terms in sums.items() if number in terms}
                reason, counts = reasons[codes.item(number)], codes.item(number) == self._dispositions.used
                if counts and self._is_undecided[number]:
                    reason, counts = _UNDECIDED, False
                elif counts and self._counts_of_events & (sums.keys() - adds.keys()):
                    reason = _SAME_EVENT
                elif counts and sums and not adds and customer not in self._with_other_figures:
                    reason, counts = _NOT_MEASURED, False
                entries.append(LetterInterruption(start, end, hours, CAUSES[cause], reason, counts, claim, adds))
            yield tuple(entries)

    def _facts(self, listed: Ints) -> list[tuple[int, datetime, datetime, float, int, str | None]]:
        ledger, log_rows = self.ledger, self.ledger.log_row[listed]
        start, end = (ledger.coverage.local(times[listed]).to_list() for times in (ledger.start, ledger.end))
        hours, causes = ledger.hours()[listed].tolist(), ledger.log.cause[log_rows].tolist()
        return list(zip(listed.tolist(), start, end, hours, causes, claim_statuses(ledger.log, log_rows), strict=True))

    def _reasons(self) -> list[Message]:
        """By the code of a disposition. What a limit or a payment includes after all is counted apart."""
        levels = [level for level in self.regulation.levels.values() if level.kind == "customer"]
        blocks = [quantity.block for level in levels for quantity in level.quantities.values()]
        apart = {name for block in blocks if block.limit or block.at_least or block.payment for name in block.including}
        worded, reasons = self.regulation.file.letter.reasons, []
        for each in self._dispositions.legend:
            if each.rule in worded:
                reason = title_of(worded[each.rule])
            elif each.rule in apart:
                reason = msg("Counts apart: {reason}", reason=each.title)
            else:
                reason = msg("Does not count: {reason}", reason=each.title) if each.rule else _COUNTS
            reasons.append(joined([reason, f"({each.ref})" if each.ref else ""]))
        return reasons


def _sum_behind(node: Node, scope: EntityScope, cells: ScopeCells, row: int) -> Aggregate | None:
    """The one sum over interruptions that a figure is, but for rounding. None if it is anything else."""
    while not isinstance(node, Aggregate):
        match node:
            case DefinitionUse():
                node = node.formula.root
            case Variable(source="quantity"):
                node = scope.level.quantities[node.name].formula.root
            case Operation(operator="if", operands=(test, chosen, otherwise)):
                node = chosen if cells.number(test, row) else otherwise
            case Operation(operator="round" | "ceil" | "floor", operands=(inner, *_)):
                node = inner
            case Operation(operator="+", operands=(inner, other)) if not cells.number(other, row):
                node = inner
            case _:
                return None
    return node if is_sum_of_interruptions(node) else None
