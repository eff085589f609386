"""What a run returns, and the exceptions that carry it."""

from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Literal, TypeAlias

from accreg.arithmetic.choice import Digits
from accreg.arithmetic.real import mpf
from accreg.contracts.ledger import ContractReport, Violation
from accreg.errors import AccregError
from accreg.events import SequenceName
from accreg.steps.meter import Calls

Status: TypeAlias = Literal["converged", "budget-exhausted", "precision-exhausted", "contract-violated"]


@dataclass(frozen=True, kw_only=True)
class Result:
    """If `certified`, then `gradient_norm` rigorously bounds the least subgradient's norm at `decimals`.

    It does so at `x` too, except that `x` can only approach a bound such as 0.1 that is no binary number.
    """

    status: Status
    message: str  # why the run ended, and what to do if it did not converge
    x: tuple[mpf, ...]
    decimals: tuple[Decimal, ...]  # x as it is printed
    value: mpf
    gradient_norm: mpf
    certified: bool
    distance: mpf | None  # a rigorous bound on |x - x*|, where the problem is known to be uniformly convex
    method: str
    sequence: SequenceName  # the sequence that produced x
    eps: Fraction
    digits: Digits  # the precision that the run ended with
    iterations: int
    calls: Calls  # by the method
    check_calls: Calls  # by the monitor
    contracts: tuple[ContractReport, ...]


class ContractViolation(AccregError):
    """`left` should have been at most `right`. `result` is the run so far, with its best point."""

    def __init__(self, violation: Violation, result: Result) -> None:
        super().__init__(violation, result)
        self.contract, self.left, self.right = violation.contract, violation.left, violation.right
        self.epoch, self.k = violation.place.epoch, violation.place.k
        self.result = result

    def __str__(self) -> str:
        return str(self.args[0])


class Interrupted(KeyboardInterrupt):
    """Ctrl-C during `minimize`. `result` has the best point so far."""

    def __init__(self, result: Result) -> None:
        super().__init__(result)
        self.result = result

    def __str__(self) -> str:
        return "interrupted"
