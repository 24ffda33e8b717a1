"""Preconditioned conjugate gradients."""

from __future__ import annotations

from collections.abc import Callable

from scipy.linalg.blas import daxpy

from xlthermal.arrays import Array

Operator = Callable[[Array], Array]


def conjugate_gradients(
    apply: Operator,
    precondition: Operator,
    loads: Array,
    guess: Array,
    settled: Callable[[Array, Array], bool],
    most: int,
) -> tuple[Array, int]:
    """The solution and the count of iterations. Raises ArithmeticError if `most` are not enough.

    `precondition` must return a new array. `settled` is given the residual and the preconditioned residual.
    """
    solution = guess.copy()
    residual = loads - apply(solution)
    direction, before = None, 1.0
    for count in range(most):
        correction = precondition(residual)
        energy = float(residual @ correction)
        if energy == 0 or settled(residual, correction):
            return solution, count
        direction = correction if direction is None else daxpy(direction, correction, a=energy / before)
        response = apply(direction)
        length = energy / float(direction @ response)
        solution, residual = daxpy(direction, solution, a=length), daxpy(response, residual, a=-length)
        before = energy
    raise ArithmeticError("the iteration did not converge")
