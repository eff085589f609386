"""Solving (H + shift I) h = -g for the shift at which h has a prescribed length.

The length is scale * shift^exponent. That covers the regularised Newton step of any power above 2, and with
the exponent 0, a trust region. The search runs on logarithms, so no scale is special.
"""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from itertools import takewhile

from accreg.arithmetic.base import Arithmetic, Matrix, Point
from accreg.arithmetic.real import mpf

_MAX_ROUNDS = 400


@dataclass(frozen=True)
class Length:
    """The length that a shift asks for."""

    arithmetic: Arithmetic[mpf]
    scale: mpf
    exponent: Fraction

    @staticmethod
    def of_power(arithmetic: Arithmetic[mpf], weight: mpf, power: Fraction) -> "Length":
        """For the term weight |h|^power / power, whose shift is weight |h|^(power - 2)."""
        return Length(arithmetic, arithmetic.power(weight, 1 / (2 - power)), 1 / (power - 2))

    def at(self, shift: mpf) -> mpf:
        return self.scale * self.arithmetic.power(shift, self.exponent)

    def flat_shift(self, slope: mpf) -> mpf:
        """The answer for H = 0, which bounds the answer's excess over any shift that makes H semidefinite."""
        return self.arithmetic.power(slope / self.scale, 1 / (1 + self.exponent))


@dataclass(frozen=True)
class Shifted:
    h: Point
    shift: mpf


def jitter(matrix: Matrix[mpf]) -> mpf:
    """A shift that is no more than the matrix's rounding error."""
    return 4 * matrix.arithmetic.roundoff * matrix.norm()


def convex_solve(g: Point, H: Matrix[mpf], length: Length) -> Shifted:
    """For an H that is semidefinite up to rounding. A step inside a trust region has the shift 0."""
    arithmetic, slope = g.arithmetic, g.norm()
    if not slope:
        return Shifted(g, slope)
    start = length.flat_shift(slope)
    unit = g * (1 / slope)
    if length.exponent and (curvature := unit.dot(H @ unit)) > 0:
        start = min(start, arithmetic.power(slope / curvature / length.scale, 1 / length.exponent))
    zero, padding, blur = slope * 0, slope * 0, jitter(H)
    for _ in range(_MAX_ROUNDS):
        found = _search(g, _solver(H, padding), length, zero, start, blur)
        if found is not None:
            return found
        padding = 16 * padding or blur or start
    raise ArithmeticError("the regularised Newton system has no solution at this precision")


def _solver(H: Matrix[mpf], padding: mpf) -> Callable[[mpf], Callable[[Point], Point | None]]:
    return lambda excess: H.shifted(excess + padding).solve


def spectral_solve(g: Point, spectrum: tuple[Point, Matrix[mpf]], length: Length) -> Shifted:
    """For any symmetric H, given its eigenvalues and eigenvectors: the global minimiser."""
    arithmetic, (values, vectors) = g.arithmetic, spectrum
    floor = max(-values.entry(0), arithmetic.number(0))
    gaps, slopes = values.shifted(floor), vectors.transposed() @ g
    flat = takewhile(lambda index: not gaps.entry(index), range(len(g)))
    if (floor or not length.exponent or not g.norm()) and not any(map(slopes.entry, flat)):
        pairs = zip(gaps.entries(), slopes.entries(), strict=True)
        inner = arithmetic.vector(-slope / gap if gap else 0 for gap, slope in pairs)
        spare = length.at(floor) ** 2 - inner.dot(inner)
        if spare >= 0:  # the hard case: the lowest eigenvector makes up the length
            lowest = arithmetic.axis(0, len(g))
            return Shifted(vectors @ (inner + lowest * arithmetic.context.sqrt(spare)), floor)

    def solver(excess: mpf) -> Callable[[Point], Point | None]:
        return gaps.shifted(excess).powers(Fraction(-1)).times

    found = _search(slopes, solver, length, floor, length.flat_shift(g.norm()))
    if found is None:
        raise ArithmeticError("the regularised Newton system has no solution at this precision")
    return Shifted(vectors @ found.h, found.shift)


def _search(
    g: Point,
    solver: Callable[[mpf], Callable[[Point], Point | None]],
    length: Length,
    floor: mpf,
    start: mpf,
    blur: mpf | int = 0,
) -> Shifted | None:
    """Newton's method on log |h| - log length, as a function of log(shift - floor), inside a bracket.

    `blur` is a change of the shift that the matrix's own rounding error hides.
    """
    arithmetic = g.arithmetic
    context, exponent = arithmetic.context, arithmetic.number(length.exponent)
    close = context.sqrt(arithmetic.roundoff) / (4 + 4 * exponent)
    excess, low, high = start, start * 0, 2 * length.flat_shift(g.norm())
    downhill = -g
    for _ in range(_MAX_ROUNDS + arithmetic.bits):
        solve = solver(excess)
        h = solve(downhill)
        if h is None or not arithmetic.is_finite(size := h.norm()) or not size:
            return None
        unit = h * (1 / size)
        response = solve(unit)
        if response is None or not (softness := unit.dot(response)) > 0:
            return None
        miss = context.log(size / length.at(floor + excess))
        move = miss / (excess * softness + exponent * excess / (floor + excess))
        if abs(move) <= close:
            change = excess * move
            return Shifted(h - response * (size * change), floor + excess + change)
        if abs(miss) <= 2 * arithmetic.roundoff or high - low <= high * arithmetic.roundoff * 4:
            return Shifted(h, floor + excess)
        low, high = (excess, high) if miss > 0 else (low, excess)
        reach = 100 + 2 * abs(context.log(start / excess))
        factor = context.exp(max(-reach, min(reach, move)))
        if not exponent:
            slide = _slide(response, softness, miss)
            if slide is not None and abs(slide) * size <= blur * length.scale:  # the residual is rounding
                return Shifted(h - response * (size * slide), floor + excess)
            if miss < 0 and excess <= blur:  # no shift gives the length, so the minimiser lies inside
                return Shifted(h, floor)
            # Near the shift 0 |h| is nearly linear in the shift, and on logarithms the search would creep.
            linear = 1 + arithmetic.function("expm1", miss) / (excess * softness)
            factor = linear if linear > 0 else min(factor, excess / start)
        excess *= factor
        if not low < excess < high:
            excess = context.sqrt(low * high)
    return None


def _slide(response: Point, softness: mpf, miss: mpf) -> mpf | None:
    """The least t that gives unit - t response the length exp(-miss), where softness is unit.response."""
    context = response.arithmetic.context
    surplus = -response.arithmetic.function("expm1", -2 * miss)
    square = softness**2 - response.dot(response) * surplus
    return surplus / (softness + context.sqrt(square)) if square >= 0 else None
