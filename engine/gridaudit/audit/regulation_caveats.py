"""The warnings of one regulation: likely mistakes in its file, those that it asks for, and marks lost in a merge."""

from collections.abc import Iterator

import numpy as np
import polars as pl

from gridaudit.law.compute import values
from gridaudit.law.evaluation import EvaluatedLevel
from gridaudit.law.language.regulation import Regulation
from gridaudit.law.language.titles import title_of
from gridaudit.ledger.arrays import NONE
from gridaudit.ledger.ledger import Ledger
from gridaudit.model.caveats import Caveat
from gridaudit.model.errors import NO_TEXT
from gridaudit.model.messages import Message, joined, msg

_MOST_NAMED = 5


class RegulationCaveats:
    """Gathers, level by level, the entities and the events for which each entry of `caveats` holds."""

    def __init__(self, regulation: Regulation, ledger: Ledger) -> None:
        self.regulation, self.ledger = regulation, ledger
        self._found: dict[str, pl.Series] = {}

    def add(self, evaluated: EvaluatedLevel) -> None:
        scope = evaluated.scope
        for name, when in self.regulation.caveats.items():
            level = self.regulation.file.caveats[name].level
            if level == evaluated.level.name:
                value = values.conjunction(scope.present, scope.value(when.root))
                if value.holds.any():
                    self._note(name, evaluated.ids().filter(value.grain.expand(value.holds, evaluated.size)))
            elif level is None:
                window = scope.context.during(scope.days())
                value = window.value(when.root)
                if value.holds.any():
                    rows = window.rows[value.grain.expand(value.holds, len(window.rows))]
                    counted, _ = window.not_left_out(evaluated.level.left_out)
                    self._note(name, self.ledger.log.event_names(self.ledger.log_row[np.intersect1d(rows, counted)]))

    def result(self) -> tuple[Caveat, ...]:
        return (*self.regulation.warnings, *self._stated(), *self._merged_marks())

    def _note(self, name: str, ids: pl.Series) -> None:
        if len(ids):
            self._found[name] = pl.concat([self._found.get(name, ids.clear()), ids]).unique(maintain_order=True)

    def _stated(self) -> Iterator[Caveat]:
        for name, ids in self._found.items():
            block = self.regulation.file.caveats[name]
            parts = [title_of(block.text), f"({block.ref})" if block.ref else ""]
            if block.level is None:
                parts.append(msg("Events: {ids}.", ids=_first_few(ids)))
            elif self.regulation.levels[block.level].kind != "system":
                parts.append(msg("It concerns: {ids}.", ids=_first_few(ids)))
            yield Caveat(name, joined(parts))

    def _merged_marks(self) -> Iterator[Caveat]:
        """Rows of one cause that overlap or touch become one interruption, with the attributes of the first."""
        log, links = self.ledger.log, self.ledger.links
        merged = links.overlapping[links.interruption[links.overlapping] != NONE]
        for name, attribute in self.regulation.attributes.items():
            if attribute.of != "interruption" or name not in log.frame or name not in self.regulation.names_read:
                continue
            cells = log.frame[name].fill_null(False) if attribute.type.kind == "condition" else log.frame[name]
            code = cells.rank("dense").fill_null(0).to_numpy()
            rows, link = links.rows_of(merged, code[self.ledger.log_row[links.interruption[merged]]])
            differing = np.unique(rows[code[rows] != code[self.ledger.log_row[links.interruption[link]]]])
            if len(differing):
                text = msg(
                    "Some rows overlap or touch an earlier row of the same cause that differs in “{column}”, "
                    "and took its value. Rows: {rows}.",
                    column=attribute.title,
                    rows=_first_few(log.row_labels(differing)),
                )
                remedy = msg("To keep two such rows apart, start the later one a second after the earlier one ends.")
                if self.regulation.file.rejoin:
                    text = msg(
                        "Some rows were joined to an earlier row that differs in “{column}”, and took its value. "
                        "Rows: {rows}.",
                        column=attribute.title,
                        rows=_first_few(log.row_labels(differing)),
                    )
                    remedy = NO_TEXT
                yield Caveat("merged_rows_differ", text, remedy)


def _first_few(ids: pl.Series) -> Message:
    first = joined(ids.head(_MOST_NAMED).cast(pl.String), ", ")
    if len(ids) <= _MOST_NAMED:
        return first
    return joined([first, msg("and {n} other", "and {n} others", n=len(ids) - _MOST_NAMED)])
