"""A user's data in arrays, with nothing rounded. SciPy's sparse types are untyped, hence the `Any`."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import chain, pairwise
from typing import Any

import numpy as np

from accreg.arithmetic.exact import SparseRows
from accreg.arithmetic.layout import (
    Array,
    Compressed,
    Dense,
    Integers,
    Layout,
    is_worth_compressing,
    scipy_sparse,
)
from accreg.arithmetic.precision import FLOAT64_BITS
from accreg.errors import InputError


class FloatTable:
    """A user's array of floats, whose binary values are the exact data."""

    def __init__(self, layout: Layout, values: Array) -> None:
        self.layout, self.values = layout, values
        self.columns = layout.shape[1]

    def __len__(self) -> int:
        return self.layout.shape[0]

    def floats(self) -> Array:
        return self.values

    def nonzeros(self) -> Iterator[tuple[Sequence[int], Sequence[float]]]:
        if isinstance(self.layout, Compressed):
            for start, end in pairwise(self.layout.starts.tolist()):
                yield self.layout.indices[start:end].tolist(), self.values[start:end].tolist()
        else:
            for row in self.values:
                (indices,) = row.nonzero()
                yield indices.tolist(), row[indices].tolist()


def float_table(rows: Any, what: str) -> FloatTable | None:
    """A copy of `rows`, if it is a two-dimensional array whose entries float64 holds exactly."""
    if hasattr(rows, "tocsr"):
        table = _from_sparse(rows, what)
    elif isinstance(rows, np.ndarray) and rows.ndim == 2 and _fits_floats(rows):
        if is_worth_compressing(rows.shape, int(np.count_nonzero(rows != 0))):
            table = _from_sparse(np.asarray(rows, dtype=np.float64), what)
        else:
            table = FloatTable(Dense(rows.shape), np.array(rows, dtype=np.float64, order="C"))
    else:
        return None
    if not np.isfinite(table.values).all():
        wrong = ~np.isfinite(table.values)
        i, j = (place[wrong][0] for place in table.layout.places())
        raise InputError(f"{what}[{i}][{j}] must be finite, not {table.values[wrong][0]}")
    return table


def _fits_floats(array: Any) -> bool:
    if hasattr(array, "mask"):  # entries may be missing
        return False
    if array.dtype.kind in "iu":
        return max(-int(array.min(initial=0)), int(array.max(initial=0))) <= 1 << FLOAT64_BITS
    return array.dtype in (np.bool_, np.float16, np.float32, np.float64)


def _from_sparse(rows: Any, what: str) -> FloatTable:
    table = scipy_sparse().csr_array(rows, copy=True)
    if table.ndim != 2 or not _fits_floats(table.data):
        raise InputError(f"a sparse {what} must have two dimensions, and real entries that float64 holds")
    table = table.astype(np.float64, copy=False)
    table.sum_duplicates()
    table.eliminate_zeros()
    if is_worth_compressing(table.shape, table.nnz):
        return FloatTable(Compressed(table.shape, table.indptr, table.indices), table.data)
    return FloatTable(Dense(table.shape), table.toarray())


class CodedTable:
    """Fractions, as positions in `distinct`. A file's reader makes one object for each repeated number."""

    def __init__(self, rows: SparseRows) -> None:
        shape = len(rows), rows.columns
        entries = list(chain.from_iterable(rows.values))
        addresses = np.fromiter(map(id, entries), np.uint64, len(entries))
        _, firsts, codes = np.unique(addresses, return_index=True, return_inverse=True)
        self.distinct: list[Fraction] = [Fraction(0), *map(entries.__getitem__, firsts.tolist())]
        starts = np.cumsum([0, *map(len, rows.indices)])
        indices = np.fromiter(chain.from_iterable(rows.indices), np.int64, len(entries))
        self.layout: Layout = Compressed(shape, starts, indices)
        self.codes: Integers = codes + 1
        if not is_worth_compressing(shape, len(entries)):
            dense = np.zeros(shape, np.int64)
            dense[self.layout.places()] = self.codes
            self.layout, self.codes = Dense(shape), dense

    def floats(self) -> Array:
        """The values, each rounded to the nearest float."""
        try:
            return np.array([value.numerator / value.denominator for value in self.distinct])[self.codes]
        except OverflowError:
            raise InputError("the data hold a number too large for float64: give digits instead") from None
