"""`gridaudit predict`."""

from gridaudit.cli.console import progress_bar
from gridaudit.cli.finish import finish
from gridaudit.cli.options import (
    DEFAULT_FORMATS,
    FormatOption,
    OutOption,
    RegulationsOption,
    ScenarioArgument,
    SetOption,
    named_values,
)
from gridaudit.model.messages import msg


def predict(
    scenario: ScenarioArgument,
    regulations: RegulationsOption = None,
    settings: SetOption = None,
    out: OutOption = None,
    formats: FormatOption = DEFAULT_FORMATS,
) -> None:
    """Compute the indices that a network gives in a mean year, and set them beside the limits."""
    from gridaudit.api.predict import predict as run

    with progress_bar(msg("Predicting")) as progress:
        result = run(scenario, regulations or (), settings=named_values(settings), progress=progress)
    finish(result, scenario, out, formats)
