"""The points of a scenario that has only a customers table, each of whose rows repeats what belongs to its point."""

from collections.abc import Sequence
from dataclasses import replace

import polars as pl
from polars import col

from gridaudit.model.audit_tables import POINTS
from gridaudit.model.columns import Column
from gridaudit.model.messages import msg
from gridaudit.model.table import ROW, Table

POINT_COLUMNS = tuple(
    replace(column, of_point=True)
    for column in POINTS.columns
    if column.name in ("feeder", "node", "kva", "average_kw", "transformers")
)


def split_points(customers: Table, attributes: Sequence[Column]) -> dict[str, Table]:
    """The tables `points` and `customers`. A point has what any of its customers says, provided that they agree."""
    frame = customers.frame
    shared = list(dict.fromkeys(column.name for column in attributes if column.of_point and column.name in frame))
    distinct = frame.select(ROW, "point", *shared).drop_nulls("point")
    distinct = distinct.unique(["point", *shared], keep="first", maintain_order=True)
    agreed = [pl.when(col(name).drop_nulls().n_unique() == 1).then(col(name).drop_nulls().first()) for name in shared]
    points = distinct.group_by("point", maintain_order=True).agg(col(ROW).first(), *agreed)
    for name in shared:
        if len(disputed := points.filter(col(name).is_null())["point"]):
            customers = _flag_disagreement(customers, name, disputed)
    if "previous_point" in frame:
        left = frame.select(ROW, point="previous_point").drop_nulls().unique("point", keep="first", maintain_order=True)
        points = pl.concat([points, left.filter(~col("point").is_in(points["point"].implode()))], how="diagonal")
    return {
        "points": Table(POINTS.name, customers.origin, points.select(ROW, col("point").alias("id"), *shared)),
        "customers": replace(customers, frame=frame.drop(shared)),
    }


def _flag_disagreement(customers: Table, name: str, points: pl.Series) -> Table:
    """Every customer that states a value at those points is named, since nothing says which of them is right."""
    message = msg(
        "{n} row where customers of one point disagree on its {column}",
        "{n} rows where customers of one point disagree on its {column}",
        column=customers.column_name(name),
    )
    remedy = msg("Correct the rows. If each customer has its own, give the scenario a table of points.")
    disagrees = col("point").is_in(points.implode()) & col(name).is_not_null()
    return customers.flag(disagrees, "customers_disagree", message, ["point", name], remedy)
