"""Years in batches of bounded size, computed on every core and returned in order."""

import os
from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from typing import TypeVar

import numpy as np

from gridaudit.ledger.arrays import Ints

Evaluated = TypeVar("Evaluated")

ROWS = 200_000  # large enough to hide the interpreter, small enough to stay near the processor's cache
THREADS = min(os.cpu_count() or 1, 8)


def batch_years(rows_a_year: float) -> int:
    return max(1, int(ROWS / max(rows_a_year, 4)))


def in_batches(evaluate: Callable[[Ints], Evaluated], first: int, after: int, size: int) -> Iterator[Evaluated]:
    """What `evaluate` makes of the numbers of each batch's years. Only a few results are held at any time."""
    # Once it has freed a piece this large, glibc keeps freed memory for the next batch instead of asking for it anew.
    np.empty(31 * 2**20, np.uint8)
    pool = ThreadPoolExecutor(THREADS)
    waiting: deque[Future[Evaluated]] = deque()
    try:
        for start in range(first, after, size):
            waiting.append(pool.submit(evaluate, np.arange(start, min(start + size, after))))
            if len(waiting) > THREADS:
                yield waiting.popleft().result()
        while waiting:
            yield waiting.popleft().result()
    finally:
        pool.shutdown(cancel_futures=True)
