"""From the state of a run to its result: the status, the certificate and the counts."""

from dataclasses import dataclass, replace
from fractions import Fraction

from accreg.arithmetic.base import Point
from accreg.arithmetic.scalars import fraction, is_huge, public
from accreg.contracts.ledger import ContractReport, Violation
from accreg.events import Event, Finished
from accreg.methods.settings import Settings
from accreg.problems.problem import Problem
from accreg.solving import messages
from accreg.solving.certificate import certify, decimals
from accreg.solving.plan import Opening, require_convex_at
from accreg.solving.progress import Progress
from accreg.solving.result import ContractViolation, Result, Status
from accreg.steps.meter import Meter

_NOISE_EXCESS = 16  # about how far the estimate of the rounding error is above the error itself


@dataclass(frozen=True, kw_only=True)
class Conclusion:
    problem: Problem
    settings: Settings
    opening: Opening
    progress: Progress
    meter: Meter
    check_meter: Meter
    reports: tuple[ContractReport, ...]
    certifies: bool  # whether the caller wants a certificate
    eps_given: bool

    @property
    def _eps(self) -> Fraction:
        return self.settings.values["eps"]

    def cut_short(self, message: str) -> Result:
        return self._result(self.progress.best, "budget-exhausted", message)

    def out_of_reach(self) -> Result:
        return self._result(self.progress.best, "precision-exhausted", self._needs_digits())

    def violated(self, violation: Violation, event: Event) -> ContractViolation:
        point = event if isinstance(event, Finished) else self.progress.best
        return ContractViolation(violation, self._result(point, "contract-violated", str(violation)))

    def judged(self, end: Finished) -> Result:
        """The result of an attempt that came to its own end."""
        point = self.progress.best if end.reason == "stalled" else end
        require_convex_at(self.problem, point.x)
        result = self._result(point, "budget-exhausted", messages.fell_short(self.settings))
        if result.status == "converged":
            return result
        if self.opening.is_kink(point.x):
            return replace(result, message=messages.STUCK)
        if end.reason in ("stalled", "reached") or self.opening.plain.is_noise(
            self.opening.plain.visit(point.x)
        ):
            return replace(result, status="precision-exhausted", message=self._needs_digits())
        return result

    def _needs_digits(self) -> str:
        digits = self.opening.digits
        needed = self.opening.digits_for(self._eps, self.progress.best.x)
        return messages.precision(digits, max(needed, (16 if digits == "float64" else digits) + 5), self._eps)

    def _resolves_eps(self, x: Point) -> bool:
        """Below the rounding error, a computed gradient of 0 shows nothing."""
        plain = self.opening.plain
        return plain.noise(x) <= _NOISE_EXCESS * plain.arithmetic.number(self._eps)

    def _result(self, point: Finished, status: Status, message: str) -> Result:
        """`status` stands unless the point is within eps and no contract was violated."""
        problem, plain, x = self.problem, self.opening.plain, point.x
        budget, self.meter.budget = self.meter.budget, None
        written = decimals(problem, x)
        tried = problem.enclosable and (self.certifies or not self._resolves_eps(x))
        proof = certify(problem, x, written) if tried else None
        norm = proof.gradient_norm if proof else point.gradient_norm
        value = proof.value if proof and plain.arithmetic.is_finite(proof.value) else plain.value(x)
        enclosed, certified = proof is not None, bool(proof and proof.exact)
        within = norm < 1 if is_huge(norm) else fraction(norm) <= self._eps
        if status != "contract-violated" and within and (enclosed or self._resolves_eps(x)):
            status = "converged"
            message = messages.converged(problem, certified=certified, tried=tried, enclosed=enclosed)
            message += messages.LARGE_DEFAULT_EPS * (not self.eps_given and norm > 1)
        self.meter.budget = budget
        return Result(
            status=status,
            message=message,
            x=tuple(x),
            decimals=written,
            value=public(value),
            gradient_norm=public(norm),
            certified=certified,
            distance=public(proof.distance) if proof and proof.distance is not None else None,
            method=self.settings.method,
            sequence=point.sequence,
            eps=self._eps,
            digits=self.opening.digits,
            iterations=self.progress.iterations,
            calls=self.meter.calls,
            check_calls=self.check_meter.calls,
            contracts=tuple(self.reports),
        )
