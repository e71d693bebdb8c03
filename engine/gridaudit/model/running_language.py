"""Which language a run speaks: the one asked for, else the scenario's, else that of `GRIDAUDIT_LANG`, else English.

The scenario's language is learnt deep inside a run, and is needed even if the run then fails. So the reader of
scenarios leaves it here, and whoever started the run collects it.
"""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass

from gridaudit.model.errors import InputError, Problem
from gridaudit.model.messages import Language, listed, msg
from gridaudit.model.translations import language_codes


@dataclass
class LanguageChoice:
    """What is known so far of a run's language."""

    asked: str | None = None
    of_scenario: str | None = None
    command_line: bool = False

    @property
    def language(self) -> Language:
        code = self.asked or self.of_scenario or _known_code(os.environ.get("GRIDAUDIT_LANG", "")) or "en"
        return Language(code, self.command_line)


_choice: ContextVar[LanguageChoice | None] = ContextVar("language choice", default=None)


@contextmanager
def choosing_language(*, command_line: bool = False) -> Iterator[LanguageChoice]:
    """The span of one run. A run within another, such as the API under the command line, shares its choice."""
    choice = _choice.get() or LanguageChoice(command_line=command_line)
    token = _choice.set(choice)
    try:
        yield choice
    finally:
        _choice.reset(token)


def prefer_language(code: str) -> None:
    """Record the `language` of the scenario that is being read."""
    if choice := _choice.get():
        choice.of_scenario = _known_code(code)


def running_choice() -> LanguageChoice:
    return _choice.get() or LanguageChoice()


def running_language() -> Language:
    return running_choice().language


def language_named(name: str | Language) -> Language:
    """The language that a user names, in any letter case: `es`, `es-PE`, `es_pe`."""
    if isinstance(name, Language):
        return name
    if code := _known_code(name):
        return Language(code)
    message = msg("there is no language {name}", name=name)
    remedy = msg("Use {languages}.", languages=listed(language_codes(), either=True))
    raise InputError(Problem("", message, remedy, code="unknown_language"))


def _known_code(name: str) -> str | None:
    written = str(name).strip().replace("_", "-").casefold()
    return next((code for code in language_codes() if code.casefold() == written), None)
