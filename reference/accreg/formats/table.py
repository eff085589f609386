"""Tables of numbers, as spreadsheets, statistics packages and people write them."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import dropwhile

from accreg.errors import InputError
from accreg.formats.layout import Row, find_layout, is_comment, split
from accreg.formats.numerals import DecimalMark, Numerals, is_numeral
from accreg.formats.text import Line, look_ahead
from accreg.spelling import choose, quoted


class Table:
    """A table whose rows are read once, in order and in constant memory."""

    def __init__(
        self, lines: Iterator[Line], *, header_line: int | None = None, decimal: DecimalMark | None = None
    ) -> None:
        if header_line is not None and header_line < 0:
            raise InputError(f"the header's line counts from 1 (0 for no header), so it is not {header_line}")
        head, self._lines = look_ahead(dropwhile(lambda line: line.number < (header_line or 0), lines))
        self._layout = layout = find_layout(head, header_line)
        self.names = layout.names
        self.width = layout.width
        # Where semicolons part the cells, 1.234 is as likely to be a thousand as not.
        self._numerals = Numerals(decimal, doubt_points=layout.separator == ";")
        self._sample = [row.cells for row in self._rows(iter(head))]

    def __iter__(self) -> Iterator[Row]:
        """The rows, each with at least `width` cells and nothing in any further one."""
        for row in self._rows(self._lines):
            if len(row.cells) < self.width:
                raise InputError(
                    f"line {row.number} has {len(row.cells)} of {self.width} cells: "
                    f"{self.describe(len(row.cells))} is missing"
                )
            if any(row.cells[self.width :]):
                raise InputError(
                    f"line {row.number} has {len(row.cells)} cells, but the table has {self.width} columns"
                )
            if self.names and row.number == self._layout.first_line and _may_be_units(row):
                raise InputError(
                    f"line {row.number} may be units or missing values; if it is units, put them in brackets"
                )
            yield row

    def will_read(self, columns: list[int]) -> None:
        """Let the first rows of these columns show the decimal mark. Other columns may hold anything."""
        self._numerals.settle(
            cells[column] for cells in self._sample for column in columns if column < len(cells)
        )

    def holds_no_number(self, column: int) -> bool:
        """Whether the first rows have text in this column and no number, as with names, dates or remarks."""
        cells = [cells[column] for cells in self._sample if column < len(cells)]
        return len(cells) > 1 and any(cells) and not any(map(is_numeral, cells))

    def number(self, row: Row, column: int) -> Fraction:
        """The exact value of a cell. Columns count from 0."""
        return self.parse(row.cells[column], row.number, column)

    def parse(self, cell: str, line: int, column: int) -> Fraction:
        known = self._numerals.seen.get(cell)
        if known is not None:
            return known
        where = f"line {line}, {self.describe(column)}"
        if not cell:
            raise InputError(f"{where} is empty")
        return self._numerals.read(cell, where)

    def find(self, column: str | int) -> int:
        """The place, from 0, of the column with this name or else this number, counted from 1."""
        names, name = self.names or (), str(column).strip()
        if isinstance(column, int) or (name.isascii() and name.isdigit() and name not in names):
            if len(name) > 18 or not 1 <= int(name) <= self.width:
                raise InputError(f"there is no column {name[:20]}: they count from 1 to {self.width}")
            return int(name) - 1
        if not names:
            raise InputError(f"the table has no header, so give column {quoted(name)} by its number")
        name = choose(name, dict.fromkeys(names), "column")
        if names.count(name) > 1:
            raise InputError(f"{names.count(name)} columns are named {quoted(name)}; give a number instead")
        return names.index(name)

    def describe(self, column: int) -> str:
        name = self.names[column] if self.names else ""
        return f"column {column + 1} ({quoted(name)})" if name else f"column {column + 1}"

    def _rows(self, lines: Iterator[Line]) -> Iterator[Row]:
        for line in lines:
            if line.number >= self._layout.first_line and not is_comment(line.text):
                row = split(line, self._layout.separator)
                if any(row.cells):
                    yield row


def _may_be_units(row: Row) -> bool:
    """A dash stands for "no unit" as often as for "no value"."""
    return "-" in row.cells and not any(map(is_numeral, row.cells))
