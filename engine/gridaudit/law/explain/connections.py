"""Where and when the subject of an explanation was connected, if the inventory has dates."""

from gridaudit.ledger.arrays import Ints
from gridaudit.ledger.inventory import Inventory
from gridaudit.ledger.row_dates import EARLIEST, LATEST, day_of
from gridaudit.model.messages import Message, msg
from gridaudit.model.periods import Period

_OF_CUSTOMER = {
    (True, True): msg("Connected at {point} from {first} to {last}."),
    (True, False): msg("Connected at {point} since {first}."),
    (False, True): msg("Connected at {point} until {last}."),
}
_OF_POINT = {
    (True, True): msg("In service from {first} to {last}."),
    (True, False): msg("In service since {first}."),
    (False, True): msg("In service until {last}."),
}


def connections(inventory: Inventory, rows: Ints, is_customer: bool, period: Period) -> tuple[Message, ...]:
    """A sentence for each stretch of these rows of one customer or point. There is none for a subject with no dates."""
    if inventory.dates is None:
        return ()
    dates = (inventory.dates.customers if is_customer else inventory.dates.points).take(rows)
    points = inventory.points["id"].gather(inventory.point_of[rows] if is_customer else rows)
    stretches: list[tuple[str, int, int]] = []
    for point, first, after in zip(points, dates.first.tolist(), dates.after.tolist(), strict=True):
        if stretches and (stretches[-1][0], stretches[-1][2]) == (point, first):
            stretches[-1] = point, stretches[-1][1], after
        elif first < after:
            stretches.append((point, first, after))
    sentences = []
    for point, first, after in stretches:
        days = {"first": day_of(first)} if first > EARLIEST else {}
        days |= {"last": day_of(after - 1)} if after < LATEST else {}
        if days:
            text = (_OF_CUSTOMER if is_customer else _OF_POINT)["first" in days, "last" in days]
            sentences.append(text.given(point=point, **days))
    if not dates.overlaps(period).any():
        sentences.append(msg("It is not connected on any day of {period}.", period=period.label))
    return tuple(sentences)
