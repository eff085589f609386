"""The shape that the three fixed schedules share."""

from dataclasses import dataclass

from sympy import Expr


@dataclass(frozen=True)
class ScheduleFormulas:
    """One edition of Proposition 2.2, Theorem 3.4 or Theorem 3.7."""

    epochs: Expr  # S
    sigma: Expr  # sigma_s, in s
    length: Expr  # N_s, in sigma
    count: Expr  # bound on all iterations, in S
    term_one: Expr  # bound on the last subproblem's gradient
    term_two: Expr  # bound on sum_i (sigma_i - sigma_{i-1}) |x - x_{i-1}|^(q-1)
    counts_window: bool = True  # whether `count` includes the last epoch's second N_S iterations
