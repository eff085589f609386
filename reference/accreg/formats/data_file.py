"""A data file of either kind, LIBSVM or table, told apart by its content."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from accreg.errors import InputError
from accreg.formats.dataset import Dataset, from_table, with_powers, with_two_classes
from accreg.formats.libsvm import looks_like_libsvm, read_libsvm
from accreg.formats.numerals import DecimalMark
from accreg.formats.table import Table
from accreg.formats.text import Line, look_ahead


@dataclass(frozen=True)
class DataOptions:
    """How to read a data file. None leaves the matter to the file."""

    target: str | int | None = None
    features: Sequence[str | int] | None = None
    degree: int | None = None
    decimal: DecimalMark | None = None
    header_line: int | None = None


def read_data(lines: Iterator[Line], options: DataOptions, *, classes: bool = False) -> Dataset:
    """With `classes`, the targets are two labels, and come back as -1 and +1."""
    head, lines = look_ahead(lines)
    if looks_like_libsvm(head):
        for name in ("target", "features", "header_line"):
            if getattr(options, name) is not None:
                raise InputError(f"{name} is for tables, and this is a LIBSVM file")
        data = read_libsvm(lines, options.decimal)
    else:
        table = Table(lines, header_line=options.header_line, decimal=options.decimal)
        data = from_table(table, options.target, options.features, classes=classes)
    if classes:
        data = with_two_classes(data)
    return data if options.degree is None else with_powers(data, options.degree)
