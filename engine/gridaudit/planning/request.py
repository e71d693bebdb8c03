"""What a planner asks for, checked before any work is done."""

import math
from dataclasses import dataclass

from gridaudit.model.errors import InputError, Problem
from gridaudit.model.messages import Message, Option, msg

COMPLY = Option("--comply", "comply")
MINIMISE = Option("--minimise", "minimise")
MINIMISE_SAIDI = Option("--minimise saidi", 'minimise="saidi"')


@dataclass(frozen=True)
class PlanRequest:
    """The arguments of `plan_devices` and `plan_ties` that summary.json records under `request`."""

    minimise: str
    count: int | None
    budget: float | None
    time_limit_s: float
    comply: float | None
    years: int
    seed: int
    move_open_points: bool = False

    def __post_init__(self) -> None:
        problems = []

        def refuse(option: Option, value: float, remedy: Message) -> None:
            message = msg("{option} cannot be {value}", option=option, value=str(value))
            problems.append(Problem("", message, remedy, code="plan_option_out_of_range"))

        if self.count is not None and not (isinstance(self.count, int) and self.count >= 0):
            refuse(Option("--count", "count"), self.count, msg("Give a whole number from {least}.", least=0))
        if self.budget is not None and not 0 <= self.budget < math.inf:
            refuse(Option("--budget", "budget"), self.budget, msg("Give an amount from 0."))
        if not self.time_limit_s > 0:
            refuse(Option("--time-limit", "time_limit_s"), self.time_limit_s, msg("Give a number of seconds above 0."))
        if self.comply is not None and not 0 < self.comply < 1:
            refuse(COMPLY, self.comply, msg("Give a probability between 0 and 1, such as 0.9."))
        if not self.years >= 2:
            refuse(Option("--years", "years"), self.years, msg("Give a whole number from {least}.", least=2))
        if not self.seed >= 0:
            refuse(Option("--seed", "seed"), self.seed, msg("Give a whole number from {least}.", least=0))
        if problems:
            raise InputError(*problems)
