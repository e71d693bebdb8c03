"""The data that a value may lack, each with its bit in the uncertainty flags."""

from datetime import date

import numpy as np

from gridaudit.law.compute.uncertainty import CERTAIN, UNKNOWN, UncertaintyFlags
from gridaudit.law.language.parameters import BELOW_ALL_BANDS, CellPath
from gridaudit.law.language.titles import RegulationTitles
from gridaudit.ledger.arrays import Bools
from gridaudit.model.messages import Message, TitledCode, joined, msg

_FIRST_BIT, _LAST_BIT = 3, 63  # the bits below say in which direction a value is uncertain


class Need(TitledCode):
    """Something that is lacking, worded to follow "needs".

    As a `str` it is the text of the results' `needs` column, which names the key or column to supply. Rendered for a
    reader, it has titles in place of those names.
    """


class NeedOfRows(Need):
    """Rows of the log that may exist but are not known. With them, an empty value could be filled, or the reverse."""


def plain(text: Message) -> Need:
    """A need whose text names no key or column."""
    return Need(str(text), text)


def _rows(text: Message) -> Need:
    return NeedOfRows(str(text), text)


COUNTED = _rows(msg("which customers the counted rows hit"))
DIVISOR = plain(msg("a divisor other than zero"))
IN_RANGE = plain(msg("a number within range"))
MEMBERS = plain(msg("at least one value to take it over"))
CUSTOMERS_TABLE = plain(msg("the customers table"))
WEIGHT_OF_ENTITY = plain(msg("a regulation that does not ask, under `left_out`, how much an interruption hit"))
READINGS = plain(msg("readings for every month"))
LATER_READINGS = plain(msg("the readings that do not exist yet"))
SIMULATION = _rows(msg("a simulation"))
SKIPPED = plain(msg("the skipped rows of the log"))
SILENCE = Need(
    "the rows of the days that have none, or their confirmation (quiet)",
    msg("the rows of the days that have none, or confirmation that there was no interruption"),
)
_OTHER = plain(msg("further data"))


def history(day: date) -> Need:
    return NeedOfRows(f"the log before {day} (history_from)", msg("the log of interruptions before {day}", day=day))


def future(day: date) -> Need:
    return NeedOfRows(f"the log after {day} (history_to)", msg("the log of interruptions after {day}", day=day))


class MissingData:
    """Gives each need a bit of its own in the flags, and makes the needs that name a part of the regulation."""

    def __init__(self, titles: RegulationTitles) -> None:
        self._titles = titles
        self._bits: dict[Need, np.uint64] = {}
        for need in (COUNTED, DIVISOR, MEMBERS):  # the engine tests for these, so they never share a bit
            self.bit(need)

    def bit(self, need: Need) -> np.uint64:
        if need not in self._bits and _FIRST_BIT + len(self._bits) >= _LAST_BIT:
            need = _OTHER
        if need not in self._bits:
            self._bits[need] = np.uint64(1 << (_FIRST_BIT + len(self._bits)))
        return self._bits[need]

    def bits_of_rows(self) -> np.uint64:
        """The bits of all the needs that further rows of the log would meet."""
        return np.uint64(sum(int(bit) for need, bit in self._bits.items() if isinstance(need, NeedOfRows)))

    def where(self, is_lacking: Bools, need: Need, direction: np.uint64 = UNKNOWN) -> UncertaintyFlags | None:
        """Flags for the rows that lack this, or None if no row does."""
        return np.where(is_lacking, direction | self.bit(need), CERTAIN) if is_lacking.any() else None

    def everywhere(self, need: Need, direction: np.uint64 = UNKNOWN) -> UncertaintyFlags:
        """Flags that say that every row lacks this."""
        return np.array([direction | self.bit(need)])

    def of(self, flags: int) -> list[Need]:
        """What a row with these flags lacks, in alphabetical order."""
        return sorted(need for need, bit in self._bits.items() if flags & int(bit))

    def column(self, name: str) -> Need:
        return Need(f"the column {name}", msg("the column “{title}”", title=self._titles.name(name)))

    def in_counted_rows(self, name: str) -> Need:
        shown = msg("the figure “{title}” in the rows that give only a count", title=self._titles.name(name))
        return Need(f"the {name} that the counted rows hit", shown)

    def user_input(self, name: str, path: CellPath = ()) -> Need:
        """`path` holds a choice of the attribute by which the input is given, if there is one."""
        by = self._titles.file.inputs[name].by or ""
        title = joined([self._titles.name(name), *(self._titles.choice(by, choice) for choice in path)], " · ")
        return Need(f"the input {'.'.join([name, *path])}", msg("the input “{title}”", title=title))

    def figure(self, name: str, path: CellPath = ()) -> Need:
        keys = [self._key_title(name, key, depth) for depth, key in enumerate(path)]
        title = joined([self._titles.name(name), *keys], " · ")
        shown = msg("a figure for “{title}”, which the regulation does not set", title=title)
        return Need(f"a figure for {'.'.join([name, *path])}, which the regulation does not set", shown)

    def one_value(self, attribute: str) -> Need:
        shown = msg("the same “{title}” for all its members", title=self._titles.name(attribute))
        return Need(f"one {attribute} for all its members", shown)

    def one_parent(self, level: str) -> Need:
        shown = msg("a single entry of “{title}” that holds all its members", title=self._titles.level(level))
        return Need(f"one {level} for all its members", shown)

    def _key_title(self, name: str, key: str, depth: int) -> Message:
        if key.startswith(BELOW_ALL_BANDS):
            return msg("Under {bound}", bound=key.removeprefix(BELOW_ALL_BANDS))
        return self._titles.key(name, key, depth)
