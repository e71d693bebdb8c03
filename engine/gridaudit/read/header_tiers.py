"""Headers in two tiers, such as Inicio and Fin, each over Fecha and Hora."""

from collections import Counter
from collections.abc import Callable, Sequence
from itertools import zip_longest

from gridaudit.read.headers import Row, known_spellings
from gridaudit.read.request import TableRequest
from gridaudit.read.vocabulary import spellings

Meanings = set[tuple[str, str]]
_MAPPED = "mapped"


def with_tiers_joined(rows: Sequence[Row], request: TableRequest) -> list[Row]:
    """Where two rows are the tiers of one header, the lower has the whole names and the upper is emptied."""
    known = known_spellings(request.spec.name, tuple(request.columns))
    mapped = {spelling for names in request.source.columns.values() for name in names for spelling in spellings(name)}

    def meanings(name: str) -> Meanings:
        written = spellings(name) if name else frozenset()
        if written & mapped:
            return {(_MAPPED, min(written & mapped))}
        return {meaning for spelling in written for meaning in known.get(spelling, ())}

    joined = list(rows)
    for index in range(1, len(joined)):
        if names := _joined(joined[index - 1], joined[index], meanings):
            joined[index - 1], joined[index] = [], names
    return joined


def _joined(upper: Row, lower: Row, meanings: Callable[[str], Meanings]) -> list[str] | None:
    """The names that the two rows give together, or None if the upper is a title or the lower is data or units."""
    tiers = [(above.strip(), below.strip()) for above, below in zip_longest(upper, lower, fillvalue="")]
    if any(above[:1].isdigit() for above, _ in tiers) or not any(below for _, below in tiers):
        return None
    repeats = Counter(below for _, below in tiers)
    names, group, has_group, continues = [], "", False, False
    for (above, below), (next_above, next_below) in zip(tiers, [*tiers[1:], ("", "")], strict=True):
        group = above or group
        both = f"{group} {below}".strip()
        if below in ("", above):
            names.append(above)
            continues |= bool(meanings(above))
        elif not above or (next_below and next_above in ("", above)) or above in upper[: len(names)]:
            has_group |= bool(above)
            adds = meanings(both) and (above or meanings(both) != meanings(group))
            is_mapped = any(section == _MAPPED for section, _ in meanings(below))
            names.append(both if repeats[below] > 1 or (adds and not is_mapped) else below)
        elif below[0].isdigit() or any(section == _MAPPED for section, _ in meanings(above)):
            return None
        elif meanings(both) or not meanings(above):
            names.append(both)
        else:
            return None

    def count(row: Row) -> int:
        return len({meaning for name in row for meaning in meanings(name)})

    if count(names) > max(count(upper), count(lower)):
        return names
    # Under a group of which no name is known, the lower tier is told by its leaving every known column to the upper.
    is_data = any(below[:1].isdigit() for _, below in tiers)
    return names if has_group and continues and not is_data and count(names) >= max(2, count(lower)) else None
