"""The language of each customer's letter."""

from functools import cache

from babel import Locale

from gridaudit.model.messages import Language
from gridaudit.model.translations import language_codes
from gridaudit.read.vocabulary import fold


@cache
def _codes_by_name() -> dict[str, str]:
    bases = [code for code in language_codes() if "-" not in code]
    names = {Locale(reader).languages[code]: code for reader in bases for code in bases} | {"castellano": "es"}
    return {fold(name): code for name, code in (names | {code: code for code in language_codes()}).items()}


def language_code(written: str) -> str | None:
    """That of a code or a name, if there are texts for it. A region that has none of its own gets the language's.

    >>> [language_code(each) for each in ("ES_pe", "es-MX", "Inglés", "spanish", "quechua")]
    ['es-PE', 'es', 'en', 'es', None]
    """
    codes, name = _codes_by_name(), written.replace("_", "-")
    return codes.get(fold(name)) or codes.get(fold(name.partition("-")[0]))


def letter_language(code: str | None, of_run: Language) -> Language:
    """A customer who names no region gets that of the run."""
    return of_run if code in (None, of_run.base) else Language(str(code))
