"""Convex problems: smooth objectives with exact derivatives and valid bounds, and simple terms h."""

from accreg.problems.custom_term import SimpleTerm
from accreg.problems.euclidean_ball import ball
from accreg.problems.families import (
    expression,
    from_callables,
    log_sum_exp,
    logistic,
    power_chain,
    power_sum,
    quadratic,
    squares,
)
from accreg.problems.problem import Problem
from accreg.problems.separable import box, l1

__all__ = [
    "Problem",
    "SimpleTerm",
    "ball",
    "box",
    "expression",
    "from_callables",
    "l1",
    "log_sum_exp",
    "logistic",
    "power_chain",
    "power_sum",
    "quadratic",
    "squares",
]
