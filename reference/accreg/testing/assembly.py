"""From a sketch to a problem with valid constants.

The constants are found at size 1 and then scaled exactly, so two scales of one sketch are the same problem.
"""

from dataclasses import replace
from fractions import Fraction

from accreg.arithmetic.scalars import rounded
from accreg.testing.case import ConvexProblem
from accreg.testing.losses import Scale, formula_smoothness, loss, scale_of, start_of
from accreg.testing.sketch import Sketch, dot, minus, norm_above, plus, power_above, short, times

_LOG_2 = Fraction(7, 10)  # from above; it is the logistic loss at 0
_ROOM = Fraction(1001, 1000)  # keeps D valid for a solver that first rounds the data and the start


def assemble(sketch: Sketch) -> ConvexProblem:
    unit, scale = _unbounded(sketch, Scale()), scale_of(sketch)
    case, D = _unbounded(sketch, scale), short(_ROOM * _distance(unit)) or Fraction(1)
    L = short(_smoothness(unit, sketch, D))
    case = replace(case, L=L * _unit_of(sketch, scale, sketch.power), D=D * scale.length)
    if case.l2:
        case = replace(case, modulus=case.l2, convexity_degree=Fraction(2))
    elif known := unit.problem.objective.convexity():
        modulus = known.modulus * _unit_of(sketch, scale, known.degree)
        case = replace(case, modulus=modulus, convexity_degree=known.degree)
    return case if _is_minimizer_kept(case) else replace(case, minimizer=None)


def _unit_of(sketch: Sketch, scale: Scale, degree: Fraction) -> Fraction:
    """height / length^degree."""
    exponent = int(sketch.length / sketch.power.denominator) * sketch.power.denominator
    return scale.height / Fraction(sketch.base) ** int(exponent * degree if scale.length != 1 else 0)


def _unbounded(sketch: Sketch, scale: Scale) -> ConvexProblem:
    """All but the constants. `minimizer` is still that of the bare loss."""
    case = loss(sketch, scale)
    x0 = start_of(case, sketch, scale)
    case = replace(case, x0=x0, l2=sketch.l2 * scale.height / scale.length**2)
    below, above = (times(scale.length, side) for side in sketch.margins)
    match sketch.term:
        case "l1":
            return replace(case, l1=sketch.size * scale.height / scale.length)
        case "box":
            return replace(case, box=(minus(x0, map(abs, below)), plus(x0, map(abs, above))))
        case "ball":
            radius = max(short(norm_above(sketch.margins[0])), sketch.size)
            return replace(case, ball=(radius * scale.length, plus(x0, below)))
    return case


def _is_minimizer_kept(case: ConvexProblem) -> bool:
    """Whether the minimiser of the loss also minimises the penalties and meets the constraint."""
    best = case.minimizer
    if best is None or ((case.l1 or case.l2) and any(best)):
        return False
    if case.box:
        return all(low <= at <= high for at, low, high in zip(best, *case.box, strict=True))
    if case.ball:
        gap = minus(best, case.ball[1])
        return dot(gap, gap) <= case.ball[0] ** 2
    return True


def _distance(case: ConvexProblem) -> Fraction:
    best, x0 = case.minimizer, case.x0
    if best is not None and _is_minimizer_kept(case):
        return norm_above(minus(best, x0))
    if case.box:
        return norm_above(
            tuple(max(at - low, high - at) for at, low, high in zip(x0, *case.box, strict=True))
        )
    if case.ball:
        return norm_above(minus(case.ball[1], x0)) + case.ball[0]
    if best is None:  # logistic: at the minimiser, neither penalty exceeds the value at 0
        radii = [_LOG_2 / case.l1] if case.l1 else []
        radii += [power_above(2 * _LOG_2 / case.l2, Fraction(1, 2))] if case.l2 else []
        return norm_above(x0) + min(radii)
    if case.l1:  # the penalties are no larger at the minimiser than where the loss is least
        return norm_above(x0) + sum(map(abs, best))
    half = times(Fraction(1, 2), best)  # a ridge keeps it in the ball with the diameter from 0 to there
    return norm_above(minus(x0, half)) + norm_above(half)


def _smoothness(case: ConvexProblem, sketch: Sketch, D: Fraction) -> Fraction:
    if case.kind == "expression":
        return formula_smoothness(sketch) + case.l2 * (sketch.order == 1)
    if L := case.problem.objective.smoothness(sketch.order, sketch.power):
        return L
    # The derivative is constant, so any L is valid. At flatness 1, a step of length D feels both terms.
    curvature = sketch.flatness * sum(dot(row, row) for row in sketch.rows)
    return Fraction(rounded(curvature * power_above(1 / D, sketch.power - 2), 1, "up"))
