"""Several audits on one page."""

from collections.abc import Iterable
from pathlib import Path

from gridaudit.api.language import in_scenario_language
from gridaudit.compare.overview import overview_of
from gridaudit.compare.stored import StoredResult, read_result
from gridaudit.model.errors import InputError, Problem
from gridaudit.model.messages import msg
from gridaudit.model.progress import Progress, silent
from gridaudit.report.overview.result import overview_result
from gridaudit.report.result import Result


@in_scenario_language
def overview(results: Iterable[str | Path | Result] | str | Path | Result, *, progress: Progress = silent) -> Result:
    """The verdict, the money and what is still open in several audits: companies, countries or periods.

    Each of `results` is an audit's `Result`, its folder in any format, or its sealed record. The table `overview` has
    a row for each audit and regulation. Audits with one name and one regulation make a trend. Money is added only
    within a currency.
    """
    sources = [results] if isinstance(results, str | Path | Result) else list(dict.fromkeys(results))
    if not sources:
        raise InputError(Problem("", msg("no result was named"), code="no_result"))
    stored = []
    for done, source in enumerate(sources):
        progress(msg("Reading the results"), done, len(sources))
        if isinstance(source, Result):
            stored.append(StoredResult.in_memory(source.summary, {}))
        else:
            stored.append(read_result(source, with_tables=False))
    return overview_result(overview_of(stored))
