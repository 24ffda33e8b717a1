"""Keeping BLAS to one thread, and putting a second core to better use."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import AbstractContextManager
from contextvars import copy_context
from functools import cache
from typing import TypeVar

import scipy.linalg  # noqa: F401  (its BLAS must be loaded before the controller looks for it)
from threadpoolctl import ThreadpoolController

Item = TypeVar("Item")


@cache
def _controller() -> ThreadpoolController:
    return ThreadpoolController()


def one_thread() -> AbstractContextManager[object]:
    """Limit BLAS to one thread. NumPy and SciPy each have a thread pool, and on small matrices they slow each other."""
    return _controller().limit(limits=1, user_api="blas")


def made_ahead(items: Iterator[Item], count: int) -> Iterator[Item]:
    """Yield the same items, while a second thread prepares up to `count` of them in advance. No item may be None."""
    with ThreadPoolExecutor(1) as worker:
        context = copy_context()  # it holds the language for error messages

        def make() -> Item | None:
            return context.run(lambda: next(items, None))

        coming = deque(worker.submit(make) for _ in range(count))
        try:
            while (item := coming.popleft().result()) is not None:
                coming.append(worker.submit(make))
                yield item
        finally:
            worker.shutdown(cancel_futures=True)
