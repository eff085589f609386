"""Logistic regression for SciPy's `trust-exact`, written for speed. SciPy is untyped, hence the `Any`."""

from typing import Any

import numpy as np
from scipy import optimize, sparse, special

from benchmarks.workloads import Array

_BLOCK = 1024  # rows that stay in the cache


class Logistic:
    """The products with the data are shared among the derivatives, and use the same kernels as accreg's."""

    def __init__(self, A: Array, b: Array, ridge: float) -> None:
        self._dense, self._ridge = -b[:, None] * A, ridge
        self._is_sparse = np.count_nonzero(A) < A.size / 4
        self._rows: Any = sparse.csr_array(self._dense) if self._is_sparse else self._dense
        self._x = self._losses = self._errors = np.zeros(0)

    def _visit(self, x: Array) -> None:
        if not np.array_equal(x, self._x):
            self._x, self._losses = x.copy(), self._rows @ x
            self._errors = special.expit(self._losses)

    def value(self, x: Array) -> float:
        self._visit(x)
        losses = np.maximum(self._losses, 0) + np.log1p(np.exp(-np.abs(self._losses)))
        return float(losses.mean() + self._ridge * (x @ x) / 2)

    def gradient(self, x: Array) -> Array:
        self._visit(x)
        return np.asarray(self._errors @ self._rows / len(self._errors) + self._ridge * x)

    def hessian(self, x: Array) -> Array:
        self._visit(x)
        weights = self._errors * (1 - self._errors) / len(self._errors)
        hessian = self._ridge * np.eye(len(x))
        if self._is_sparse:
            rows = self._rows
            values = rows.data * np.repeat(weights, np.diff(rows.indptr))
            weighted = sparse.csr_array((values, rows.indices, rows.indptr), shape=rows.shape)
            return np.asarray(hessian + weighted.T @ self._dense)
        roots = np.sqrt(weights)[:, None]
        for start in range(0, len(roots), _BLOCK):
            block = self._dense[start : start + _BLOCK] * roots[start : start + _BLOCK]
            hessian += block.T @ block
        return hessian

    def solve(self, method: Any, eps: float, **options: object) -> Any:
        start, settings = np.zeros(self._dense.shape[1]), {"gtol": eps, **options}
        return optimize.minimize(self.value, start, (), method, self.gradient, self.hessian, options=settings)
