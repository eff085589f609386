"""From a problem to a problem file that holds all of it, exactly."""

from collections.abc import Iterable
from fractions import Fraction

from accreg.arithmetic.data import Data
from accreg.errors import InputError
from accreg.formats import problem_structs as structs
from accreg.formats.documents import Real, to_json
from accreg.formats.output import write_whole
from accreg.formats.printing import exact_text
from accreg.formats.problem_reading import problem_file
from accreg.formats.problem_structs import ProblemFile
from accreg.formats.text import FilePath
from accreg.problems import Problem
from accreg.problems.euclidean_ball import EuclideanBall
from accreg.problems.problem import Ingredient
from accreg.problems.separable import L1, Box
from accreg.problems.term import Term

_SMALL = 10_000  # a matrix with no more entries than this is written in full, which any reader can take


def describe_problem(problem: Problem) -> ProblemFile:
    """The struct that `build_problem` turns back into this problem. It refers to no other file."""
    if problem.recipe is None:
        raise InputError("a problem made of Python functions cannot be written to a file")
    document: dict[str, object] = {"kind": problem.recipe.kind}
    for name, value in problem.recipe.arguments.items():
        document[name] = _plain(value)
        if isinstance(value, Data):
            document.update({flag: True for flag in ("intercept", "normalize") if getattr(value, flag)})
    file = problem_file(document)
    file.h = None if problem.h is None else _term(problem.h)
    file.x0 = _texts(problem.x0) if any(problem.x0) else None
    return file


def save_problem(problem: Problem, path: FilePath) -> None:
    """Write a JSON problem file that `load` reads back as the same problem."""
    file = describe_problem(problem)
    file.format = "accreg-problem/1"
    write_whole(path, to_json(file) + "\n")


def _plain(value: Ingredient) -> object:
    if isinstance(value, Data):
        return _matrix(value)
    if isinstance(value, tuple):
        return [_plain(entry) for entry in value]
    return exact_text(value) if isinstance(value, Fraction) else value


def _matrix(data: Data) -> object:
    rows = list(data.features())
    size = data.rows * data.source.columns
    if size <= max(_SMALL, 3 * sum(len(indices) for indices, _ in rows)):
        return [_texts(row) for row in data.exact_rows()]
    return {
        "columns": data.source.columns,
        "indices": [[int(index) for index in indices] for indices, _ in rows],
        "values": [_texts(Fraction(value) for value in values) for _, values in rows],
    }


def _term(term: Term) -> structs.TermFile:
    match term:
        case L1():
            return structs.L1(exact_text(term.weight))
        case EuclideanBall():
            return structs.Ball(exact_text(term.radius), _texts(term.center))
        case Box():
            return structs.Box(_bounds(term.lower), _bounds(term.upper))
    raise InputError("a term h that is written in Python cannot be written to a file")


def _bounds(side: Iterable[Fraction | None]) -> list[Real | None]:
    return [None if bound is None else exact_text(bound) for bound in side]


def _texts(values: Iterable[Fraction]) -> list[Real]:
    return [exact_text(value) for value in values]
