"""A trace that a Python program hands over as its rows."""

import operator
from collections.abc import Iterable, Iterator, Mapping
from typing import Any, TypeAlias

from accreg.arithmetic.exact import NotFiniteError, Number, exact, exact_vector
from accreg.errors import InputError
from accreg.formats.text import naming
from accreg.formats.trace_structs import COUNTS, SCALARS, VECTORS, Record, require_dimension
from accreg.spelling import choose

RowLike: TypeAlias = Mapping[str, object] | Iterable[Number]


def memory_records(rows: Iterable[RowLike], dimension: int) -> Iterator[Record]:
    """A record's line is its row's number."""
    if not isinstance(rows, Iterable):
        raise InputError(f"a trace is a path or an iterable of rows, not {type(rows).__name__}")
    for line, row in enumerate(rows, 1):
        with naming(f"row {line}"):
            record = _record(line, row if isinstance(row, Mapping) else {"x": row}, dimension)
        yield record


def _record(line: int, row: Mapping[Any, Any], dimension: int) -> Record:
    keys = (*COUNTS, *SCALARS, *VECTORS, "note")
    given = {choose(str(key), keys, "key"): value for key, value in row.items() if value is not None}
    if "x" not in given:
        raise InputError("the key 'x' is missing")
    try:
        round_, epoch, k = (operator.index(given[name]) if name in given else None for name in COUNTS)
    except TypeError:
        raise InputError("round, epoch and k must be whole numbers") from None
    try:
        vectors = {name: exact_vector(given[name], name) for name in VECTORS if name in given}
        scalars = {name: exact(given[name], name) for name in SCALARS if name in given}
    except NotFiniteError:
        return Record(line, round_, epoch, k, {}, {}, blown=True)
    require_dimension(vectors, dimension)
    return Record(line, round_, epoch, k, vectors, scalars)
