"""Texts that a person reads, and the languages in which they are written out.

Code that finds something to say does not know who will read it. So it makes a `Message`, and a `Language` renders that
when a page, a sheet or a line of the terminal is written. A message is also a `str` that holds its English, which is
what CSV, Parquet and JSON store in every language.
"""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import date, datetime
from functools import cached_property
from typing import Any, Self

from gridaudit.model.number_format import MISSING, NumberFormat, Numeric
from gridaudit.model.translations import translations


class Message(str):
    """A text that can be written out in any language. Joining or slicing it gives plain English."""

    _arguments: tuple[Any, ...]

    def __new__(cls, *arguments: Any) -> Self:
        message = super().__new__(cls, cls._render(ENGLISH, *arguments))
        message._arguments = arguments
        return message

    def __reduce__(self) -> tuple[type[Self], tuple[Any, ...]]:
        return type(self), self._arguments

    def render(self, t: "Language") -> str:
        return self._render(t, *self._arguments)

    @property
    def parameters(self) -> Mapping[str, object]:
        return {}

    def given(self, **parameters: object) -> "Message":
        """The message with parameters that were not known when it was made."""
        return self

    @staticmethod
    def _render(t: "Language", *arguments: Any) -> str:
        raise NotImplementedError


class _CatalogueMessage(Message):
    @property
    def parameters(self) -> Mapping[str, object]:
        return dict(self._arguments[-1])

    def given(self, **parameters: object) -> Message:
        return _CatalogueMessage(*self._arguments[:-1], {**self.parameters, **parameters})

    @staticmethod
    def _render(t: "Language", *arguments: Any) -> str:
        english, plural, context, parameters = arguments
        return t(english, plural, context=context, **parameters)


class Title(Message):
    """A text that a user's file gives in one language or several: `Title({"en": "Fault", "es": "Falla"})`."""

    @staticmethod
    def _render(t: "Language", *arguments: Any) -> str:
        texts: Mapping[str, str] = arguments[0]
        choices = (texts.get(t.code), texts.get(t.base), texts.get("en"), *texts.values())
        return next((text for text in choices if text), "")


class Option(Message):
    """A choice of the user's, under the name that they know: `Option("--skip-bad-rows", "skip_bad_rows=True")`."""

    @staticmethod
    def _render(t: "Language", *arguments: Any) -> str:
        flag, argument = arguments
        return str(flag if t.command_line else argument)


class TitledCode(Message):
    """A text that result tables store as it is, and that a reader gets in other words.

    >>> voltage = TitledCode("lv", msg("Low voltage"))
    >>> str(voltage), ENGLISH(voltage)
    ('lv', 'Low voltage')
    """

    def __new__(cls, stored: str, shown: Message) -> Self:
        code = str.__new__(cls, stored)
        code._arguments = stored, shown
        return code

    @staticmethod
    def _render(t: "Language", *arguments: Any) -> str:
        return t(arguments[1])


class _JoinedMessage(Message):
    @property
    def parameters(self) -> Mapping[str, object]:
        parts = (part for part in self._arguments[0] if isinstance(part, Message))
        return {name: value for part in parts for name, value in part.parameters.items()}

    @staticmethod
    def _render(t: "Language", *arguments: Any) -> str:
        parts, separator = arguments
        return str(separator).join(map(t.cell, parts))


def msg(english: str, plural: str | None = None, /, *, context: str = "", **parameters: object) -> Message:
    """A message of the catalogue. The texts are literals, so that `tools/update_messages.py` finds them.

    The parameter `n` chooses between singular and plural. `context` tells apart equal English texts.

    >>> Language("es")(msg("{n} customer", "{n} customers", n=2000))
    '2.000 clientes'
    """
    return _CatalogueMessage(english, plural, context, parameters)


def joined(parts: Iterable[object], separator: str = " ") -> Message:
    """Messages, figures and users' texts one after another. Empty texts are left out."""
    return _JoinedMessage(tuple(part for part in parts if part != ""), separator)


def listed(parts: Iterable[object], *, either: bool = False) -> Message:
    """A list within a sentence.

    >>> listed(["csv", "html", "xlsx"], either=True)
    'csv, html or xlsx'
    """
    items = list(parts)
    if len(items) < 2:
        return joined(items)
    if either:
        return msg("{others} or {last}", others=items[:-1], last=items[-1])
    return msg("{others} and {last}", others=items[:-1], last=items[-1])


class _Parameters(dict[str, str]):
    """A parameter that `Message.given` has yet to supply stays in its braces."""

    def __missing__(self, name: str) -> str:
        return f"{{{name}}}"


@dataclass(frozen=True)
class Language:
    """Called with a message, or with the arguments of `msg`, it gives the text. Its methods write figures and dates."""

    code: str
    command_line: bool = False

    @property
    def base(self) -> str:
        """The language without its region."""
        return self.code.partition("-")[0]

    def __call__(self, english: str, plural: str | None = None, /, *, context: str = "", **parameters: object) -> str:
        if isinstance(english, Message):
            return (english.given(**parameters) if parameters else english).render(self)
        catalogue = translations(self.code)
        count = parameters.get("n")
        whole_count = int(count) if isinstance(count, Numeric) and count % 1 == 0 else 2
        if forms := catalogue.forms.get((context, english)):
            text = forms[catalogue.plural_form(whole_count) if plural else 0]
        else:
            text = plural if plural and whole_count != 1 else english
        if not parameters:
            return text
        return text.format_map(_Parameters({name: self.cell(value) for name, value in parameters.items()}))

    def label(self, titles: Mapping[str, Message], code: str) -> str:
        """The title of a code. One that has none is the user's own, and stays as it is."""
        return self(titles[code]) if code in titles else code

    @cached_property
    def number_format(self) -> NumberFormat:
        example = self("1,234.56", context="how this number is written")
        return NumberFormat(thousands=example[1], decimal=example[5])

    def number(self, value: Numeric | None, decimals: int | None = None) -> str:
        return self.number_format.write(value, decimals)

    def money(self, amount: Numeric | None, currency: str = "", decimals: int | None = None) -> str:
        """An amount that is a float, such as an expected cost, gets two decimals unless told otherwise."""
        if decimals is None and isinstance(amount, float):
            decimals = 2
        text = self.number(amount, decimals)
        return f"{text}\N{NO-BREAK SPACE}{currency}" if currency and text != MISSING else text

    def percent(self, share: float | None, decimals: int = 1) -> str:
        """A share of one. Some is never shown as 0, nor nearly all as 100."""
        if share is None or math.isnan(share):
            return MISSING
        percent, step = share * 100, 10.0**-decimals
        if 0 < percent < step / 2:
            figure = f"<{self.number(step, decimals)}"
        elif 100 - step / 2 <= percent < 100:
            figure = f">{self.number(100 - step, decimals)}"
        else:
            figure = self.number(percent, decimals)
        return self("{figure}%", figure=figure)

    def day(self, day: date) -> str:
        """A date with its month in words, which nobody can read the wrong way round."""
        return self("{day} {month} {year}", day=str(day.day), month=self.month_name(day.month), year=str(day.year))

    def month(self, day: date) -> str:
        """The month and year of a date."""
        return self("{month} {year}", month=self.month_name(day.month), year=str(day.year))

    def month_name(self, number: int) -> str:
        names = self("January February March April May June July August September October November December")
        return names.split()[number - 1]

    def cell(self, value: object, decimals: int | None = None) -> str:
        """Any value of a table, or any parameter of a message."""
        if isinstance(value, Message):
            return value.render(self)
        if isinstance(value, bool):
            return self("yes") if value else self("no")
        if value is None or isinstance(value, Numeric):
            return self.number(value, decimals)
        if isinstance(value, list | tuple):
            return ", ".join(map(self.cell, value))
        if isinstance(value, date) and not isinstance(value, datetime):
            return self.day(value)
        return str(value)


ENGLISH = Language("en")
