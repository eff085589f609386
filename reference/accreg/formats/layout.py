"""Finds a table's separator, header and first row from its first lines.

Only lines that cannot be data are passed over. A doubtful line counts as data, and is then refused with its
number if it is not.
"""

import csv
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from accreg.errors import InputError
from accreg.formats.numerals import is_numeral
from accreg.formats.text import Line

TARGET_NAMES = ("y", "target", "label", "class", "response", "outcome")

_DECLARATION = re.compile(r'"?sep=(.)"?[,;\s]*', re.IGNORECASE)
_SPREADSHEET_ERROR = r"#(?:N/A|NV|[A-Z/0]+[!?]|##+(?=[,;\t]))"
_COMMENT = re.compile(rf"\s*(?:(?!{_SPREADSHEET_ERROR})#|%|//)")
_BROKEN_NUMBER = re.compile(
    rf"[+-]?(?:nan|inf|infinity|n/?a|null|none|\?|{_SPREADSHEET_ERROR})|[\W\d]+", re.I
)
_RULE = re.compile(r"(?=.*(?:---|===))[-=+|: \t]+")
_UNIT = re.compile(r"\(.*\)|\[.*\]|")


class Row(NamedTuple):
    number: int  # of its line
    cells: list[str]


@dataclass(frozen=True)
class Layout:
    separator: str
    names: tuple[str, ...] | None  # None without a header
    width: int
    first_line: int  # where the data begins


def is_comment(text: str) -> bool:
    """A line that starts with #, % or //, unless that is a spreadsheet's #N/A in the first cell."""
    return bool(_COMMENT.match(text))


def resembles_data(cell: str) -> bool:
    """A number, or what stands in place of a missing or mistyped one."""
    return is_numeral(cell) or bool(_BROKEN_NUMBER.fullmatch(cell))


def split(line: Line, separator: str) -> Row:
    """The cells of a line, unquoted and trimmed. The separator " " stands for any run of blanks."""
    text = line.text.replace("\t", " ").strip(" ") if separator == " " else line.text
    if '"' in text:
        try:
            cells = next(csv.reader([text], delimiter=separator, skipinitialspace=True))
        except (csv.Error, ValueError) as error:
            raise InputError(f"line {line.number} cannot be split into cells: {error}") from None
    else:
        cells = [cell for cell in text.split(separator) if cell or separator != " "]
    return Row(line.number, [cell.strip() for cell in cells])


def find_layout(head: Sequence[Line], header_line: int | None = None) -> Layout:
    """The layout that fits `head`. `header_line` is the header's line if the user gave it, or 0 for none."""
    declared = _DECLARATION.fullmatch(head[0].text)
    lines = head[1:] if declared else head
    body = [line for line in lines if not is_comment(line.text) and line.number > (header_line or 0)]
    separator = declared[1] if declared else _separator(body)
    rows = [row for line in body if (row := _trimmed(split(line, separator))).cells]
    width, numeric = _usual_shape(rows)
    if header_line:
        return _given_layout(lines, header_line, separator, width, rows[0].number)

    first = next(i for i, row in enumerate(rows) if len(row.cells) == width and _numeric(row) >= numeric)
    while first and _may_be_data(rows[first - 1]):
        first -= 1
    start = rows[first]
    if header_line == 0:
        return Layout(separator, None, width, start.number)
    above = [row for row in rows[:first] if not _RULE.fullmatch(" ".join(row.cells))]
    names = _header(above, separator, width) or _commented_header(lines, start.number, separator, width)
    if names is None and width > 2 and start.cells == [str(count) for count in range(width)]:
        raise InputError(
            f"line {start.number} may be data or the columns' numbers; "
            f"set --header-line to {start.number} if it is a header, or to 0 if it is data"
        )
    return Layout(separator, names, len(names) if names else width, start.number)


def _separator(lines: Sequence[Line]) -> str:
    choices = ["\t", ";", "|", ",", " "]  # of two that fit equally well, the earlier is taken
    tabs = {line.text.strip().count("\t") for line in lines[-20:] if re.search(r"\d", line.text)}
    if len(tabs) == 1 and tabs != {0}:
        choices.remove(" ")  # regular tabs part the cells, so a blank lies within one
    return max(choices, key=lambda choice: _fit(lines, choice))


def _fit(lines: Sequence[Line], separator: str) -> float:
    """The share of the cells that are numbers. A line that does not split holds no number."""
    numbers = total = 0
    for line in lines:
        cells = split(line, separator).cells
        total += sum(map(bool, cells))
        numbers += sum(map(is_numeral, cells)) if len(cells) > 1 else 0
    return numbers / max(total, 1)


def _trimmed(row: Row) -> Row:
    length = max((place + 1 for place, cell in enumerate(row.cells) if cell), default=0)
    return Row(row.number, row.cells[:length])


def _numeric(row: Row) -> frozenset[int]:
    return frozenset(place for place, cell in enumerate(row.cells) if is_numeral(cell))


def _usual_shape(rows: Sequence[Row]) -> tuple[int, frozenset[int]]:
    """The width and the numeric columns of the kind of row that holds the most numbers."""
    weights: Counter[tuple[int, frozenset[int]]] = Counter()
    for row in rows:
        if numeric := _numeric(row):
            weights[len(row.cells), numeric] += len(numeric)
    if not weights:
        raise InputError("it has no row of numbers")
    return weights.most_common(1)[0][0]


def _may_be_data(row: Row) -> bool:
    if _RULE.fullmatch(" ".join(row.cells)):
        return False
    return bool(_numeric(row)) or all(resembles_data(cell) for cell in row.cells if cell)


def _header(above: Sequence[Row], separator: str, width: int) -> tuple[str, ...] | None:
    """The column names among the lines above the data, or None if those lines are only a title."""
    if len(above) > 1 and all(_UNIT.fullmatch(cell) for cell in above[-1].cells):
        above = above[:-1]
    if not above:
        return None
    number, names = above[-1]
    if separator == " ":
        if len(names) == width + 1 and names[0].endswith(":"):  # "Data:  y  x"
            names = names[1:]
        if len(names) == width:
            return tuple(names)
        # R writes one name too few, over a first column of row numbers.
        if not 1 < len(names) == width - 1 and not any(name.casefold() in TARGET_NAMES for name in names):
            return None
    elif len(names) == 1 < width:
        return None
    if len(names) < width or separator == " ":
        raise InputError(
            f"line {number} names {len(names)} columns, but the rows have {width} cells; "
            "if it is a title, set --header-line to 0"
        )
    if len(above) > 1 and above[-2].number == number - 1:
        upper = above[-2].cells
        if len(upper) == len(names) > 1 and all(upper):
            raise InputError(
                f"lines {number - 1} and {number} both look like a header; "
                f"delete one, or set --header-line to {number}"
            )
    return tuple(names)


def _commented_header(
    lines: Sequence[Line], start: int, separator: str, width: int
) -> tuple[str, ...] | None:
    """The names in a comment just above the data, as numpy.savetxt and gnuplot write them."""
    for line in lines:
        if line.number == start - 1 and is_comment(line.text):
            row = _names_in(line, separator)
            if len(row.cells) == width and not _numeric(row):
                return tuple(row.cells)
    return None


def _names_in(line: Line, separator: str) -> Row:
    text = line.text.lstrip("#%/ ") if is_comment(line.text) else line.text
    return _trimmed(split(Line(line.number, text), separator))


def _given_layout(lines: Sequence[Line], header_line: int, separator: str, width: int, first: int) -> Layout:
    for line in lines:
        if line.number == header_line and (names := _names_in(line, separator).cells):
            return Layout(separator, tuple(names), len(names), first)
    raise InputError(f"line {header_line} is blank, so it is not the header")
