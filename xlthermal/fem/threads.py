"""Keeping BLAS to one thread."""

from __future__ import annotations

from contextlib import AbstractContextManager
from functools import cache

import scipy.linalg  # noqa: F401  (its BLAS must be loaded before the controller looks for it)
from threadpoolctl import ThreadpoolController


@cache
def _controller() -> ThreadpoolController:
    return ThreadpoolController()


def one_thread() -> AbstractContextManager[object]:
    """NumPy and SciPy each bring a pool of threads. On small matrices the two only get in each other's way."""
    return _controller().limit(limits=1, user_api="blas")
