"""Everything that decides what a run does. The method follows it, and the monitor judges by it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction

from accreg.arithmetic.real import mpf
from accreg.steps.subproblem import Subproblem
from accreg.subroutines.catalog import Inner
from accreg_spec import symbols
from accreg_spec.constants import Edition
from accreg_spec.formulas.readings import READING, Reading


@dataclass(frozen=True)
class Settings:
    """`values` binds the spec's symbols by name: p, q, theta and eps, and as the method needs them

    - L, D and C_A for a schedule, and M for `cubic-newton`;
    - L_0 and sigma_1 for a line search;
    - degree and modulus where the problem is uniformly convex, and guess_0 for Algorithm 5.2.
    """

    method: str
    values: Mapping[str, Fraction] = field(default_factory=dict)
    edition: Edition = "repaired"
    inner: Inner | None = None
    early_exit: bool = False

    def enough(self, problem: Subproblem) -> mpf | None:
        """The gradient norm that ends a run early, if anything does."""
        return problem.spec(symbols.eps) if self.early_exit else None

    @property
    def order(self) -> int:
        return int(self.values["p"])

    @property
    def power(self) -> Fraction:
        return self.values["q"]

    @property
    def reading(self) -> Reading:
        return READING[self.edition]

    @property
    def subroutine(self) -> Inner:
        if self.inner is None:
            raise ValueError(f"{self.method} has no subroutine")
        return self.inner
