"""Text in a CSV cell that a spreadsheet would run as a formula gets an apostrophe in front, and loses it when read."""

import polars as pl

# Text that already has apostrophes before the sign gets one more, so that removing one is always right.
_FORMULA = r"^'*[=+\-@\t\r]"
_NUMBER = r"^[+-][0-9]+([.,][0-9]+)?([eE][+-]?[0-9]+)?$"


def escape_formulas(text: pl.Series) -> pl.Series:
    """The column as it is written. A signed number is no formula, and stays as it is."""
    # Every risky first character sorts into one of two ranges, and comparing is several times faster than matching.
    if not ((text < ".") | ((text >= "=") & (text < "A"))).any():
        return text
    return ("'" + text).zip_with(text.str.contains(_FORMULA) & ~text.str.contains(_NUMBER), text).alias(text.name)


def unescape_formulas(text: pl.Series) -> pl.Series:
    """The column as it was before `escape_formulas`."""
    return text.str.replace(r"^'('*[=+\-@\t\r])", "$1") if text.str.starts_with("'").any() else text
