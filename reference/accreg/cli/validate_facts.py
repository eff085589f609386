"""The options of `accreg validate` that are more than a number."""

from collections.abc import Mapping

from accreg.errors import InputError
from accreg.formats.loading import read_source
from accreg.formats.numerals import DecimalMark
from accreg.formats.trace_structs import Precision
from accreg.problems import Problem
from accreg.spelling import choose


def declared_problem(file: str | None, loss: str | None, settings: Mapping[str, object]) -> Problem | None:
    if file is not None:
        return read_source(file, loss, settings).problem
    for name, value in {"loss": loss, **settings}.items():
        if value is not None:
            raise InputError(f"--{name} says how to read --problem, which is not given")
    return None


def declared_precision(text: str | None) -> Precision | None:
    if text is None:
        return None
    if text.isascii() and text.isdigit():
        return int(text[:20])
    return "float32" if choose(text, ("float32", "float64"), "precision") == "float32" else "float64"


def decimal_mark(text: str | None) -> DecimalMark | None:
    if text is None:
        return None
    return "point" if choose(text, ("point", "comma"), "decimal mark") == "point" else "comma"
