"""The regularised Newton step: the minimiser of g.h + h.Hh / 2 + weight |h|^power / power."""

from fractions import Fraction

from accreg.arithmetic.base import Matrix, Point
from accreg.arithmetic.precision import FLOAT64_BITS
from accreg.arithmetic.real import mpf
from accreg.steps.secular import Length, convex_solve, jitter, spectral_solve

# Below this size a few factorisations at full precision are faster than refinement.
_REFINED_FROM = 16


def convex_step(g: Point, H: Matrix[mpf], weight: mpf, power: Fraction) -> Point:
    """For an H that is semidefinite up to rounding."""
    if power == 2:
        return definite_solve(H.shifted(weight), -g)
    return (
        quick_step(g, H, weight, power) or convex_solve(g, H, Length.of_power(g.arithmetic, weight, power)).h
    )


def global_step(g: Point, H: Matrix[mpf], weight: mpf, power: Fraction) -> Point:
    """For any symmetric H, and a power above 2."""
    length = Length.of_power(g.arithmetic, weight, power)
    if H.is_positive_definite():
        return convex_solve(g, H, length).h
    return spectral_solve(g, H.spectrum(), length).h


def quick_step(g: Point, H: Matrix[mpf], weight: mpf, power: Fraction) -> Point | None:
    """The global minimiser, when the problem is large and well conditioned."""
    if len(g) < _REFINED_FROM or g.arithmetic.bits <= FLOAT64_BITS or not g.norm():
        return None
    from accreg.steps.refinement import refined_step  # it imports NumPy

    return refined_step(g, H, weight, power)


def definite_solve(matrix: Matrix[mpf], right: Point) -> Point:
    """Solve a system that is positive definite, unless rounding has made it a little less."""
    arithmetic = right.arithmetic
    padding = arithmetic.number(0)
    for _ in range(arithmetic.bits):
        solution = matrix.shifted(padding).solve(right)
        if solution is not None and solution.dot(right) >= 0:
            return solution
        padding = 16 * padding or jitter(matrix)
    raise ArithmeticError("the Newton system has no solution at this precision")
