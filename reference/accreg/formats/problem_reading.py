"""From the content of a problem file to a problem."""

from dataclasses import dataclass, fields
from fractions import Fraction
from pathlib import Path
from typing import TypedDict

from accreg import problems
from accreg.arithmetic.exact import SparseRows
from accreg.errors import InputError
from accreg.formats import problem_structs as structs
from accreg.formats.data_file import DataOptions, read_data
from accreg.formats.dataset import Dataset
from accreg.formats.documents import Real, convert, real, reals
from accreg.formats.problem_structs import ProblemFile
from accreg.formats.text import naming, read_lines
from accreg.limits import MAX_DIMENSION
from accreg.problems import Problem
from accreg.problems.families import AnyTerm

_DATA_OPTIONS = tuple(field.name for field in fields(DataOptions))


@dataclass(frozen=True)
class Source:
    """A problem, and the data file's rows and names if it came from one."""

    problem: Problem
    dataset: Dataset | None = None


class _Shared(TypedDict):
    l2: Fraction
    l1: Fraction
    h: AnyTerm
    x0: tuple[Fraction, ...] | None


def problem_file(document: object) -> ProblemFile:
    """Parsed JSON or TOML as the struct of its kind."""
    found: ProblemFile = convert(document, ProblemFile)  # type: ignore[arg-type]  # mypy has no type of unions
    return found


def build_problem(file: ProblemFile, folder: Path = Path()) -> Problem:
    """The problem that `file` describes. Its `data` is a path from `folder`."""
    return build_source(file, folder).problem


def build_source(file: ProblemFile, folder: Path, data: Dataset | None = None, h: AnyTerm = None) -> Source:
    """`data` is the file's data if that is read already, and `h` stands in for the file's own term."""
    shared = _Shared(
        l2=Fraction(0) if file.l2 is None else real(file.l2, "l2"),
        l1=Fraction(0) if file.l1 is None else real(file.l1, "l1"),
        h=_term(file.h) if h is None else h,
        x0=_optional(file.x0, "x0"),
    )
    match file:
        case structs.Expression():
            return Source(problems.expression(file.f, file.variables, **shared))
        case structs.Quadratic():
            return Source(problems.quadratic(_matrix(file.Q, "Q"), _optional(file.c, "c"), **shared))
        case structs.PowerChain():
            return Source(problems.power_chain(file.dimension, real(file.power, "power"), **shared))
    data = data or _read_data_file(file, folder)
    A, b = (data.features, data.targets) if data else _written_out(file)
    match file:
        case structs.LogSumExp():
            problem = problems.log_sum_exp(A, b, **shared)
        case structs.PowerSum():
            problem = problems.power_sum(A, b, real(file.power, "power"), **shared)
        case _:
            loss = problems.logistic if isinstance(file, structs.Logistic) else problems.squares
            problem = loss(A, b, intercept=file.intercept, normalize=file.normalize, **shared)
    return Source(problem, data)


def data_options(file: structs.OnData) -> DataOptions:
    return DataOptions(**{name: getattr(file, name) for name in _DATA_OPTIONS})


def _read_data_file(file: structs.OnData, folder: Path) -> Dataset | None:
    if file.data is None:
        for name in (*_DATA_OPTIONS, "encoding"):
            if getattr(file, name) is not None:
                raise InputError(f"'{name}' says how to read a file, but the key 'data' names none")
        return None
    if file.A is not None or file.b is not None:
        raise InputError("give either 'data', or 'A' and 'b', but not both")
    with naming(file.data):
        lines = read_lines(folder / file.data, file.encoding)
        return read_data(lines, data_options(file), classes=isinstance(file, structs.Logistic))


def _written_out(
    file: structs.OnData,
) -> tuple[SparseRows | list[tuple[Fraction, ...]], tuple[Fraction, ...]]:
    if file.A is None:
        raise InputError("the data is missing: give 'A' and 'b', or name a file with 'data'")
    A = _matrix(file.A, "A")
    if file.b is None and not isinstance(file, structs.LogSumExp):
        raise InputError("the key 'b' is missing")
    return A, (Fraction(0),) * len(A) if file.b is None else reals(file.b, "b")


def _optional(values: list[Real] | None, what: str) -> tuple[Fraction, ...] | None:
    return None if values is None else reals(values, what)


def _matrix(matrix: structs.Matrix, what: str) -> SparseRows | list[tuple[Fraction, ...]]:
    if isinstance(matrix, list):
        return [reals(row, f"{what}[{i}]") for i, row in enumerate(matrix)]
    if not 1 <= matrix.columns <= MAX_DIMENSION:
        raise InputError(f"{what}.columns must be from 1 to {MAX_DIMENSION:,}")
    if list(map(len, matrix.indices)) != list(map(len, matrix.values)):
        raise InputError(f"{what}.indices and {what}.values must have the same shape")
    rows = []
    for i, (indices, values) in enumerate(zip(matrix.indices, matrix.values, strict=True)):
        if len(set(indices)) < len(indices) or not all(0 <= index < matrix.columns for index in indices):
            raise InputError(f"{what}.indices[{i}] must be distinct and from 0 to {matrix.columns - 1}")
        entries = sorted(zip(indices, reals(values, f"{what}.values[{i}]"), strict=True))
        rows.append({index: value for index, value in entries if value})
    return SparseRows(tuple(map(tuple, rows)), tuple(tuple(row.values()) for row in rows), matrix.columns)


def _term(term: structs.TermFile | None) -> AnyTerm:
    match term:
        case structs.L1():
            return problems.l1(real(term.weight, "h.weight"))
        case structs.Box():
            return problems.box(_bounds(term.lower, "h.lower"), _bounds(term.upper, "h.upper"))
        case structs.Ball():
            return problems.ball(real(term.radius, "h.radius"), _optional(term.center, "h.center"))
    return None


def _bounds(side: Real | list[Real | None] | None, what: str) -> list[Real | Fraction | None]:
    """`box` reads the infinities itself, and only a decimal comma needs reading here."""
    return [
        real(bound, what) if isinstance(bound, str) and "," in bound else bound
        for bound in (side if isinstance(side, list) else [side])
    ]
