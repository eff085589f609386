"""The shape of a trace: a header, and then a row for each iterate."""

from collections.abc import Mapping, Sized
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Literal, TypeAlias

from accreg.errors import InputError
from accreg.formats.documents import Real
from accreg.formats.problem_structs import Closed, ProblemFile

Precision: TypeAlias = Literal["float32", "float64"] | int
Coordinates: TypeAlias = tuple[Fraction, ...]
# MATLAB writes a vector of length one as a number, and several languages write NaN as null.
Written: TypeAlias = Real | list[Real | None]

COUNTS = ("round", "epoch", "k")
SCALARS = ("sigma", "estimate", "D", "eps", "guess", "M", "weight", "damping")
VECTORS = ("x", "answer", "y", "T", "subgradient")


class Parameters(Closed, kw_only=True):
    """What the implementation was given. The names are those of `minimize`'s options."""

    L: Real | None = None
    D: Real | None = None
    eps: Real | None = None
    M: Real | None = None
    L_0: Real | None = None
    sigma: Real | None = None
    modulus: Real | None = None
    convexity_degree: Real | None = None
    order: int | None = None
    holder: Real | None = None
    subroutine: str | None = None
    assumption: int | None = None
    C_A: Real | None = None
    theta: Real | None = None
    step_tolerance: Real | None = None
    printed: bool = False
    early_exit: bool = False


class Header(Closed, kw_only=True):
    """The first line. `rows` says how many follow, and `finished` that the run came to its own end."""

    format: Literal["accreg-trace/1"]
    method: str | None = None
    precision: Precision | None = None
    problem: ProblemFile | None = None
    x0: Real | list[Real] | None = None
    parameters: Parameters | None = None
    rows: int | None = None
    finished: bool = False
    note: Any = None


class Row(Closed, kw_only=True):
    """An iterate. Only x is required. `note` is the writer's own, and is not read."""

    round: int | None = None
    epoch: int | None = None
    k: int | None = None
    x: Written
    sigma: Real | None = None
    estimate: Real | None = None
    D: Real | None = None
    eps: Real | None = None
    guess: Real | None = None
    y: Written | None = None
    M: Real | None = None
    T: Written | None = None
    subgradient: Written | None = None
    weight: Real | None = None
    damping: Real | None = None
    answer: Written | None = None
    note: Any = None


@dataclass(frozen=True)
class Record:
    """A row as it was read, with exact numbers under the row's keys. `blown` is set if one was not finite."""

    line: int
    round: int | None
    epoch: int | None
    k: int | None
    vectors: dict[str, Coordinates]
    scalars: dict[str, Fraction]
    blown: bool = False


def require_dimension(vectors: Mapping[str, Sized], dimension: int) -> None:
    for name, vector in vectors.items():
        if len(vector) != dimension:
            raise InputError(f"{name} has {len(vector)} entries, but the problem has {dimension}")
