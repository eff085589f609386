"""High-precision steps from a float64 Hessian, where its error is too small to matter.

Gradients and values keep their full precision, and each step still has to pass its acceptance test.
"""

from dataclasses import dataclass, field

from accreg.arithmetic.base import Matrix
from accreg.arithmetic.real import mpf
from accreg.steps.oracle import Local
from accreg.steps.subproblem import Step, Subproblem

_ROUGH_ERROR = 2.0**-47  # of a float64 Hessian, relative to its diagonal
_NEGLIGIBLE = 2.0**-10
_VARIABLES_PER_STEP = 8  # an exact Hessian costs about one more gradient for so many variables


@dataclass(frozen=True)
class Mixed(Subproblem):
    """A subproblem whose second-order steps take the cheaper Hessian when they can."""

    eps: mpf = field(kw_only=True)  # the subgradient's norm at which its user will stop

    @staticmethod
    def of(subproblem: Subproblem, eps: mpf) -> "Mixed":
        return Mixed(**vars(subproblem), eps=eps)

    def step(self, at: Local[mpf], M: mpf, theta: mpf) -> Step:
        rough = at.rough_hessian if self.order == 2 else None
        if rough is not None and self._suffices(at, rough, M, theta):
            at = at.with_hessian(rough)
        return Subproblem.step(self, at, M, theta)

    def _suffices(self, at: Local[mpf], rough: Matrix[mpf], M: mpf, theta: mpf) -> bool:
        """An error well below the regularisation is an inexact step's, which the worst-case bounds allow.

        Past that point Newton's steps (theta = 0) converge linearly. That will do if they reach eps sooner
        than one exact Hessian could be formed.
        """
        from accreg.arithmetic.float64 import Float64  # it imports NumPy

        floats, arithmetic, slope = Float64(), self.arithmetic, self.visit(at.x).subgradient.norm()
        low, size = floats.scaled_matrix(rough)
        # Either the step is this long at least, or its shift is larger than the Hessian.
        shift = M * arithmetic.power(slope / (2 * size), self.power - 2)
        if _ROUGH_ERROR * size <= _NEGLIGIBLE * shift:
            return True
        if theta:
            return False
        rate = _ROUGH_ERROR * floats.softness(low.shifted(shift / size))
        steps = 3 + len(at.x) // _VARIABLES_PER_STEP
        return rate <= _NEGLIGIBLE and slope * rate**steps <= self.eps
