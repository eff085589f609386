"""Steps and solves in float64, refined to high precision where the conditioning allows.

A pass costs one product with the matrix, where a factorisation would cost n of them.
"""

from collections.abc import Callable
from fractions import Fraction

from accreg.arithmetic.base import Matrix, Point
from accreg.arithmetic.float64 import Float64
from accreg.arithmetic.real import mpf
from accreg.steps.secular import Length, Shifted, spectral_solve

LARGEST_CONDITION = 2**30

_FLOATS = Float64()


def refined_step(g: Point, H: Matrix[mpf], weight: mpf, power: Fraction) -> Point | None:
    """None if H plus the shift is too near to singular for float64."""
    arithmetic, slope = g.arithmetic, g.norm()
    low_H, size = _FLOATS.scaled_matrix(H)
    scale = size + Length.of_power(arithmetic, weight, power).flat_shift(slope)
    reach = slope / scale  # in these units H, g and the step are of size 1 or near it
    low_H *= _FLOATS.number(size / scale)
    low_weight = _FLOATS.number(weight * arithmetic.power(reach, power - 2) / scale)
    rough = _rough_step(_FLOATS.convert(g * (1 / slope)), low_H, Length.of_power(_FLOATS, low_weight, power))
    if rough is None:
        return None
    unit = rough.h * (1 / rough.h.norm())
    jacobian = low_H.shifted(rough.shift) + unit.outer(unit * (rough.shift * _FLOATS.number(power - 2)))
    exponent = power - 2

    def residual(h: Point) -> Point:
        return g + H @ h + h * (weight * arithmetic.power(h.norm(), exponent))

    return _refined(arithmetic.convert(rough.h) * reach, residual, jacobian, scale, slope)


def refined_solve(matrix: Matrix[mpf], right: Point) -> Point | None:
    """None unless the matrix is positive definite, and well enough conditioned for float64."""
    (low, scale), slope = _FLOATS.scaled_matrix(matrix), right.norm()
    if not low.shifted(_FLOATS.number(-1) / LARGEST_CONDITION).is_positive_definite():
        return None
    rough = low.solve(_FLOATS.convert(right * (1 / slope)))
    if rough is None:
        return None
    return _refined(
        right.arithmetic.convert(rough) * (slope / scale), lambda h: matrix @ h - right, low, scale, slope
    )


def _rough_step(g: Point, H: Matrix[mpf], length: Length) -> Shifted | None:
    values, vectors = H.spectrum()
    try:
        rough = spectral_solve(g, (values, vectors), length)
    except ArithmeticError:
        return None
    return rough if (values.entry(0) + rough.shift) * LARGEST_CONDITION > 1 else None


def _refined(
    h: Point, residual_at: Callable[[Point], Point], jacobian: Matrix[mpf], scale: mpf, slope: mpf
) -> Point | None:
    """Newton's method with one Jacobian, given in float64 and divided by `scale`. None if it stalls."""
    arithmetic, inverse = h.arithmetic, _FLOATS.inverse(jacobian)
    last, enough = arithmetic.context.inf, 2 * arithmetic.roundoff * (slope + scale * h.norm())
    while True:
        residual = residual_at(h)
        error = residual.norm()
        if error <= enough:
            return h
        if not error < last / 16:
            return None
        correction = inverse @ _FLOATS.convert(residual * (1 / error))
        h, last = h - arithmetic.convert(correction) * (error / scale), error
