"""The regularised Newton step in float64, refined to high precision where its conditioning allows.

A pass costs one product with H, where a factorisation would cost n of them.
"""

from fractions import Fraction

from accreg.arithmetic.base import Matrix, Point
from accreg.arithmetic.float64 import Float64
from accreg.arithmetic.real import mpf
from accreg.steps.secular import Length, spectral_solve

LARGEST_CONDITION = 2**30

_FLOATS = Float64()


def refined_step(g: Point, H: Matrix[mpf], weight: mpf, power: Fraction) -> Point | None:
    """None if H plus the shift is too near to singular for float64."""
    arithmetic, slope = g.arithmetic, g.norm()
    scale = H.norm() + Length.of_power(arithmetic, weight, power).flat_shift(slope)
    reach = slope / scale  # in these units H, g and the step are of size 1 or near it
    low_weight = _FLOATS.number(weight * arithmetic.power(reach, power - 2) / scale)
    low_H = _FLOATS.convert_matrix(H * (1 / scale))
    with _FLOATS.working:
        values, vectors = low_H.spectrum()
        try:
            length = Length.of_power(_FLOATS, low_weight, power)
            rough = spectral_solve(_FLOATS.convert(g * (1 / slope)), (values, vectors), length)
        except ArithmeticError:
            return None
    if not (values.entry(0) + rough.shift) * LARGEST_CONDITION > 1:
        return None
    unit = rough.h * (1 / rough.h.norm())
    jacobian = low_H.shifted(rough.shift) + unit.outer(unit * (rough.shift * _FLOATS.number(power - 2)))

    h, last = arithmetic.convert(rough.h) * reach, arithmetic.context.inf
    while True:
        size = h.norm()
        residual = g + H @ h + h * (weight * arithmetic.power(size, power - 2))
        error = residual.norm()
        if error <= 2 * arithmetic.roundoff * (slope + scale * size):
            return h
        correction = jacobian.solve(_FLOATS.convert(residual * (1 / error)))
        if correction is None or not error < last / 16:
            return None
        h, last = h - arithmetic.convert(correction) * (error / scale), error
