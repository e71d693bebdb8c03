"""The titles of a regulation as `summary.json` stores them, so that `compare` can use them without its file."""

from collections.abc import Iterable
from typing import Protocol

from gridaudit.law.basis import Basis
from gridaudit.law.headings import Heading
from gridaudit.model.messages import Language, Message
from gridaudit.model.translations import language_codes


class TitledLevel(Protocol):
    @property
    def name(self) -> str: ...
    @property
    def title(self) -> Message: ...
    @property
    def quantities(self) -> Iterable[Heading]: ...


def stored_titles(
    regulation: str, title: Message, levels: Iterable[TitledLevel], basis: Basis
) -> dict[str, dict[str, str]]:
    """The text in each language, under `<id>`, `<id>/<level>`, `<id>/<level>/<quantity>` and `<id>.<setting>`."""
    titles = {regulation: title}
    for level in levels:
        titles[f"{regulation}/{level.name}"] = level.title
        titles |= {f"{regulation}/{level.name}/{quantity.name}": quantity.title for quantity in level.quantities}
    titles |= {f"{regulation}.{setting.name}": setting.title for setting in (*basis.inputs, *basis.switches)}
    languages = [Language(code) for code in language_codes() if "-" not in code]
    return {key: {t.code: t(text) for t in languages} for key, text in titles.items()}
