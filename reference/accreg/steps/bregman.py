"""A step with a third-order guarantee from one Hessian, by Nesterov's Bregman gradient method.

For convex g, g + M |x - y|^4 / 4 is smooth and strongly convex relative to the same sum with g replaced by
its quadratic model. So gradient steps in that geometry converge linearly, with a fixed ratio.
"""

from accreg.arithmetic.real import mpf
from accreg.steps.model import Model
from accreg.steps.oracle import Local
from accreg.steps.subproblem import Step, Subproblem
from accreg_spec.formulas import subroutines

_PATIENCE = 40  # passes that do not halve the error; each shrinks the Bregman distance by a third


def bregman_step(subproblem: Subproblem, at: Local[mpf], M: mpf) -> Step:
    """Iterate until the inequality (S) holds. If it never does, L is too small, which the monitor reports."""
    spec, y = subproblem.spec, at.x
    scale, beta = spec(subroutines.bregman_smoothness), spec(subroutines.bregman_beta)
    slope, exactly = at.gradient, M * 0
    least, idle = subproblem.arithmetic.context.inf, 0
    while True:
        model = Model(at, slope, 2, scale * M, subproblem.power, subproblem.regularizer, subproblem.h, scale)
        step = subproblem.arrive(at, M, *model.minimize(exactly))
        move, r = step.x - y, step.length
        pull = move * (M * r**2)
        error = (step.subgradient + pull).norm()
        least, idle = (error, 0) if 2 * error < least else (least, idle + 1)
        if error <= beta * M * r**3 or subproblem.has_stalled(step) or idle > _PATIENCE:
            return step
        slope = subproblem.oracle.at(step.x).gradient + pull - (at.hessian @ move + pull) * scale
