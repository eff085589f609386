"""Where a table's entries stand, so that code on their values serves dense and sparse tables alike.

SciPy's sparse types are untyped, hence the `Any`.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from accreg.lazy import cached_property

Array: TypeAlias = NDArray[np.float64]
Integers: TypeAlias = NDArray[np.int64]

_SPARSE_DENSITY = 0.13  # below it a sparse Gram matrix is faster than BLAS
_SPARSE_FROM = 30_000  # entries; a smaller table is not worth importing SciPy for
_SUMMED_ROWS = 256
_CACHED_ENTRIES = 1 << 17


def scipy_sparse() -> Any:
    from scipy import sparse

    return sparse


def is_worth_compressing(shape: tuple[int, int], nonzeros: int) -> bool:
    entries = shape[0] * shape[1]
    return entries >= _SPARSE_FROM and nonzeros < _SPARSE_DENSITY * entries


class Layout(ABC):
    """A table is a layout and an array of `values`, one for each place of the layout."""

    shape: tuple[int, int]

    @abstractmethod
    def matrix(self, values: Array) -> Any:
        """The table as something that has `@` and `.T`."""

    @abstractmethod
    def by_row(self, factors: Array) -> Array:
        """One number a row, in a shape that multiplies the values."""

    @abstractmethod
    def places(self) -> tuple[Integers, Integers]:
        """The row and the column of each value."""

    @abstractmethod
    def sums(self, left: Array, right: Array, axis: int) -> Array:
        """The products of two tables' entries, added along `axis`."""

    @abstractmethod
    def adjoint(self, values: Array) -> Callable[[Array], Array]:
        """The product with A', added in blocks: a running sum's error would grow with the number of rows."""

    @abstractmethod
    def cross(self, left: Array, right: Array) -> Array:
        """A' B for two tables."""

    @abstractmethod
    def after_ones(self, values: Array) -> tuple["Layout", Array]:
        """The table with a column of ones in front."""

    def gram(self, values: Array, weights: Array) -> Array:
        return self.cross(values, values * self.by_row(weights))

    def norms(self, values: Array, axis: int) -> Array:
        """Euclidean norms along `axis`, also where the squares leave float64's range."""
        with np.errstate(all="ignore"):
            norms = np.sqrt(self.sums(values, values, axis))
            doubtful = ~((norms > 1e-140) & (norms < 1e140))
            if doubtful.any():
                owners = self.places()[1 - axis]
                chosen = doubtful[owners]
                norms[doubtful] = 0
                np.hypot.at(norms, owners[chosen], values[chosen])
        return norms


class Dense(Layout):
    def __init__(self, shape: tuple[int, int]) -> None:
        self.shape = shape

    def matrix(self, values: Array) -> Array:
        return values

    def by_row(self, factors: Array) -> Array:
        return factors[:, None]

    def places(self) -> tuple[Integers, Integers]:
        rows, columns = np.broadcast_arrays(*np.indices(self.shape, sparse=True))
        return rows, columns

    def sums(self, left: Array, right: Array, axis: int) -> Array:
        return np.asarray(np.einsum("ij,ij->i" if axis else "ij,ij->j", left, right))

    def adjoint(self, values: Array) -> Callable[[Array], Array]:
        whole = len(values) // _SUMMED_ROWS * _SUMMED_ROWS
        blocks, rest = values[:whole].reshape(-1, _SUMMED_ROWS, self.shape[1]), values[whole:]

        def product(weights: Array) -> Array:
            parts = weights[:whole].reshape(-1, 1, _SUMMED_ROWS) @ blocks
            return np.asarray(np.ascontiguousarray(parts[:, 0].T).sum(axis=1) + weights[whole:] @ rest)

        return product if whole else values.T.__matmul__

    def cross(self, left: Array, right: Array) -> Array:
        return left.T @ right

    def gram(self, values: Array, weights: Array) -> Array:
        """B'B takes half the work of a general product, and a block of B stays in the cache."""
        if not weights.min() >= 0:
            return super().gram(values, weights)
        rows, columns = self.shape
        roots, size = np.sqrt(weights)[:, None], max(_CACHED_ENTRIES // columns, 4 * columns)
        total = np.zeros((columns, columns))
        for start in range(0, rows, size):
            block = values[start : start + size] * roots[start : start + size]
            total += block.T @ block
        return total

    def after_ones(self, values: Array) -> tuple[Layout, Array]:
        rows, columns = self.shape
        return Dense((rows, columns + 1)), np.hstack([np.ones((rows, 1)), values])


class Compressed(Layout):
    """Row i holds the values from starts[i] to starts[i + 1], at the columns that `indices` gives."""

    def __init__(self, shape: tuple[int, int], starts: Integers, indices: Integers) -> None:
        self.shape, self.starts, self.indices = shape, starts, indices
        self._counts = np.diff(starts)

    @cached_property
    def _pattern(self) -> Any:
        """A matrix whose values number the places."""
        narrow = np.int32 if max(len(self.indices), *self.shape) < 2**31 else np.int64
        parts = np.arange(len(self.indices)), self.indices.astype(narrow), self.starts.astype(narrow)
        return scipy_sparse().csr_array(parts, shape=self.shape)

    @cached_property
    def _transposed(self) -> Any:
        return self._pattern.T.tocsr()

    def matrix(self, values: Array) -> Any:
        return _refilled(self._pattern, values)

    def by_row(self, factors: Array) -> Array:
        return np.repeat(factors, self._counts)

    def places(self) -> tuple[Integers, Integers]:
        return np.repeat(np.arange(self.shape[0]), self._counts), self.indices

    def sums(self, left: Array, right: Array, axis: int) -> Array:
        if axis:
            return _segment_sums(left * right, self.starts)
        return _segment_sums((left * right).take(self._transposed.data), self._transposed.indptr)

    def adjoint(self, values: Array) -> Callable[[Array], Array]:
        columns = self._transposed
        cuts = np.union1d(columns.indptr, np.arange(0, len(values), _SUMMED_ROWS)).astype(
            columns.indptr.dtype
        )
        parts = values.take(columns.data), columns.indices, cuts
        blocks = scipy_sparse().csr_array(parts, shape=(len(cuts) - 1, self.shape[0]))
        starts = np.searchsorted(cuts, columns.indptr)
        return lambda weights: _segment_sums(blocks @ weights, starts)

    def cross(self, left: Array, right: Array) -> Array:
        transposed = _refilled(self._transposed, left.take(self._transposed.data))
        return np.asarray((transposed @ self.matrix(right)).toarray())

    def after_ones(self, values: Array) -> tuple[Layout, Array]:
        (rows, columns), firsts = self.shape, self.starts[:-1]
        indices = np.insert(self.indices + 1, firsts, 0)
        layout = Compressed((rows, columns + 1), self.starts + np.arange(rows + 1), indices)
        return layout, np.insert(values, firsts, 1)


def _refilled(pattern: Any, values: Array) -> Any:
    return scipy_sparse().csr_array((values, pattern.indices, pattern.indptr), shape=pattern.shape)


def _segment_sums(values: Array, starts: Integers) -> Array:
    sums, filled = np.zeros(len(starts) - 1), starts[1:] > starts[:-1]
    sums[filled] = np.add.reduceat(values, starts[:-1][filled])
    return sums
