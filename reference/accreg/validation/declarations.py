"""What a trace declares in its header, with the caller's facts in place of its own."""

from collections.abc import Iterable
from pathlib import Path
from typing import Literal, TypedDict

import msgspec

from accreg.arithmetic.exact import Number, exact, exact_vector
from accreg.errors import InputError
from accreg.formats.documents import convert, reals
from accreg.formats.numerals import DecimalMark
from accreg.formats.printing import exact_text
from accreg.formats.problem_reading import build_problem
from accreg.formats.text import naming
from accreg.formats.trace_structs import Coordinates, Header, Parameters
from accreg.problems import Problem
from accreg.problems.families import sized
from accreg.spelling import unknown


class Facts(TypedDict, total=False):
    """The header's facts, and how to read a table. One that is given replaces the header's."""

    problem: Problem | None
    method: str | None
    precision: Literal["float32", "float64"] | int | None
    x0: Iterable[Number] | None
    finished: bool | None
    L: Number | None
    D: Number | None
    eps: Number | None
    M: Number | None
    L_0: Number | None
    sigma: Number | None
    modulus: Number | None
    convexity_degree: Number | None
    order: int | None
    holder: Number | None
    subroutine: str | None
    assumption: int | None
    C_A: Number | None
    theta: Number | None
    step_tolerance: Number | None
    printed: bool | None
    early_exit: bool | None
    columns: list[str | int] | None
    header_line: int | None
    decimal: DecimalMark | None
    encoding: str | None


_OF_THE_HEADER = ("method", "precision", "finished")


def merged(header: Header, facts: Facts) -> Header:
    for name in facts:
        if name not in Facts.__annotations__:
            raise unknown(name, Facts.__annotations__, "option")
    given = {name: value for name, value in facts.items() if value is not None}
    parameters = msgspec.to_builtins(header.parameters or Parameters())
    for name in given.keys() & Parameters.__struct_fields__:
        value = given[name]
        plain = isinstance(value, bool | int | str)
        parameters[name] = value if plain else exact_text(exact(value, name))  # type: ignore[arg-type]
    document: dict[str, object] = {name: given[name] for name in _OF_THE_HEADER if name in given}
    if (x0 := facts.get("x0")) is not None:
        document["x0"] = [exact_text(entry) for entry in exact_vector(x0, "x0")]
    changes = convert({"format": header.format, "parameters": parameters, **document}, Header)
    return msgspec.structs.replace(
        header, **{name: getattr(changes, name) for name in (*document, "parameters")}
    )


def problem_of(header: Header, facts: Facts, folder: Path) -> Problem:
    if (problem := facts.get("problem")) is not None:
        if not isinstance(problem, Problem):
            raise InputError("the problem must come from accreg.load or a constructor")
        return problem
    if header.problem is None:
        raise InputError("the problem is not declared: give it in a header, or as --problem FILE")
    with naming("problem"):
        return build_problem(header.problem, folder)


def start_of(header: Header, problem: Problem, row_0: Coordinates | None) -> Coordinates:
    if header.x0 is None:
        return row_0 or problem.x0
    entries = reals(header.x0 if isinstance(header.x0, list) else [header.x0], "x0")
    return sized(entries, "x0", problem.dimension, "variables")
