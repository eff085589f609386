"""Where an algorithm's editions differ in what it does, and not only in a number."""

from dataclasses import dataclass

from sympy import Expr, ceiling

from accreg_spec.constants import Edition
from accreg_spec.formulas.uniformly_convex import restart_budget


@dataclass(frozen=True)
class Reading:
    hands_on_estimate: bool  # Algorithm 4.1 starts an epoch's line search at L_{s,N}, not at the raw value
    restart_cut: Expr | None  # Algorithm 5.1 cuts each run of Algorithm 3.1 after this many iterations
    keeps_better_point: bool  # Algorithm 5.2 discards a call that raised the gradient


READING: dict[Edition, Reading] = {
    "printed": Reading(hands_on_estimate=True, restart_cut=ceiling(restart_budget), keeps_better_point=False),
    "repaired": Reading(hands_on_estimate=False, restart_cut=None, keeps_better_point=True),
}
