"""`gridaudit plan`: the group that `devices`, `ties` and `crews` belong to."""

import typer

from gridaudit.cli.plan_crews import crews
from gridaudit.cli.plan_investments import devices, ties

plan = typer.Typer(help="Find the investments and crew plans that pay.")
plan.command()(devices)
plan.command()(ties)
plan.command()(crews)
