"""The smooth part of each family, with its minimiser planted so that distances are known exactly."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from fractions import Fraction

from accreg.formats.printing import exact_text
from accreg.testing.case import ConvexProblem, Numbers
from accreg.testing.sketch import Sketch, dot, plus, power_above, times


@dataclass(frozen=True)
class Scale:
    """The problem height * f(x / length). `root` is the factor that it puts on a residual a.x - b."""

    length: Fraction = Fraction(1)
    height: Fraction = Fraction(1)
    root: Fraction = Fraction(1)


# Even convex functions of t, each with bounds on its first four derivatives.
_LINKS = (
    ("sqrt(1 + ({})^2)", (Fraction(1), Fraction(1), Fraction(86, 100), Fraction(3))),
    (
        "({0})*atan({0}) - log(1 + ({0})^2)/2",
        (Fraction(158, 100), Fraction(1), Fraction(65, 100), Fraction(2)),
    ),
)


def scale_of(sketch: Sketch) -> Scale:
    """The exponents move towards 0 until every scaled number is rational."""
    if sketch.kind == "power-chain":
        return Scale()
    base, step = Fraction(sketch.base), sketch.power.denominator
    length = base ** (int(sketch.length / step) * step)
    if sketch.kind in ("logistic", "log-sum-exp"):
        return Scale(length)
    degree = sketch.power if sketch.kind == "power-sum" else Fraction(2)
    count = int(sketch.height / degree.numerator)
    return Scale(length, base ** (count * degree.numerator), base ** (count * degree.denominator))


def loss(sketch: Sketch, scale: Scale) -> ConvexProblem:
    """The family's data and the minimiser of its loss, if known. L, D and x0 are still to be found."""
    center, one = times(scale.length, sketch.center), Fraction(1)
    blank = ConvexProblem(
        kind=sketch.kind, x0=center, order=sketch.order, holder=sketch.power - sketch.order, L=one, D=one
    )
    rows = tuple(times(1 / scale.length, row) for row in sketch.rows)
    return _FAMILIES[sketch.kind](replace(blank, A=rows, minimizer=center), sketch, scale)


def formula_smoothness(sketch: Sketch) -> Fraction:
    """A derivative within [-B, B] with slope at most C has the Hoelder constant (2 B)^(1 - nu) C^nu."""
    nu, total = sketch.power - sketch.order, Fraction(0)
    for index, (row, spread) in enumerate(zip(sketch.rows, sketch.spreads, strict=True)):
        bound, slope = _LINKS[index % 2][1][sketch.order - 1 : sketch.order + 1]
        link = power_above(2 * bound, 1 - nu) * power_above(slope, nu)
        total += (2 if spread else 1) * link * power_above(dot(row, row), sketch.power / 2)
    return total


def _residuals(blank: ConvexProblem, sketch: Sketch) -> list[tuple[int, Numbers, Fraction]]:
    """Each row with its index and offset. A row that misses the center has a twin, whose pull cancels."""
    return [
        (index, row, dot(row, blank.x0) + miss)
        for index, (row, spread) in enumerate(zip(blank.A, sketch.spreads, strict=True))
        for miss in sorted({spread, -spread})
    ]


def _balancing(rows: tuple[Numbers, ...]) -> Numbers:
    return tuple(-sum(column, Fraction(0)) for column in zip(*rows, strict=True))


def _logistic(blank: ConvexProblem, sketch: Sketch, scale: Scale) -> ConvexProblem:
    """With a penalty or a constraint any data will do. Otherwise a last row makes 0 a minimiser."""
    labels = tuple(Fraction(-1 if spread < 0 else 1) for spread in sketch.spreads)
    origin = times(0, blank.x0)
    if sketch.l2 or sketch.term:
        return replace(blank, b=labels, x0=origin, minimizer=None)
    last = times(-1, _balancing(tuple(map(times, labels, blank.A))))
    return replace(blank, A=(*blank.A, last), b=(*labels, Fraction(-1)), x0=origin, minimizer=origin)


def _powers(blank: ConvexProblem, sketch: Sketch, scale: Scale) -> ConvexProblem:
    residuals = _residuals(blank, sketch)
    return replace(
        blank,
        A=tuple(times(scale.root, row) for _, row, _ in residuals),
        b=tuple(scale.root * offset for _, _, offset in residuals),
        power=sketch.power if sketch.kind == "power-sum" else None,
    )


def _quadratic(blank: ConvexProblem, sketch: Sketch, scale: Scale) -> ConvexProblem:
    columns = list(zip(*blank.A, strict=True))
    Q = tuple(tuple(scale.height * dot(one, other) for other in columns) for one in columns)
    return replace(blank, A=(), Q=Q, c=tuple(-dot(row, blank.x0) for row in Q))


def _log_sum_exp(blank: ConvexProblem, sketch: Sketch, scale: Scale) -> ConvexProblem:
    """At the center, the rows that share a score add up to 0."""
    groups: dict[Fraction, tuple[Numbers, ...]] = {}
    for row, score in zip(blank.A, sketch.spreads, strict=True):
        groups[score] = (*groups.get(score, ()), row)
    scored = [(row, score) for score, rows in groups.items() for row in (*rows, _balancing(rows))]
    return replace(
        blank,
        A=tuple(row for row, _ in scored),
        b=tuple(dot(row, blank.x0) - score for row, score in scored),
    )


def _power_chain(blank: ConvexProblem, sketch: Sketch, scale: Scale) -> ConvexProblem:
    minimizer = tuple(map(Fraction, range(blank.dimension, 0, -1)))
    return replace(blank, A=(), power=sketch.power, x0=minimizer, minimizer=minimizer)


def _expression(blank: ConvexProblem, sketch: Sketch, scale: Scale) -> ConvexProblem:
    terms = " + ".join(
        _LINKS[index % 2][0].format(_affine(row, offset)) for index, row, offset in _residuals(blank, sketch)
    )
    return replace(blank, A=(), f=terms if scale.height == 1 else f"{exact_text(scale.height)}*({terms})")


def _affine(row: Numbers, offset: Fraction) -> str:
    parts = [f"{exact_text(entry)}*x{i + 1}" for i, entry in enumerate(row) if entry]
    parts += [exact_text(-offset)] if offset or not parts else []
    return " + ".join(part.removeprefix("1*") for part in parts).replace("+ -", "- ")


def start_of(case: ConvexProblem, sketch: Sketch, scale: Scale) -> Numbers:
    """`loss` leaves x0 at the point that the start is measured from."""
    return plus(case.x0, times(scale.length, sketch.offset))


_FAMILIES: dict[str, Callable[[ConvexProblem, Sketch, Scale], ConvexProblem]] = {
    "squares": _powers,
    "quadratic": _quadratic,
    "logistic": _logistic,
    "log-sum-exp": _log_sum_exp,
    "power-sum": _powers,
    "power-chain": _power_chain,
    "expression": _expression,
}
FAMILIES = tuple(_FAMILIES)
