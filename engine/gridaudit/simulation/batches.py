"""Years in blocks of bounded size, worked on by every core and handed over in order."""

import os
from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from typing import TypeVar

import numpy as np

from gridaudit.ledger.arrays import Ints

Found = TypeVar("Found")

ROWS = 200_000  # large enough to hide the interpreter, small enough to stay near the processor's cache
THREADS = min(os.cpu_count() or 1, 8)


def batch_years(rows_a_year: float) -> int:
    return max(1, int(ROWS / max(rows_a_year, 4)))


def in_batches(work: Callable[[Ints], Found], first: int, after: int, size: int) -> Iterator[tuple[Ints, Found]]:
    """The numbers of each block's years, with what `work` makes of them. Few blocks are ever held at once."""
    # Once it has freed a piece this large, glibc keeps freed memory for the next block instead of asking for it anew.
    np.empty(31 * 2**20, np.uint8)
    pool, waiting = ThreadPoolExecutor(THREADS), deque[tuple[Ints, Future[Found]]]()
    try:
        for start in range(first, after, size):
            years = np.arange(start, min(start + size, after))
            waiting.append((years, pool.submit(work, years)))
            if len(waiting) > THREADS:
                years, found = waiting.popleft()
                yield years, found.result()
        for years, found in waiting:
            yield years, found.result()
    finally:
        pool.shutdown(cancel_futures=True)
