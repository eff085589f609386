"""The regularised Newton step: the minimiser of g.h + h.Hh / 2 + weight |h|^power / power."""

from fractions import Fraction

from accreg.arithmetic.base import Matrix, Point
from accreg.arithmetic.precision import FLOAT64_BITS
from accreg.arithmetic.real import mpf
from accreg.steps.secular import Length, convex_solve, jitter, spectral_solve

# Below this size a few factorisations at full precision are faster than refinement.
_REFINED_FROM = 16
_BITS_PER_VARIABLE = 64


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
    if not _is_worth_refining(g):
        return None
    from accreg.steps.refinement import refined_step  # it imports NumPy

    return refined_step(g, H, weight, power)


def _is_worth_refining(g: Point) -> bool:
    """A pass gains some 40 bits, so at a very high precision the passes cost more than a factorisation."""
    size, bits = len(g), g.arithmetic.bits
    return size >= _REFINED_FROM and FLOAT64_BITS < bits <= _BITS_PER_VARIABLE * size and bool(g.norm())


def definite_solve(matrix: Matrix[mpf], right: Point) -> Point:
    """Solve a system that is positive definite, unless rounding has made it a little less."""
    arithmetic = right.arithmetic
    if len(right) >= 2 * _REFINED_FROM and _is_worth_refining(right):  # there is one system only to save on
        from accreg.steps.refinement import refined_solve  # it imports NumPy

        if refined := refined_solve(matrix, right):
            return refined
    padding = arithmetic.number(0)
    for _ in range(arithmetic.bits):
        solution = matrix.shifted(padding).solve(right)
        if solution is not None and solution.dot(right) >= 0:
            return solution
        padding = 16 * padding or jitter(matrix)
    raise ArithmeticError("the Newton system has no solution at this precision")
