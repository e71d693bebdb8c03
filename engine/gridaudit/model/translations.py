"""The message catalogue: one gettext file in `locale/` for each language, and a short one for each region.

English is written in the source and needs no file. A regional file holds only what differs from its language.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path

LOCALE = Path(__file__).with_name("locale")


@dataclass(frozen=True)
class Translations:
    """The forms of each message, by its context and its English, and the rule that picks a form for a count."""

    forms: Mapping[tuple[str, str], tuple[str, ...]]
    plural_form: Callable[[int], int]


@cache
def language_codes() -> tuple[str, ...]:
    """Such as `en`, `es` and `es-PE`."""
    return ("en", *sorted(path.stem.replace("_", "-") for path in LOCALE.glob("*.po")))


@cache
def translations(code: str) -> Translations:
    """Those of a language, with a region's own laid over them."""
    if code == "en":
        return Translations({}, lambda n: int(n != 1))
    from gettext import c2py

    from babel.messages.pofile import read_po

    with (LOCALE / f"{code.replace('-', '_')}.po").open("rb") as file:
        catalogue = read_po(file)
    language, _, region = code.partition("-")
    forms = dict(translations(language).forms) if region else {}
    for entry in catalogue:
        english = entry.id if isinstance(entry.id, str) else entry.id[0]
        translated = (entry.string,) if isinstance(entry.string, str) else tuple(entry.string or ("",))
        if english and all(translated) and not entry.fuzzy:
            forms[entry.context or "", english] = translated
    return Translations(forms, c2py(catalogue.plural_expr))
