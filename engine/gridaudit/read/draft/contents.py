"""What a column of an export holds, whatever its header says."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path
from typing import Any, Literal

import polars as pl
import yaml

from gridaudit.read.clocks import read_clocks, split_times
from gridaudit.read.coded_values import code_reader
from gridaudit.read.dates import read_date
from gridaudit.read.numbers import all_numbers
from gridaudit.read.times import holds_clocks
from gridaudit.read.units import cell_units
from gridaudit.read.vocabulary import blank_words, squeeze

Content = Literal["empty", "flag", "number", "timestamp", "date", "clock", "text"]

_SAMPLE = 200
_MOST = 0.9
_SERIAL_TIME = r"^[34][0-9]{4}[.,][0-9]+$"
_COMPACT_DATE = r"^(19|20)[0-9]{2}[01][0-9][0-3][0-9]$"


@cache
def draft_words() -> dict[str, Any]:
    words: dict[str, Any] = yaml.load(Path(__file__).with_name("words.yaml").read_bytes(), yaml.BaseLoader)
    return words


def likely_code(cell: str, choices: Sequence[str]) -> str | None:
    """The choice that a cell stands for, to the reader or by the draft's own words."""
    words = draft_words()["codes"]
    likely = (choice for choice in choices if squeeze(cell) in map(squeeze, words.get(choice, ())))
    return code_reader(choices)(cell) or next(likely, None)


@dataclass(frozen=True, eq=False)
class ExportColumn:
    """A header with its cells, as text, through all the parts of an export."""

    header: str
    cells: pl.Series

    @cached_property
    def values(self) -> pl.Series:
        """The distinct cells that say something, in order of appearance."""
        values = self.cells.drop_nulls().unique(maintain_order=True)
        return values.filter(~values.is_in(blank_words(bare=True)))

    @property
    def examples(self) -> tuple[str, ...]:
        return tuple(cell[:40] for cell in self.values.head(3))

    @property
    def is_unique(self) -> bool:
        """Whether it could be a key. A few repeats are mistakes, or customers who moved."""
        return len(self.values) >= _MOST * len(self.cells) > 0

    @cached_property
    def content(self) -> Content:
        sample = self.values.gather_every(max(1, len(self.values) // _SAMPLE))
        if sample.is_empty():
            return "empty"
        if all(map(code_reader(("false", "true")), sample)):
            return "flag"
        is_time = any(sample.str.contains(pattern).all() for pattern in (_SERIAL_TIME, _COMPACT_DATE))
        if not is_time and all_numbers(cell_units(sample, "min")[0]):
            return "number"
        if holds_clocks(sample):
            return "clock"
        parts = split_times(sample)
        if sum(bool(read_date(text or "")) for text in parts["date"]) < 0.8 * len(sample):
            return "text"
        return "timestamp" if (read_clocks(parts["clock"].drop_nulls().unique())["since"] > 0).any() else "date"

    @property
    def holds_counts(self) -> bool:
        whole = r"^[0-9]+([.,]0+)?$|^[0-9]{1,3}([., ][0-9]{3})+$"
        return self.content == "number" and self.values.str.contains(whole).all()

    @property
    def could_be_ids(self) -> bool:
        return self.content == "text" or self.holds_counts

    def has_word(self, words: list[str]) -> bool:
        return any(word in squeeze(self.header) for word in words)

    def is_among(self, ids: pl.Series) -> bool:
        """Whether nearly all of its values are among those."""
        return self.values.is_in(ids.implode()).sum() >= _MOST * len(self.values) > 0
