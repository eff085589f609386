"""A trace as a plain table: a row for each iterate, and a column for each entry of x."""

import re
from collections.abc import Iterator, Sequence
from difflib import get_close_matches

from accreg.errors import InputError
from accreg.formats.layout import Row
from accreg.formats.numerals import DecimalMark
from accreg.formats.table import Table
from accreg.formats.text import Line
from accreg.formats.trace_structs import COUNTS, Record
from accreg.problems import Problem
from accreg.spelling import quoted, unknown

NOT_FINITE = re.compile(r"[+-]?(?:nan(?:\(\w*\))?|infinity|inf)", re.IGNORECASE)

_NUMBERED = re.compile(r"([a-z]++)[_ \[(]?(\d{1,9})[\])]?")
_MISSPELT = 0.8  # a column this like a key is that key misspelt, and not the user's own
_SCALARS = ("sigma", "estimate", "D", "eps", "guess")
_KEYS = {name.casefold(): name for name in (*COUNTS, *_SCALARS)} | {"iter": "k", "iteration": "k"}


def table_records(
    lines: Iterator[Line],
    problem: Problem,
    columns: Sequence[str | int] | None,
    header_line: int | None,
    decimal: DecimalMark | None,
) -> Iterator[Record]:
    """`columns` are those of x. By default they are all that do not bear the name of a row's key."""
    table = Table(lines, header_line=header_line, decimal=decimal)
    dimension = problem.dimension
    chosen = None if columns is None else [table.find(column) for column in columns]
    if chosen is not None and len(chosen) != dimension:
        raise InputError(f"--columns names {len(chosen)}, but the problem has {dimension} variables")
    keys = _keys(table, dimension, chosen)
    entries = chosen or _entries(table, dimension, keys, problem.variables)
    table.will_read([*entries, *keys.values()])
    for row in table:
        round_, epoch, k = (_count(table, row, keys.get(name)) for name in COUNTS)
        given = {name: keys[name] for name in _SCALARS if name in keys and row.cells[keys[name]]}
        if any(NOT_FINITE.fullmatch(row.cells[column]) for column in (*entries, *given.values())):
            yield Record(row.number, round_, epoch, k, {}, {}, blown=True)
            continue
        x = tuple(table.number(row, column) for column in entries)
        scalars = {name: table.number(row, column) for name, column in given.items()}
        yield Record(row.number, round_, epoch, k, {"x": x}, scalars)


def _keys(table: Table, dimension: int, chosen: list[int] | None) -> dict[str, int]:
    """With no header, the columns before x are the last few of round, epoch and k."""
    if table.names is None:
        spare = 0 if chosen else table.width - dimension
        if not 0 <= spare <= len(COUNTS):
            raise InputError(
                f"the table has {table.width} columns and the problem {dimension} variables; "
                "name those of x with --columns"
            )
        return {name: column for column, name in enumerate(COUNTS[len(COUNTS) - spare :])}
    keys: dict[str, int] = {}
    for column, name in enumerate(table.names):
        key = _KEYS.get(name.strip().casefold())
        if key and column not in (chosen or ()) and keys.setdefault(key, column) != column:
            raise InputError(f"{table.describe(keys[key])} and {table.describe(column)} both give {key}")
    return keys


def _entries(table: Table, dimension: int, keys: dict[str, int], variables: Sequence[str]) -> list[int]:
    """Columns named for the variables, or numbered as x1, x2, ... are, may stand in any order."""
    rest = [column for column in range(table.width) if column not in keys.values()]
    if table.names is None:
        return rest
    names = {column: table.names[column].strip().casefold() for column in rest}
    named = _named(names, variables) or _numbered(names, dimension)
    if len(rest) > dimension:  # pandas and R put the rows' numbers under no name
        rest = [column for column in rest if names[column]]
    for column in rest if len(rest) > dimension else ():
        if column not in named and get_close_matches(names[column][:100], _KEYS, cutoff=_MISSPELT):
            raise unknown(table.names[column], _KEYS, "column")
    if named or len(rest) == dimension:
        return named or rest
    raise InputError(
        f"the problem has {dimension} variables, but the table's columns for x are "
        f"[{', '.join(quoted(table.names[column]) for column in rest[:8])}]; name those of x with --columns"
    )


def _named(names: dict[int, str], variables: Sequence[str]) -> list[int]:
    found = [column for variable in variables for column in names if names[column] == variable.casefold()]
    return found if len(set(found)) == len(found) == len(variables) else []


def _numbered(names: dict[int, str], dimension: int) -> list[int]:
    families: dict[str, dict[int, int]] = {}  # for each stem, the number in each column's name
    for column, name in names.items():
        if found := _NUMBERED.fullmatch(name):
            families.setdefault(found[1], {})[column] = int(found[2])
    whole = {
        stem: sorted(numbers, key=numbers.__getitem__)
        for stem, numbers in families.items()
        if len(set(numbers.values())) == len(numbers) == dimension
    }
    return whole.get("x") or (
        next(iter(whole.values())) if len(whole) == 1 and len(names) == dimension else []
    )


def _count(table: Table, row: Row, column: int | None) -> int | None:
    if column is None or not row.cells[column]:
        return None
    value = table.number(row, column)
    if value.denominator != 1 or abs(value) > 10**18:
        raise InputError(
            f"line {row.number}, {table.describe(column)} is read as a count, and is not a whole number; "
            "give the table a header, or name the columns of x with --columns"
        )
    return int(value)
