"""LIBSVM files: a label, then index:value pairs."""

import re
from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import dropwhile, pairwise

from accreg.arithmetic.exact import SparseRows
from accreg.errors import InputError
from accreg.formats.dataset import Dataset
from accreg.formats.layout import is_comment, resembles_data
from accreg.formats.numerals import DecimalMark, Numerals, is_numeral
from accreg.formats.text import Line
from accreg.limits import MAX_DIMENSION
from accreg.spelling import quoted

_PAIR = re.compile(r"(?:qid|[+-]?\d+):")


def looks_like_libsvm(head: Sequence[Line]) -> bool:
    """Whether rows of this format are as many as the other rows with numbers. A lone label says nothing."""
    balance, found = 0, False
    for line in head:
        words = line.text.partition("#")[0].split(None, 2)
        if len(words) > 1 and is_numeral(words[0]) and _PAIR.match(words[1]):
            balance, found = balance + 1, True
        elif words and words[0][0] in "+-.0123456789" and (len(words) > 1 or not is_numeral(words[0])):
            balance -= 1
    return found and balance >= 0


def read_libsvm(lines: Iterable[Line], decimal: DecimalMark | None = None) -> Dataset:
    """Indices count from 1, or from 0 in a file that uses index 0. They may come in any order."""
    reader = _RowReader(Numerals(decimal))
    labels, numbers, indices, values = [], [], [], []
    for number, text in dropwhile(_is_title, (line for line in lines if not is_comment(line.text))):
        label, *pairs = (text if text.lstrip().startswith("#") else text.partition("#")[0]).split()
        labels.append(reader.numerals.read(label, f"line {number}: the label"))
        row = reader.row(pairs, number)
        numbers.append(number)
        indices.append(tuple(row))
        values.append(tuple(row.values()))
    if not reader.used:
        raise InputError("no row has an index:value pair")
    if 0 in reader.used:
        columns = max(reader.used) + 1
    else:
        columns, shifted = max(reader.used), {index: index - 1 for index in reader.used}
        indices = [tuple(map(shifted.__getitem__, row)) for row in indices]
    return Dataset(SparseRows(tuple(indices), tuple(values), columns), tuple(labels), tuple(numbers))


def _is_title(line: Line) -> bool:
    first, *rest = line.text.split()
    pairs = [word for word in (first, *rest[:1]) if _PAIR.match(word)]
    return not resembles_data(first) and not pairs


class _RowReader:
    def __init__(self, numerals: Numerals) -> None:
        self.numerals = numerals
        self.used: set[int] = set()
        self._pairs: dict[str, tuple[int, Fraction | None]] = {}  # most files repeat a few pairs many times

    def row(self, pairs: list[str], number: int) -> dict[int, Fraction]:
        """The nonzero entries of one row, by increasing index."""
        if pairs and pairs[0].startswith("qid:"):
            pairs = pairs[1:]
        known = self._pairs.get
        entries = [known(pair) or self._entry(pair, number) for pair in pairs]
        row = dict(entries)
        if len(row) < len(entries):
            order = sorted(index for index, _ in entries)
            twice = next(a for a, b in pairwise(order) if a == b)
            raise InputError(f"line {number}: index {twice} is given twice")
        return {index: value for index in sorted(row) if (value := row[index]) is not None}

    def _entry(self, pair: str, number: int) -> tuple[int, Fraction | None]:
        name, colon, text = pair.partition(":")
        if not (colon and name.isascii() and name.isdigit()):
            raise InputError(f"line {number}: {quoted(pair)} is not index:value with a whole index from 0 up")
        if len(name) > 18 or int(name) > MAX_DIMENSION:
            raise InputError(f"line {number}: index {quoted(name)} is above the limit of {MAX_DIMENSION:,}")
        index = int(name)
        if not text:
            raise InputError(f"line {number}: index {index} has no value")
        entry = index, self.numerals.read(text, f"line {number}: the value at index {index}") or None
        self.used.add(index)
        if len(self._pairs) < 100_000:
            self._pairs[pair] = entry
        return entry
