"""What a careful user would write with mpmath alone. Its matrices are untyped, hence the `Any`."""

from collections.abc import Sequence
from functools import lru_cache
from typing import Any

from mpmath import mp  # type: ignore[import-untyped]


def cubic_step(g: Sequence[Any], H: Sequence[Sequence[Any]], M: int) -> Any:
    """For a positive definite H: diagonalise it, and find the step's length with a bracketing root finder."""
    values, vectors = mp.eigsy(mp.matrix(H))
    slopes = vectors.T * mp.matrix(g)

    def step(length: Any) -> Any:
        return mp.matrix(
            [-slope / (value + M * length / 2) for slope, value in zip(slopes, values, strict=True)]
        )

    longest = mp.sqrt(2 * mp.norm(slopes) / M)
    return vectors * step(mp.findroot(lambda r: mp.norm(step(r)) - r, (0, longest), solver="anderson"))


class LogisticRoot:
    """`findroot` on the gradient, with its analytic Jacobian. Sums use `fdot`, and only half the Hessian."""

    def __init__(self, rows: list[tuple[int, dict[int, str]]], ridge: str) -> None:
        size = 1 + max(max(entries) for _, entries in rows)
        self._rows = [[-label * mp.mpf(entries.get(j, 0)) for j in range(size)] for label, entries in rows]
        self._columns, self._ridge = list(zip(*self._rows, strict=True)), mp.mpf(ridge)
        self._errors = lru_cache(maxsize=2)(lambda x: [mp.sigmoid(mp.fdot(row, x)) for row in self._rows])

    def gradient(self, *x: Any) -> list[Any]:
        errors = self._errors(x)
        sums = [mp.fdot(column, errors) for column in self._columns]
        return [total / len(errors) + self._ridge * entry for total, entry in zip(sums, x, strict=True)]

    def hessian(self, *x: Any) -> Any:
        weights = [error * (1 - error) / len(self._rows) for error in self._errors(x)]
        hessian = mp.eye(len(x)) * self._ridge
        for j, column in enumerate(self._columns):
            weighted = list(map(mp.fmul, column, weights))
            for k in range(j + 1):
                hessian[j, k] = hessian[k, j] = hessian[j, k] + mp.fdot(weighted, self._columns[k])
        return hessian

    def solve(self, eps: str) -> Any:
        """`findroot` stops at a largest component of tol max(1, |x|), which is no stricter than our test."""
        start = [0] * len(self._columns)
        return mp.findroot(self.gradient, start, J=self.hessian, tol=mp.mpf(eps), maxsteps=50)
