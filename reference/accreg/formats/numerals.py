"""Numbers as a file spells them: with a decimal point or a decimal comma, and perhaps in thousands."""

import re
from collections.abc import Iterable
from fractions import Fraction
from typing import Literal, TypeAlias

from accreg.arithmetic.exact import exact
from accreg.errors import InputError
from accreg.spelling import quoted

DecimalMark: TypeAlias = Literal["point", "comma"]

_SIGN = r"[+\-\N{MINUS SIGN}]?"
_SPACERS = "'\N{RIGHT SINGLE QUOTATION MARK}\N{NO-BREAK SPACE}\N{NARROW NO-BREAK SPACE}\N{THIN SPACE}"
_EXPONENT = rf"(?:[edq]{_SIGN}\d++)?"


def _pattern(mark: str, other: str, bare_fraction: str) -> re.Pattern[str]:
    thousands = rf"[1-9]\d{{0,2}}(?:[{other}{_SPACERS}]\d{{3}})++(?:[{mark}]\d++)?"
    plain = rf"(?:\d++(?:[{mark}]\d{bare_fraction})?|[{mark}]\d++){_EXPONENT}"
    return re.compile(rf"{_SIGN}(?:{thousands}|{plain})", re.ASCII | re.IGNORECASE)


_SPELT: dict[DecimalMark, re.Pattern[str]] = {
    "point": _pattern(".", ",", "*+"),
    "comma": _pattern(",", ".", "++"),
}
_TO_PLAIN = {"point": str.maketrans("", "", f",{_SPACERS}"), "comma": str.maketrans(",", ".", f".{_SPACERS}")}
_OTHER_NUMBER = re.compile(rf"{_SIGN}(?:0x[\da-f.]++(?:p[+-]?\d++)?|\d++/\d++)", re.ASCII | re.IGNORECASE)
_REMEMBERED = 50_000


def is_numeral(text: str) -> bool:
    """Whether `text` is a number under either decimal mark."""
    return any(pattern.fullmatch(text) for pattern in (*_SPELT.values(), _OTHER_NUMBER))


class Numerals:
    """Reads the numbers of one file, all with the same decimal mark.

    The first number that can be read in only one way settles the mark. Until then 1,234 is refused as
    ambiguous, and so is 1.234 if `doubt_points` is set. Equal texts share one Fraction.
    """

    def __init__(self, mark: DecimalMark | None = None, *, doubt_points: bool = False) -> None:
        self._mark = mark
        self._doubt_points = doubt_points
        self.seen: dict[str, Fraction] = {}

    def settle(self, texts: Iterable[str]) -> None:
        """Look among numbers that are yet to be read for one that shows the mark."""
        for text in texts:
            if self._mark is not None:
                return
            if len(marks := _possible_marks(text)) == 1:
                self._mark = marks[0]

    def read(self, text: str, what: str) -> Fraction:
        value = self.seen.get(text)
        if value is None:
            if len(self.seen) >= _REMEMBERED:
                self.seen.clear()
            value = self.seen[text] = exact(self._plain(text, what), what)
        return value

    def _plain(self, text: str, what: str) -> str:
        marks = _possible_marks(text)
        if not marks:
            return text
        if "." not in text and "," not in text:
            return text.translate(_TO_PLAIN["point"])
        if self._mark is None:
            if len(marks) == 2 and ("," in text or self._doubt_points):
                raise InputError(
                    f"{what} is ambiguous: {quoted(text)} may have decimals or thousands; "
                    "set --decimal to point or comma"
                )
            self._mark = marks[0]
        if self._mark not in marks:
            raise InputError(f"{what} is {quoted(text)}, but the decimal mark in this file is a {self._mark}")
        return text.translate(_TO_PLAIN[self._mark])


def _possible_marks(text: str) -> list[DecimalMark]:
    return [mark for mark, pattern in _SPELT.items() if pattern.fullmatch(text)]
