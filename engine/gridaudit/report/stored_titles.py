"""The titles of a regulation as `summary.json` stores them, so that `compare` can use them without its file."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Protocol

from gridaudit.law.basis import Basis
from gridaudit.law.headings import Heading
from gridaudit.model.messages import Language, Message, joined
from gridaudit.model.translations import language_codes


class TitledLevel(Protocol):
    @property
    def name(self) -> str: ...
    @property
    def title(self) -> Message: ...
    @property
    def quantities(self) -> Iterable[Heading]: ...
    @property
    def id_titles(self) -> Mapping[str, Message]: ...
    @property
    def needs(self) -> Mapping[str, Message]: ...


def stored_titles(
    regulation: str, title: Message, levels: Iterable[TitledLevel], basis: Basis, needs: Sequence[Message] = ()
) -> dict[str, dict[str, str]]:
    """The text in each language, under `<id>`, `<id>/<level>`, `<id>/<level>/<quantity>` and `<id>.<setting>`.

    The cells of the columns `id` and `needs` that have titles are under `<table>/<column>=<cell>`. `needs` is what
    the regulation's row lacks in the table `regulations`, if the result has one.
    """
    titles = {regulation: title}
    for level in levels:
        titles[f"{regulation}/{level.name}"] = level.title
        titles |= {f"{regulation}/{level.name}/{quantity.name}": quantity.title for quantity in level.quantities}
        for column, cells in (("id", level.id_titles), ("needs", level.needs)):
            titles |= {f"{regulation}/{level.name}/{column}={cell}": text for cell, text in cells.items()}
    titles |= {f"{regulation}.{setting.name}": setting.title for setting in (*basis.inputs, *basis.switches)}
    if needs:
        titles[f"regulations/needs={'; '.join(needs)}"] = joined(needs, "; ")
    return in_each_language(titles)


def country_key(regulation: str) -> str:
    return f"country={regulation}"


def caveat_key(stored_text: str) -> str:
    return f"caveat={stored_text}"


def in_each_language(titles: Mapping[str, Message]) -> dict[str, dict[str, str]]:
    languages = [Language(code) for code in language_codes() if "-" not in code]
    return {key: {t.code: t(text) for t in languages} for key, text in titles.items()}
