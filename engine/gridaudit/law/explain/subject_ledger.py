"""The part of the inventory and the log on which one subject's figures depend."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from gridaudit.law.evaluation import ConfiguredRegulation, index_entities
from gridaudit.law.language.nodes import Aggregate, GroupTotal, ParentQuantity, Variable, walk
from gridaudit.law.language.regulation import Level, Regulation
from gridaudit.ledger.arrays import NONE, Bools, Ints, mask_of
from gridaudit.ledger.extract import extract, with_related_points
from gridaudit.ledger.ledger import Ledger, build_ledger
from gridaudit.ledger.records import Records

_OF_POINTS = ("customers", "kva", "transformers")


def around_customer(law: ConfiguredRegulation, records: Records, levels: list[Level], points: Ints) -> Records:
    """Of a dated inventory, just a customer's points, their feeders if the levels read those, and the points that their
    customers came from or went to. Where its figures may depend on others too, the records stay whole.
    """
    inventory, log = records.inventory, records.log
    reached = _levels_read(law.regulation, levels, totals_of=())
    feeders = inventory.points.get_column("feeder", default=None)
    if inventory.dates is None or reached is None or feeders is None or feeders.has_nulls() or log.counted.any():
        return records
    groups = [level for level in reached if level.kind not in ("customer", "point")]
    if any(level.by != ("feeder",) for level in groups):
        return records
    needed = np.unique(points)
    if groups:
        ids = inventory.points["id"]
        own_feeders = feeders.filter(ids.is_in(ids.gather(needed).implode()))
        needed = np.flatnonzero(feeders.is_in(own_feeders.implode()).to_numpy())
    copy, kept = with_related_points(inventory, np.zeros_like(needed), needed)
    part = extract(inventory, log, copy, kept)
    return replace(records, inventory=part.inventory, log=part.log, has_skipped_rows=records.has_skipped_rows[kept])


def subject_ledger(law: ConfiguredRegulation, records: Records, levels: list[Level], points: Ints) -> Ledger:
    """A ledger of these points, and of whatever else the levels' formulas read: a feeder, or at worst the system."""
    inventory, log = records.inventory, records.log
    if inventory.dates is not None:  # customers who move tie the points together
        return build_ledger(inventory, log, records.coverage)
    needed = _points_read(law, records, levels, mask_of(points, inventory.points.height))
    place, point = log.places.pairs()
    is_needed = mask_of(place[needed[point]], log.places.size)[log.place]
    if "feeder" in inventory.points and inventory.points["feeder"].filter(needed).has_nulls():
        is_needed |= log.by_feeder  # any of them may have hit a point that does not say its feeder
    log = log.rows(np.flatnonzero(is_needed))
    attributes = law.regulation.attributes.values()
    if not any(a.of == "point" and a.name in inventory.customers for a in attributes):  # else points need them all
        customers = np.flatnonzero(needed[inventory.point_of])
        log = replace(log, customer=np.where(log.customer == NONE, NONE, np.searchsorted(customers, log.customer)))
        inventory = inventory.only_customers(customers)
    return build_ledger(inventory, log, records.coverage)


def _points_read(law: ConfiguredRegulation, records: Records, levels: list[Level], needed: Bools) -> Bools:
    reached = _levels_read(law.regulation, levels)
    if reached is None:
        return np.ones_like(needed)
    if not (groups := [level for level in reached if level.kind not in ("customer", "point")]):
        return needed
    entity_index = index_entities(
        law, build_ledger(records.inventory, records.log.rows(np.arange(0)), records.coverage)
    )
    size = 0
    while size < needed.sum():  # one level's group may bring in points that belong to another level's
        size = int(needed.sum())
        for level in groups:
            if level.kind != "group" or (entity := entity_index.entities(level).of_point) is None:
                return np.ones_like(needed)
            needed = np.isin(entity, entity[needed])
    return needed


def _levels_read(
    regulation: Regulation, levels: Iterable[Level], totals_of: tuple[str, ...] = _OF_POINTS
) -> list[Level] | None:
    """These levels and all that their formulas read, directly or not.

    It is None if some `total(...)` reads more than the columns `totals_of`: the result then depends on every point.
    """
    reached = {level.name: level for level in levels}
    defaults = [attribute.otherwise for attribute in regulation.attributes.values() if attribute.otherwise]
    waiting = list(reached.values())
    while waiting:
        level = waiting.pop()
        for node in (part for formula in (*level.formulas, *defaults) for part in walk(formula.root)):
            if isinstance(node, GroupTotal) and not (isinstance(node.term, Variable) and node.term.name in totals_of):
                return None
            if not isinstance(node, ParentQuantity | Aggregate):
                continue
            name = node.level if isinstance(node, ParentQuantity) else node.over
            if name in regulation.levels and name not in reached:
                waiting.append(reached.setdefault(name, regulation.levels[name]))
    return list(reached.values())
