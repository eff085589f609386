"""Reading a trace, as JSON Lines or as a plain table, one row at a time."""

import re
from collections.abc import Iterator, Sequence
from itertools import chain

from accreg.errors import InputError
from accreg.formats.documents import Real, convert, parse_json, real, reals, without_title
from accreg.formats.numerals import DecimalMark
from accreg.formats.text import FilePath, Line, naming, read_lines
from accreg.formats.trace_structs import SCALARS, VECTORS, Header, Record, Row, require_dimension
from accreg.formats.trace_table import NOT_FINITE, table_records
from accreg.problems import Problem

_TITLE_LINES = 50
_ARRAY = re.compile(r"\s*\[\s*[{\[]")
_BARE_NOT_FINITE = re.compile(rf"(?<=[\[,:])\s*(?:{NOT_FINITE.pattern})\s*(?=[\],}}])", re.IGNORECASE)


class TraceReader:
    """Errors do not name the file: read inside `naming(path)`."""

    def __init__(self, path: FilePath, encoding: str | None = None) -> None:
        self.header = Header(format="accreg-trace/1")
        self.broken_line: int | None = None  # a last line that was only half written
        lines = read_lines(path, encoding)
        head = [line for _, line in zip(range(_TITLE_LINES), lines, strict=False)]
        if not head:
            raise InputError("the file is empty")
        if _ARRAY.match("".join(line.text for line in head[:2])):
            raise InputError("this is one JSON array, and a trace has one object on each line")
        first = next((line for line in without_title(iter(head)) if line.text.lstrip().startswith("{")), None)
        self.is_table = first is None
        self._lines = chain(head[head.index(first) :] if first else head, lines)
        if first:
            self._read_header()

    def records(
        self,
        problem: Problem,
        columns: Sequence[str | int] | None = None,
        header_line: int | None = None,
        decimal: DecimalMark | None = None,
    ) -> Iterator[Record]:
        """The rows. The last three arguments say how to read a table."""
        if self.is_table:
            return table_records(self._lines, problem, columns, header_line, decimal)
        if columns is not None or header_line is not None or decimal is not None:
            raise InputError("--columns, --header-line and --decimal are for a table, and this is JSON")
        return self._json_records(problem.dimension)

    def _read_header(self) -> None:
        """The header may be left out, or spread over several lines."""
        lines = [next(self._lines)]
        depth = _depth(lines[0].text)
        while depth > 0 and (line := next(self._lines, None)):
            lines.append(line)
            depth += _depth(line.text)
            if line.text.startswith("{"):  # a row, so the header was never closed
                break
        document = _parsed(lines)
        keys = {key.strip().casefold() for key in document} if isinstance(document, dict) else set()
        if "x" in keys and "format" not in keys:
            self._lines = chain(lines, self._lines)
            return
        with naming(f"line {lines[0].number}"):
            self.header = convert(document, Header)

    def _json_records(self, dimension: int) -> Iterator[Record]:
        for line in self._lines:
            if line.text.lstrip().startswith(("//", "#")):
                continue
            try:
                document = _parsed([line])
            except InputError:
                if _depth(line.text) <= 0 or next(self._lines, None):
                    raise
                self.broken_line = line.number
                return
            with naming(f"line {line.number}"):
                record = _record(line.number, convert(document, Row), dimension)
            yield record


def _depth(text: str) -> int:
    return text.count("{") - text.count("}")


def _parsed(lines: list[Line]) -> object:
    """C prints nan and inf, which JSON lacks. They are the implementation's fault, and not the file's."""
    try:
        return parse_json(lines)
    except InputError:
        return parse_json([Line(number, _BARE_NOT_FINITE.sub('"NaN"', text)) for number, text in lines])


def _record(line: int, row: Row, dimension: int) -> Record:
    vectors: dict[str, list[Real | None]] = {}
    for name in VECTORS:
        if (value := getattr(row, name)) is not None:
            vectors[name] = value if isinstance(value, list) else [value]
    require_dimension(vectors, dimension)
    scalars: dict[str, Real] = {name: value for name in SCALARS if (value := getattr(row, name)) is not None}
    if any(map(_is_not_finite, chain(*vectors.values(), scalars.values()))):
        return Record(line, row.round, row.epoch, row.k, {}, {}, blown=True)
    return Record(
        line,
        row.round,
        row.epoch,
        row.k,
        {name: reals((v for v in entries if v is not None), name) for name, entries in vectors.items()},
        {name: real(value, name) for name, value in scalars.items()},
    )


def _is_not_finite(value: Real | None) -> bool:
    return value is None or (isinstance(value, str) and bool(NOT_FINITE.fullmatch(value)))
