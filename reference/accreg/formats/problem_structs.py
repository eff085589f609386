"""The shape of a problem file. Each struct gives the parser, its errors and the JSON Schema."""

from typing import Literal, TypeAlias

from msgspec import Struct

from accreg.formats.documents import Real
from accreg.formats.numerals import DecimalMark


class Closed(Struct, forbid_unknown_fields=True, omit_defaults=True, kw_only=True):
    """A struct that admits no key but its own."""


class L1(Closed, tag_field="kind", tag="l1"):
    """weight |x|_1."""

    weight: Real


class Box(Closed, tag_field="kind", tag="box"):
    """lower <= x <= upper. One number bounds every component; null, "inf" or "-inf" leaves a side open."""

    lower: Real | list[Real | None] | None = None
    upper: Real | list[Real | None] | None = None


class Ball(Closed, tag_field="kind", tag="ball"):
    """|x - center| <= radius. The center defaults to the origin."""

    radius: Real
    center: list[Real] | None = None


class Sparse(Closed):
    """A matrix by its nonzero entries: for each row, their columns, counted from 0, and their values."""

    columns: int
    indices: list[list[int]]
    values: list[list[Real]]


TermFile: TypeAlias = L1 | Box | Ball
Matrix: TypeAlias = list[list[Real]] | Sparse


class _Problem(Closed, tag_field="kind", kw_only=True):
    format: Literal["accreg-problem/1"] | None = None
    l2: Real | None = None
    l1: Real | None = None
    h: TermFile | None = None
    x0: list[Real] | None = None


class OnData(_Problem, kw_only=True):
    """A problem on the rows A and the targets b, which are written out or come from the file `data`."""

    A: Matrix | None = None
    b: list[Real] | None = None
    data: str | None = None
    target: str | int | None = None
    features: list[str | int] | None = None
    degree: int | None = None
    decimal: DecimalMark | None = None
    header_line: int | None = None
    encoding: str | None = None


class Logistic(OnData, tag="logistic", kw_only=True):
    """The mean of log(1 + exp(-b a.x)) over the rows a of A."""

    intercept: bool = False
    normalize: bool = False


class Squares(OnData, tag="squares", kw_only=True):
    """|Ax - b|^2 / 2."""

    intercept: bool = False
    normalize: bool = False


class LogSumExp(OnData, tag="log-sum-exp", kw_only=True):
    """The logarithm of the sum of exp(a.x - b) over the rows a of A. b defaults to 0."""


class PowerSum(OnData, tag="power-sum", kw_only=True):
    """The sum of |a.x - b|^power / power over the rows a of A."""

    power: Real


class PowerChain(_Problem, tag="power-chain"):
    """Nesterov's worst case: (sum of |x_i - x_{i+1}|^power + |x_n|^power) / power - x_1."""

    dimension: int
    power: Real = 3


class Quadratic(_Problem, tag="quadratic"):
    """x.Qx / 2 + c.x."""

    Q: Matrix
    c: list[Real] | None = None


class Expression(_Problem, tag="expression"):
    """A typed formula. `variables` defaults to its names, sorted."""

    f: str
    variables: list[str] | None = None


ProblemFile: TypeAlias = Logistic | Squares | LogSumExp | PowerSum | PowerChain | Quadratic | Expression
