"""`gridaudit plan crews`."""

from gridaudit.cli.console import progress_bar
from gridaudit.cli.finish import finish
from gridaudit.cli.options import DEFAULT_FORMATS, FormatOption, OutOption, ScenarioArgument
from gridaudit.model.messages import msg


def crews(
    scenario: ScenarioArgument,
    out: OutOption = None,
    formats: FormatOption = DEFAULT_FORMATS,
) -> None:
    """Find the order in which a crew should open switches to locate a fault."""
    from gridaudit.api.plan_crews import plan_crews

    with progress_bar(msg("Planning the search")) as progress:
        result = plan_crews(scenario, progress=progress)
    finish(result, scenario, out, formats)
