"""Compare two results."""

from pathlib import Path

from gridaudit.report.compare.result import compare_result
from gridaudit.report.compare.stored import open_results
from gridaudit.report.result import Result


def compare(a: str | Path | Result, b: str | Path | Result) -> Result:
    """What changed from `a` to `b`, and for whom: two laws, two years, or a network before and after.

    Each is a `Result`, a result folder written as CSV or Parquet, or one regulation's folder inside one. The table
    `changes` has a line for each quantity compared, `regulations` the verdicts and the money, and each further table
    the rows that differ. A change is `b` minus `a`. It is missing where either figure is, or the currencies differ.
    """
    return compare_result(open_results(a), open_results(b))
