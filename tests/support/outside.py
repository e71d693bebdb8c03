"""Other people's data, which is not ours to ship. It is read from a folder beside the repository."""

from pathlib import Path

import pytest

OUTSIDE = Path(__file__).parents[3] / "shared/outside"


def needs_outside(*names):
    """A mark that shows a test as skipped unless all these folders of data are there."""
    absent = [name for name in names if not (OUTSIDE / name).exists()]
    return pytest.mark.skipif(bool(absent), reason=f"outside data is not at hand: {', '.join(absent)}")
