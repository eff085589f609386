"""Watching for negative curvature in an objective that is not convex by construction."""

from accreg.arithmetic.balls import Balls
from accreg.arithmetic.base import Point
from accreg.arithmetic.real import mpf
from accreg.arithmetic.scalars import listing, text
from accreg.errors import NotConvexError
from accreg.steps.oracle import Local, Oracle

_MARGIN = 1024  # times the rounding error, before curvature counts as negative


def require_convex_hessian(oracle: Oracle[mpf], local: Local[mpf]) -> None:
    if oracle.objective.convex:
        return
    arithmetic, hessian = oracle.arithmetic, local.hessian
    # A user's Hessian may be good to float64 only.
    error = arithmetic.roundoff if oracle.objective.enclosable else arithmetic.context.ldexp(1, -40)
    tolerance = _MARGIN * error * hessian.norm()
    if not tolerance or hessian.shifted(tolerance).is_positive_definite():
        return
    values, vectors = hessian.spectrum()
    direction = arithmetic.vector(row[0] for row in vectors.rows())
    if _is_beyond_rounding(oracle, local, direction, values.entry(0)):
        raise _not_convex(local.x, direction, values.entry(0))


def require_convex_secant(oracle: Oracle[mpf], first: Local[mpf], second: Local[mpf]) -> None:
    """The test that is left to a method which sees no Hessian."""
    if oracle.objective.convex:
        return
    move = second.x - first.x
    length, rise = move.norm(), (second.gradient - first.gradient).dot(move)
    if -rise > _MARGIN**2 * (first.noise + second.noise) * length:
        raise _not_convex(first.x, move * (1 / length), rise / length**2)


def _is_beyond_rounding(oracle: Oracle[mpf], local: Local[mpf], direction: Point, curvature: mpf) -> bool:
    """A Hessian that cancels to nothing is all rounding error, whatever its sign."""
    if not oracle.objective.enclosable:
        return -curvature * (local.x.norm() or 1) > _MARGIN * local.noise
    balls = Balls(oracle.arithmetic.bits - 10)
    with balls.working:
        along = balls.convert(direction)
        return oracle.objective.bind(balls)(balls.blurred(local.x)).directional(2, along).dot(along) < 0


def _not_convex(x: Point, direction: Point, curvature: mpf) -> NotConvexError:
    return NotConvexError(
        f"the objective is not convex: at x = {listing(x)} its curvature along {listing(direction)} "
        f"is {text(curvature, 6)}"
    )
