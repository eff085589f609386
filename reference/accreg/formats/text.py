"""The one place where a file's bytes become lines of text."""

import bz2
import codecs
import gzip
import lzma
import os
import unicodedata
import zlib
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from io import BufferedIOBase, BufferedReader, TextIOWrapper
from itertools import chain
from pathlib import Path
from typing import NamedTuple, TypeAlias

from accreg.errors import InputError
from accreg.limits import MAX_LINE_LENGTH
from accreg.spelling import quoted

FilePath: TypeAlias = str | os.PathLike[str]

_MARKS = (  # UTF-32's little-endian mark begins with UTF-16's, so it comes first
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_COMPRESSED: dict[bytes, Callable[[BufferedReader], BufferedIOBase]] = {
    b"\x1f\x8b": lambda stream: gzip.GzipFile(fileobj=stream),
    b"BZh": bz2.BZ2File,
    b"\xfd7zXZ\0": lzma.LZMAFile,
}
_NOT_TEXT = {
    b"PK\x03\x04": "a spreadsheet or a zip archive",
    b"\xd0\xcf\x11\xe0": "a spreadsheet",
    b"\x93NUMPY": "a NumPy array",
    b"PAR1\x15": "a Parquet file",
}
_HEAD_LINES, _HEAD_CHARACTERS = 500, 200_000


class Line(NamedTuple):
    number: int  # from 1, as an editor shows it
    text: str


def read_lines(path: FilePath, encoding: str | None = None) -> Iterator[Line]:
    """The lines of a file that are not blank, one at a time and without their line ends.

    A byte-order mark decides the encoding, then `encoding`. Otherwise the text is UTF-8, and a byte that is
    not is read as Windows-1252: that can garble a name, but never a number. gzip, bzip2 and xz are unpacked,
    and a Markdown code fence is passed over. Errors do not name the file: read inside `naming(path)`.
    """
    try:
        with ExitStack() as stack:
            stream = _open(path, encoding, stack)
            for number, text in enumerate(iter(lambda: stream.readline(MAX_LINE_LENGTH + 1), ""), start=1):
                if line := _tidy(number, text):
                    yield line
    except UnicodeError as error:
        raise InputError(f"the text is not valid {getattr(error, 'encoding', encoding)}") from None
    except (OSError, EOFError, lzma.LZMAError, zlib.error) as error:
        raise InputError(f"cannot read it: {getattr(error, 'strerror', None) or error}") from None


def look_ahead(lines: Iterator[Line]) -> tuple[list[Line], Iterator[Line]]:
    """Enough first lines to tell a file's layout by, and all the lines again. A pipe is read only once."""
    head, size = [], 0
    for line in lines:
        head.append(line)
        size += len(line.text)
        if len(head) >= _HEAD_LINES or (size >= _HEAD_CHARACTERS and len(head) >= 10):
            break
    if not head:
        raise InputError("the file is empty")
    return head, chain(head, lines)


@contextmanager
def naming(place: FilePath) -> Iterator[None]:
    """Put the name of a file, or of a place in one, before the message of an input error."""
    try:
        yield
    except InputError as error:
        name = os.fspath(place)
        error.args = (f"{name if len(name) <= 300 else '...' + name[-100:]}: {error}",)
        raise


def suffix_of(path: FilePath) -> str:
    """The file's extension in lower case, looking past that of a compressor."""
    suffixes = [suffix.lower() for suffix in Path(path).suffixes]
    return next((suffix for suffix in reversed(suffixes) if suffix not in (".gz", ".bz2", ".xz")), "")


def _open(path: FilePath, encoding: str | None, stack: ExitStack) -> TextIOWrapper:
    try:
        stream = stack.enter_context(open(path, "rb"))  # noqa: SIM115
    except ValueError:
        raise InputError("that is not a possible file name") from None
    for magic, unpack in _COMPRESSED.items():
        if stream.peek(8).startswith(magic):
            stream = stack.enter_context(BufferedReader(unpack(stream)))
            break
    start = stream.peek(64)[:64]
    for magic, kind in _NOT_TEXT.items():
        if start.startswith(magic):
            raise InputError(f"this is {kind}, not text; save the data as CSV")
    chosen = _marked_encoding(start) or encoding or "utf-8"
    try:
        return TextIOWrapper(stream, chosen, errors="surrogateescape" if chosen == "utf-8" else "strict")
    except (LookupError, ValueError):
        raise InputError(f"unknown text encoding {quoted(chosen)}") from None


def _marked_encoding(start: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if start.startswith(mark):
            return encoding
    # UTF-16 without a mark shows by the zero byte beside each ASCII character.
    even, odd = start[0::2].count(0), start[1::2].count(0)
    if min(even, odd) == 0 and 4 * max(even, odd) > len(start):
        return "utf-16-le" if odd else "utf-16-be"
    return None


def _stray_bytes() -> dict[int, str]:
    return {0xDC00 + byte: bytes([byte]).decode("cp1252", errors="replace") for byte in range(128, 256)}


# Byte-order marks (also those inside files that were joined) and zero-width spaces are dropped.
_REPAIRS = {**_stray_bytes(), 0xFEFF: "", 0x200B: ""}


def _tidy(number: int, text: str) -> Line | None:
    if len(text) > MAX_LINE_LENGTH:
        raise InputError(f"line {number} has more than {MAX_LINE_LENGTH:,} characters")
    if "\0" in text:
        raise InputError(f"line {number} holds a zero byte: this is not a text file")
    if not text.isascii():
        text = unicodedata.normalize("NFC", text.translate(_REPAIRS))
    text = text.rstrip("\n\x1a")  # DOS ends a file with Ctrl-Z
    return None if not text or text.isspace() or text.startswith("```") else Line(number, text)
