"""Compare two results."""

from pathlib import Path

from gridaudit.api.language import in_scenario_language
from gridaudit.compare.comparison import compare_results
from gridaudit.compare.stored import StoredResult, read_result
from gridaudit.model.messages import msg
from gridaudit.model.progress import Progress, silent
from gridaudit.report.compare.result import compare_result
from gridaudit.report.result import Result


@in_scenario_language
def compare(a: str | Path | Result, b: str | Path | Result, *, progress: Progress = silent) -> Result:
    """What changed from `a` to `b`, and for whom: two regulations, two years, or a network before and after.

    Each is a `Result`, a result folder, a sealed record, or one regulation's folder inside either. The table
    `changes` has a line for each quantity compared, `regulations` the verdicts and the money, and each further table
    the rows that differ. A change is `b` minus `a`. It is missing where either figure is, or the currencies differ.
    """
    progress(msg("Reading the results"), 0, None)
    return compare_result(compare_results(_stored(a), _stored(b), progress))


def _stored(source: str | Path | Result) -> StoredResult:
    if isinstance(source, Result):
        return StoredResult.in_memory(source.summary, source.tables)
    return read_result(source)
