"""A step with a third-order guarantee from one Hessian, by Nesterov's Bregman gradient method.

For convex g, g + M |x - y|^4 / 4 is smooth and strongly convex relative to the same sum with g replaced by
its quadratic model. So gradient steps in that geometry converge linearly, with a fixed ratio.
"""

from accreg.arithmetic.real import mpf
from accreg.steps.model import Model
from accreg.steps.oracle import Local
from accreg.steps.subproblem import Step, Subproblem
from accreg_spec.formulas import subroutines


def bregman_step(subproblem: Subproblem, at: Local[mpf], M: mpf) -> Step:
    """Iterate until the inequality (S) holds. If it never does, L is too small, which the monitor reports."""
    spec, y = subproblem.spec, at.x
    scale, beta = spec(subroutines.bregman_smoothness), spec(subroutines.bregman_beta)
    slope, exactly = at.gradient, M * 0
    for _ in range(2 * subproblem.arithmetic.bits):
        model = Model(at, slope, 2, scale * M, subproblem.power, subproblem.regularizer, subproblem.h, scale)
        step = subproblem.arrive(at, M, *model.minimize(exactly))
        move, r = step.x - y, step.length
        pull = move * (M * r**2)
        if (step.subgradient + pull).norm() <= beta * M * r**3 or subproblem.has_stalled(step):
            break
        slope = subproblem.oracle.at(step.x).gradient + pull - (at.hessian @ move + pull) * scale
    return step
