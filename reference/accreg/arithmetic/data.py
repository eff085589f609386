"""A data matrix as the user gave it, with nothing rounded."""

from __future__ import annotations

import sys
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, Any, Protocol, TypeAlias

from accreg.arithmetic.exact import Number, SparseRows, exact_vector
from accreg.errors import InputError
from accreg.lazy import cached_property
from accreg.limits import MAX_DIMENSION

if TYPE_CHECKING:
    from accreg.arithmetic.flint_design import EnclosedData
    from accreg.arithmetic.float_data import FloatData
    from accreg.arithmetic.integer_design import ScaledRows
    from accreg.arithmetic.tables import CodedTable, FloatTable


class SparseMatrix(Protocol):
    """One of SciPy's sparse matrices."""

    def tocsr(self) -> object: ...


Rows: TypeAlias = Iterable[Iterable[Number]] | SparseRows | SparseMatrix


class Data:
    """Rows of features. `normalize` scales each to unit length, and `intercept` then puts a 1 before it."""

    def __init__(
        self, rows: Rows, what: str = "A", *, intercept: bool = False, normalize: bool = False
    ) -> None:
        self.source = _source(rows, what)
        self.intercept, self.normalize = bool(intercept), bool(normalize)
        self.rows = len(self.source)
        self.columns = self.source.columns + self.intercept
        if not self.rows or not self.columns:
            raise InputError(f"{what} is empty")
        if self.columns > MAX_DIMENSION:
            raise InputError(f"{what} has {self.columns:,} columns, and the limit is {MAX_DIMENSION:,}")
        # Each back end keeps its copy in this object, so that several runs share it.
        self.enclosed: EnclosedData | None = None

    @cached_property
    def table(self) -> CodedTable | FloatTable:
        """The features in arrays. NumPy is imported only from here on."""
        from accreg.arithmetic.tables import CodedTable

        return CodedTable(self.source) if isinstance(self.source, SparseRows) else self.source

    @cached_property
    def floats(self) -> FloatData:
        from accreg.arithmetic.float_data import FloatData

        return FloatData(self)

    @cached_property
    def integers(self) -> ScaledRows | None:
        """The features as scaled integers, if those are short enough."""
        from accreg.arithmetic.integer_data import integer_table
        from accreg.arithmetic.integer_design import ScaledRows

        table = integer_table(self.table)
        return None if table is None else ScaledRows(table, normalize=self.normalize)

    def features(self) -> Iterator[tuple[Sequence[int], Sequence[Fraction | float]]]:
        """The columns and values of each row's nonzero entries, before `normalize` and `intercept`."""
        if isinstance(self.source, SparseRows):
            return zip(self.source.indices, self.source.values, strict=True)
        return self.source.nonzeros()

    def exact_rows(self) -> list[list[Fraction]]:
        """The features as a dense table, before `normalize` and `intercept`."""
        table = [[Fraction(0)] * self.source.columns for _ in range(self.rows)]
        for row, (indices, values) in zip(table, self.features(), strict=True):
            for j, value in zip(indices, values, strict=True):
                row[j] = Fraction(value)
        return table

    def __getstate__(self) -> dict[str, object]:
        copies = "table", "floats", "integers"
        return {name: value for name, value in vars(self).items() if name not in copies} | {"enclosed": None}


def _unwrapped(rows: Any) -> Any:
    """The rows of a data frame, a tensor or an mpmath matrix, which do not iterate as a list of rows does."""
    if hasattr(rows, "__array__") and type(rows).__module__.partition(".")[0] != "numpy":
        mixed = len(set(getattr(rows, "dtypes", ()))) > 1  # a common type could round a long integer
        if not mixed:
            return rows.__array__()
        table = rows.astype(object).__array__().tolist()
        return [[int(entry) if entry is True or entry is False else entry for entry in row] for row in table]
    return rows.tolist() if hasattr(rows, "tolist") and hasattr(rows, "cols") else rows


def _source(rows: Rows, what: str) -> SparseRows | FloatTable:
    if isinstance(rows, SparseRows):
        return rows
    rows = _unwrapped(rows)
    if "numpy" in sys.modules:  # otherwise `rows` cannot be an array
        from accreg.arithmetic.tables import float_table

        if (table := float_table(rows, what)) is not None:
            return table
    if isinstance(rows, str | bytes) or not isinstance(rows, Iterable):
        raise InputError(f"{what} must be a list of rows, not {type(rows).__name__}")
    dense = [exact_vector(row, f"{what}[{i}]") for i, row in enumerate(rows)]
    for i, row in enumerate(dense):
        if len(row) != len(dense[0]):
            raise InputError(f"{what}[{i}] has {len(row)} entries, but {what}[0] has {len(dense[0])}")
    return SparseRows(
        indices=tuple(tuple(j for j, value in enumerate(row) if value) for row in dense),
        values=tuple(tuple(value for value in row if value) for row in dense),
        columns=len(dense[0]) if dense else 0,
    )
