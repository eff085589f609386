"""Finding a regularisation M at which a step passes its test, with no knowledge of L."""

from collections.abc import Callable
from fractions import Fraction
from itertools import count

from accreg.arithmetic.base import Point
from accreg.arithmetic.real import mpf
from accreg.errors import DomainError
from accreg.steps.subproblem import Step, Subproblem

RELATIVE_INEXACTNESS = Fraction(1, 1000)  # theta / M, where the line search chooses M

_FIRST_VALUE_SHARE = Fraction(1, 16)
_LONGEST_FIRST_STEP = 1024
_MOST_REFUSALS = 100_000
_DOMAIN_REFUSALS = 3_000
_KINK_REFUSALS = 64
_SLACK_MARGIN = 1024
_SWING_MARGIN = 4


def search(
    subproblem: Subproblem, M: mpf, trial: Callable[[mpf], Step], passes: Callable[[Step], bool]
) -> tuple[Step, bool]:
    """Double M until a step passes. Returns the last step, and False if rounding stalled the search."""
    roundoff, doubled = subproblem.arithmetic.roundoff, False
    for refusals in count():
        try:
            step = trial(M)
            if step.length and passes(step) and not _swings(subproblem, step):
                return step, True
        except DomainError:  # too long a step
            if refusals >= _DOMAIN_REFUSALS:
                raise
            M, doubled = 2 * M, True
            continue
        resolution = roundoff * step.y.norm()
        too_short = step.length <= resolution
        if subproblem.is_noise(step) or (too_short and (doubled or _is_slack(subproblem, step, resolution))):
            break
        if refusals >= _MOST_REFUSALS or (refusals >= _KINK_REFUSALS and _starts_at_a_jump(subproblem, step)):
            return _standing(subproblem, step), False
        M, doubled = (M / 256, False) if too_short else (2 * M, True)
    return step, False


def _swings(subproblem: Subproblem, step: Step) -> bool:
    """Whether the step crosses the valley, and climbs almost as high on the other side.

    With M near 0 any fall in value passes a test of descent, and such steps then circle for ever, as
    Newton's do on |x|^1.5. A step that meets (A) ends downhill, so it is never refused here.
    """
    climb = step.subgradient.dot(step.x - step.y)
    if not climb > 0 or not climb > _SWING_MARGIN * (subproblem.value(step.y) - subproblem.value(step.x)):
        return False
    # The values may be lost in rounding. The slopes then tell a swing from a slight overshoot.
    fall = subproblem.visit(step.y).subgradient.dot(step.y - step.x)
    return 2 * climb > fall and not subproblem.is_noise(step)


def _standing(subproblem: Subproblem, failed: Step) -> Step:
    """No step at all, in place of one that may have raised f."""
    y, h = failed.y, subproblem.h
    x = h.prox(y, failed.M * 0) if h and h.enclosable else y
    return subproblem.arrive(subproblem.oracle.at(y), failed.M, x, None)


def _starts_at_a_jump(subproblem: Subproblem, step: Step) -> bool:
    """From a kink at 0 no step need pass, and none is so short that rounding loses it."""
    return step.subgradient.norm() <= 4 * subproblem.noise(step.y)


def _is_slack(subproblem: Subproblem, step: Step, length: mpf) -> bool:
    """Whether M pulls too weakly at `length` to hold the step back. A smaller M would then go no further."""
    pull = step.M * subproblem.arithmetic.power(length, subproblem.power - 1)
    return _SLACK_MARGIN * pull < step.subgradient.norm()


def natural_length(subproblem: Subproblem, x: Point) -> mpf:
    """How far the gradient at x would take a Newton step, within the sizes that x and f(x) suggest."""
    arithmetic, local = subproblem.arithmetic, subproblem.expand(x)
    slope = local.gradient.norm()
    if not slope:
        return x.norm() or arithmetic.number(1)
    unit = local.gradient * (1 / slope)
    size = max(x.norm(), abs(local.value) / slope)
    if subproblem.order > 1:
        curvature = unit.dot((local.rough_hessian or local.hessian) @ unit)
    else:
        width = (size or arithmetic.number(1)) / _LONGEST_FIRST_STEP**2
        curvature = (local.gradient - subproblem.oracle.at(x - unit * width).gradient).norm() / width
    if not curvature > 0:
        return size or arithmetic.number(1)
    return min(slope / curvature, _LONGEST_FIRST_STEP * size) if size else slope / curvature


def first_value(subproblem: Subproblem, x: Point) -> mpf:
    """A default for L_0 that scales with the problem: it lets the first step go a few natural lengths."""
    arithmetic = subproblem.arithmetic
    slope = subproblem.visit(x).subgradient.norm() or arithmetic.number(1)
    reach = arithmetic.power(natural_length(subproblem, x), subproblem.power - 1)
    return arithmetic.number(_FIRST_VALUE_SHARE) * slope / reach
