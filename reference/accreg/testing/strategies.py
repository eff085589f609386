"""Hypothesis strategies for convex problems. Every choice shrinks towards f(x) = x^2 / 2 from x0 = 1."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import TypeVar

from hypothesis import strategies as st

from accreg.arithmetic.exact import Number, exact, require_whole
from accreg.errors import InputError
from accreg.spelling import choose
from accreg.testing import losses
from accreg.testing.assembly import assemble
from accreg.testing.case import ConvexProblem, Numbers
from accreg.testing.sketch import Sketch, plus, times

FAMILIES = losses.FAMILIES
TERMS = ("none", "l1", "box", "ball")

_Value = TypeVar("_Value")

_ZERO, _ONE = Fraction(0), Fraction(1)
_MOST_VARIABLES = 20
_MOST_FORMULA_ROWS, _MOST_FORMULA_VARIABLES = 2, 3  # sympy's time for third derivatives grows quickly


@dataclass(frozen=True)
class _Ranges:
    """In powers of ten."""

    scale: int
    shift: int
    skew: int  # of one variable against the others


_WIDE, _NARROW, _PLAIN = _Ranges(200, 9, 6), _Ranges(20, 3, 3), _Ranges(0, 0, 0)


def convex_problems(
    *,
    families: Iterable[str] = FAMILIES,
    terms: Iterable[str] = ("none",),
    order: int = 2,
    holder: Number = 1,
    max_dimension: int = 6,
    uniformly_convex: bool = False,
    float64: bool = False,
    scaled: bool = True,
) -> st.SearchStrategy[ConvexProblem]:
    """Problems that have a minimiser, with a valid L for `order` and `holder`, and a valid D.

    `terms` are the choices for h, out of `TERMS`. With `uniformly_convex`, each problem has a `modulus`.
    Scales run from 1e-200 to 1e200, or with `float64` from 1e-20 to 1e20. Without `scaled`, nothing is
    scaled, skewed or shifted far from the origin.
    """
    kinds, kinds_of_term = _names(families, FAMILIES, "family"), _names(terms, TERMS, "term")
    power = require_whole(order, "order", 1, 3) + exact(holder, "holder")
    if not max(2, order) <= power <= order + 1:
        raise InputError("holder must be from 0 to 1, and order + holder at least 2")
    most = require_whole(max_dimension, "max_dimension", 1, _MOST_VARIABLES)
    ranges = _PLAIN if not scaled else _NARROW if float64 else _WIDE
    return sketches(kinds, kinds_of_term, order, power, most, uniformly_convex, ranges).map(assemble)


@st.composite
def sketches(
    draw: st.DrawFn,
    kinds: Sequence[str],
    terms: Sequence[str],
    order: int,
    power: Fraction,
    max_dimension: int,
    uniformly_convex: bool,
    ranges: _Ranges = _PLAIN,
) -> Sketch:
    drawn = draw(
        _losses(draw(st.sampled_from(kinds)), draw(st.integers(1, max_dimension)), order, power, ranges)
    )
    drawn = draw(_penalised(drawn, draw(st.sampled_from(terms)), uniformly_convex))
    exponents = _usually(0, st.integers(-50, 50).map(lambda n: n * ranges.scale // 50))
    return replace(drawn, length=draw(exponents), height=draw(exponents))


def _names(given: Iterable[str], known: tuple[str, ...], what: str) -> list[str]:
    names = [choose(str(name), known, what) for name in ([given] if isinstance(given, str) else given)]
    if not names:
        raise InputError(f"at least one {what} is needed, out of {', '.join(known)}")
    return names


def _usually(plain: _Value, others: st.SearchStrategy[_Value]) -> st.SearchStrategy[_Value]:
    return st.one_of(st.just(plain), others)


def _decades(least: int, most: int) -> st.SearchStrategy[Fraction]:
    return st.integers(least, most).map(lambda exponent: Fraction(10) ** exponent)


# Whole numbers give exact ties and singular matrices, and finer ones give a search room to climb.
# Every integer drawn here is below 100 in size. Into a wider range Hypothesis mixes the constants of the
# modules that are imported, and then a seed would not give the same problems in every process.
_NUMBERS = st.one_of(st.integers(-3, 3).map(Fraction), st.integers(-99, 99).map(lambda n: Fraction(n, 25)))
_SIZES = st.builds(lambda number, decade: (abs(number) or _ONE) * decade, _NUMBERS, _decades(-2, 1))


def _vectors(size: int) -> st.SearchStrategy[Numbers]:
    return st.tuples(*[_NUMBERS] * size)


def _nonzero(vector: Numbers) -> Numbers:
    return vector if any(vector) else (_ONE, *vector[1:])


@st.composite
def _losses(draw: st.DrawFn, kind: str, n: int, order: int, power: Fraction, ranges: _Ranges) -> Sketch:
    most, n = (_MOST_FORMULA_ROWS, min(n, _MOST_FORMULA_VARIABLES)) if kind == "expression" else (n + 2, n)
    drawn = draw(
        st.lists(st.tuples(_vectors(n).map(_nonzero), _usually(_ZERO, _NUMBERS)), min_size=1, max_size=most)
    )
    skew = draw(_usually(_ONE, _decades(-ranges.skew, 0))) if n > 1 else _ONE
    shift = draw(_usually(_ZERO, _decades(0, ranges.shift)))
    return Sketch(
        kind=kind,
        order=order,
        power=power,
        rows=tuple((*row[:-1], row[-1] * skew) for row, _ in drawn),
        spreads=tuple(spread for _, spread in drawn),
        center=plus(draw(_vectors(n)), [shift] * n),
        flatness=draw(_decades(-ranges.skew, 0)) if kind in ("squares", "quadratic") else _ONE,
        offset=times(draw(_usually(_ONE, _decades(-2, 1))), _nonzero(draw(_vectors(n)))),
    )


@st.composite
def _penalised(draw: st.DrawFn, sketch: Sketch, term: str, uniformly_convex: bool) -> Sketch:
    n = len(sketch.center)
    sketch = replace(sketch, l2=draw(_usually(_ZERO, _usually(_ZERO, _SIZES))))
    if uniformly_convex and not sketch.l2 and sketch.kind != "power-chain":
        if sketch.kind in ("squares", "quadratic", "power-sum"):
            units = tuple(tuple(Fraction(i == j) for j in range(n)) for i in range(n))
            sketch = replace(sketch, rows=sketch.rows + units, spreads=sketch.spreads + (_ZERO,) * n)
        else:
            sketch = replace(sketch, l2=draw(_SIZES))
    if term == "none":
        return sketch
    margins = ((), ()) if term == "l1" else (draw(_vectors(n)), draw(_vectors(n)))
    return replace(sketch, term=term, size=draw(_SIZES), margins=margins)
