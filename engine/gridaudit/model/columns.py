"""Column definitions are data: they drive the reader, the JSON Schemas and the column reference."""

from dataclasses import dataclass, field
from typing import Literal

from gridaudit.model.errors import NO_TEXT
from gridaudit.model.messages import Message

Kind = Literal["text", "code", "number", "integer", "boolean", "time", "date", "month", "list", "random"]


@dataclass(frozen=True)
class Column:
    """One column of a table.

    A `code` is text out of `choices`. A `time` becomes a UTC instant and a `month` the date of its first day.
    A `date` is a whole local day. A `list` holds ids. A `random` column holds numbers or distributions: a distribution
    leaves the number empty and stands as text, like `lognormal(mean=4, sd=2)`, in the column `<name>_distribution`.
    An `integer` that `may_be_mean` is a count that may be a mean over time, and is a float where it is not whole.
    In a count that has `empty_means_all`, a word for no data is true in the further column `<name>_unknown`.
    A column that is `of_point` belongs to a point, even where the customers table gives it.
    `default` is what the code that uses the column assumes for an empty cell; the reader leaves the cell empty.
    `title` heads the column on pages and sheets, and `description` documents it in the manual and the schemas.
    """

    name: str
    kind: Kind
    description: str
    required: bool = False
    unit: str = ""
    default: str = ""
    choices: tuple[str, ...] = ()
    minimum: float | None = None
    maximum: float | None = None
    may_be_mean: bool = field(default=False, kw_only=True)
    empty_means_all: bool = field(default=False, kw_only=True)
    of_point: bool = field(default=False, kw_only=True)
    title: Message = field(default=NO_TEXT, kw_only=True)


@dataclass(frozen=True)
class TableSpec:
    """A table of a scenario. No two rows may share the values of `key`, and a file needs a column of each `one_of`."""

    name: str
    description: str
    key: tuple[str, ...]
    columns: tuple[Column, ...]
    one_of: tuple[tuple[str, ...], ...] = ()
    title: Message = field(kw_only=True)
