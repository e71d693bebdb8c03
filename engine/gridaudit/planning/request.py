"""What a planner asks for."""

import math
from dataclasses import dataclass

from gridaudit.model.errors import InputError, Problem


@dataclass(frozen=True)
class PlanRequest:
    """The arguments of `plan_devices` and `plan_ties`, checked."""

    minimise: str
    count: int | None
    budget: float | None
    time_limit_s: float
    comply: float | None
    years: int
    seed: int
    move_open_points: bool = False

    def __post_init__(self) -> None:
        checks = (
            ("count", self.count is None or (isinstance(self.count, int) and self.count >= 0), "a whole number from 0"),
            ("budget", self.budget is None or 0 <= self.budget < math.inf, "an amount from 0"),
            ("time_limit_s", self.time_limit_s > 0, "a number of seconds above 0"),
            ("comply", self.comply is None or 0 < self.comply < 1, "a probability between 0 and 1, such as 0.9"),
            ("years", self.years >= 2, "a whole number from 2"),
            ("seed", self.seed >= 0, "a whole number from 0"),
        )
        problems = [
            Problem(
                "", f"--{name.removesuffix('_s').replace('_', '-')} cannot be {getattr(self, name)}", f"Give {what}."
            )
            for name, holds, what in checks
            if not holds
        ]
        if problems:
            raise InputError(*problems)
