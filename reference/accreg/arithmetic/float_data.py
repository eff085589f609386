"""A data matrix in float64, dense or sparse. SciPy's sparse types are untyped, hence the `Any`."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import chain
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from accreg.arithmetic.exact import SparseRows
from accreg.errors import InputError

if TYPE_CHECKING:
    from accreg.arithmetic.data import Data

Array: TypeAlias = NDArray[np.float64]

_DENSE_ENTRIES = 20_000_000  # up to here a dense copy is affordable, and BLAS is the faster


def _sparse() -> Any:
    from scipy import sparse

    return sparse


class FloatTable:
    """A user's array of floats, whose binary values are the exact data."""

    def __init__(self, table: Any) -> None:
        self.table = table
        self.columns: int = table.shape[1]

    def __len__(self) -> int:
        return int(self.table.shape[0])

    def nonzeros(self) -> Iterator[tuple[Sequence[int], Sequence[float]]]:
        if isinstance(self.table, np.ndarray):
            for row in self.table:
                (indices,) = row.nonzero()
                yield indices.tolist(), row[indices].tolist()
        else:
            for start, end in zip(self.table.indptr, self.table.indptr[1:], strict=False):
                yield self.table.indices[start:end].tolist(), self.table.data[start:end].tolist()


def float_table(rows: Any, what: str) -> FloatTable | None:
    """A copy of `rows`, if it is a two-dimensional array whose entries float64 holds exactly."""
    if hasattr(rows, "tocsr"):
        table = _sparse().csr_array(rows, dtype=np.float64, copy=True)
        table.sum_duplicates()
        values = table.data
    elif isinstance(rows, np.ndarray) and rows.ndim == 2 and rows.dtype in (np.float32, np.float64):
        table = values = np.array(rows, dtype=np.float64, order="C")
    else:
        return None
    if not np.isfinite(values).all():
        i, j = np.argwhere(~np.isfinite(table if values is table else table.toarray()))[0]
        raise InputError(f"{what}[{i}][{j}] must be finite, not {table[i, j]}")
    return FloatTable(table)


class FloatData:
    """The final matrix, normalised and with its intercept."""

    def __init__(self, data: Data) -> None:
        table = _from_exact(data.source) if isinstance(data.source, SparseRows) else data.source.table
        if not isinstance(table, np.ndarray) and data.rows * data.columns <= _DENSE_ENTRIES:
            table = table.toarray()
        if data.normalize:
            lengths = _norms(table, axis=1)
            table = table * (1 / np.where(lengths > 0, lengths, 1))[:, None]
        if data.intercept:
            stack = np.hstack if isinstance(table, np.ndarray) else _sparse().hstack
            table = stack([np.ones((data.rows, 1)), table])
        self.table: Any = table if isinstance(table, np.ndarray) else _sparse().csr_array(table)

    def gram(self, weights: Array) -> Array:
        product = self.table.T @ (self.table * weights[:, None])
        return np.asarray(product if isinstance(product, np.ndarray) else product.toarray())

    @cached_property
    def column_norms(self) -> Array:
        return _norms(self.table, axis=0)

    @cached_property
    def row_norms(self) -> Array:
        return _norms(self.table, axis=1)


def _norms(table: Any, axis: int) -> Array:
    largest = abs(table).max() or 1.0
    scaled = table / largest
    return np.asarray(np.sqrt((scaled * scaled).sum(axis=axis)) * largest).ravel()


def _from_exact(rows: SparseRows) -> Any:
    starts = np.cumsum([0, *map(len, rows.indices)])
    indices = np.fromiter(chain.from_iterable(rows.indices), np.int64)
    try:
        values = np.fromiter(map(float, chain.from_iterable(rows.values)), np.float64)
    except OverflowError:
        raise InputError("the data hold a number too large for float64: give digits instead") from None
    return _sparse().csr_array((values, indices, starts), shape=(len(rows), rows.columns))
