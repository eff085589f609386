"""Features and targets, as a data file gives them to a loss."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import accumulate, repeat
from operator import mul
from typing import TypeVar

from accreg.arithmetic.exact import SparseRows
from accreg.arithmetic.scalars import text
from accreg.errors import InputError
from accreg.formats.layout import TARGET_NAMES, resembles_data
from accreg.formats.numerals import is_numeral
from accreg.formats.table import Table
from accreg.limits import MAX_DEGREE, MAX_DIMENSION, MAX_EXPONENT
from accreg.spelling import quoted

_Label = TypeVar("_Label", Fraction, str)

_ROW_LABELS = ("", "Unnamed: 0")  # the heading that pandas and R give their row numbers


@dataclass(frozen=True)
class Dataset:
    features: SparseRows
    targets: tuple[Fraction, ...]
    lines: tuple[int, ...]  # of each row, for error messages
    feature_names: tuple[str, ...] | None = None
    target_name: str | None = None


def from_table(
    table: Table, target: str | int | None, features: Sequence[str | int] | None, *, classes: bool
) -> Dataset:
    """The chosen columns of a table. With `classes`, the target may be two words in place of numbers."""
    goal = _default_target(table) if target is None else table.find(target)
    columns = _feature_columns(table, goal, features)
    table.will_read([*columns, goal])
    indices, values, labels, lines = [], [], [], []
    for row in table:
        entries = {
            place: value for place, column in enumerate(columns) if (value := table.number(row, column))
        }
        indices.append(tuple(entries))
        values.append(tuple(entries.values()))
        labels.append(row.cells[goal])
        lines.append(row.number)
    if classes and not any(map(is_numeral, set(labels))):
        for label, line in zip(labels, lines, strict=True):
            if not label or resembles_data(label):
                raise InputError(f"line {line}, {table.describe(goal)} has no label")
        targets = _signs([label.casefold() for label in labels], lines)
    else:
        targets = tuple(table.parse(label, line, goal) for label, line in zip(labels, lines, strict=True))
    names = tuple(table.names[column] if table.names else f"column {column + 1}" for column in columns)
    rows = SparseRows(tuple(indices), tuple(values), len(columns))
    return Dataset(rows, targets, tuple(lines), names, table.describe(goal))


def with_two_classes(data: Dataset) -> Dataset:
    """The data with its lower label as -1 and its higher as +1. A single class is left as it is."""
    return data if len(set(data.targets)) == 1 else replace(data, targets=_signs(data.targets, data.lines))


def with_powers(data: Dataset, degree: int) -> Dataset:
    """Each feature x replaced by x, x^2, ..., x^degree, exactly."""
    if not 1 <= degree <= MAX_DEGREE:
        raise InputError(f"degree must be from 1 to {MAX_DEGREE}")
    rows, powers = data.features, range(degree)
    if rows.columns * degree > MAX_DIMENSION:
        raise InputError(f"degree {degree} gives more than {MAX_DIMENSION:,} variables")
    longest = max((max(abs(x.numerator), x.denominator) for row in rows.values for x in row), default=0)
    if longest.bit_length() * degree > 3 * MAX_EXPONENT:
        raise InputError(f"degree {degree} gives powers that are too long to hold exactly")
    indices = tuple(tuple(index * degree + k for index in row for k in powers) for row in rows.indices)
    values = tuple(tuple(p for x in row for p in accumulate(repeat(x, degree), mul)) for row in rows.values)
    names = data.feature_names and tuple(
        f"{name}^{k + 1}" if k else name for name in data.feature_names for k in powers
    )
    return replace(data, features=SparseRows(indices, values, rows.columns * degree), feature_names=names)


def _default_target(table: Table) -> int:
    names = [name.casefold() for name in table.names or ()]
    found = [column for column, name in enumerate(names) if name in TARGET_NAMES]
    if len(found) > 1:
        first, second = map(table.describe, found[:2])
        raise InputError(f"both {first} and {second} may be the target; choose one with --target")
    return found[0] if found else table.width - 1


def _feature_columns(table: Table, goal: int, features: Sequence[str | int] | None) -> list[int]:
    if features is None:
        start = 1 if table.names and table.names[0] in _ROW_LABELS else 0
        columns = [column for column in range(start, table.width) if column != goal]
    else:
        columns = [table.find(feature) for feature in features]
    if goal in columns:
        raise InputError(f"{table.describe(goal)} is both a feature and the target; set --target")
    if len(set(columns)) < len(columns):
        raise InputError("a feature is listed twice")
    for column in columns:
        if features is None and table.holds_no_number(column):
            raise InputError(f"{table.describe(column)} holds text; name the columns to use with --features")
    if not columns:
        raise InputError("the table needs a column of features beside its target")
    return columns


def _signs(labels: Sequence[_Label], lines: Sequence[int]) -> tuple[Fraction, ...]:
    first_lines: dict[_Label, int] = {}
    for label, line in zip(labels, lines, strict=True):
        first_lines.setdefault(label, line)
        if len(first_lines) > 2:
            one, two, three = (f"{_shown(name)} (line {at})" for name, at in first_lines.items())
            raise InputError(
                f"line {line}: a logistic loss takes two labels, but {three} follows {one} and {two}"
            )
    if len(first_lines) == 1:
        raise InputError(f"every label is {_shown(labels[0])}; write it as +1 or -1")
    lower, minus, plus = min(first_lines), Fraction(-1), Fraction(1)
    return tuple(minus if label == lower else plus for label in labels)


def _shown(label: Fraction | str) -> str:
    return quoted(label if isinstance(label, str) else text(label, 12))
