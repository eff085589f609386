"""The JSON that `solve` prints. Real numbers are decimal strings, and bounds round up."""

from collections.abc import Iterable
from typing import Literal

from msgspec import Struct

from accreg.arithmetic.scalars import fraction, is_huge, rounded, text
from accreg.contracts.ledger import ContractReport
from accreg.formats.printing import parameter_text
from accreg.solving.result import Result, Status
from accreg.steps.meter import Calls

BOUND_DIGITS = 4
_FLOAT64_DIGITS = 17


class ContractRow(Struct, forbid_unknown_fields=True):
    """`worst_ratio` is the largest left side over right side among the decided checks."""

    id: str
    held: int
    violated: int
    undecided: int
    worst_ratio: str | None


class ResultFile(Struct, forbid_unknown_fields=True, kw_only=True):
    """If `certified`, then `gradient_norm` rigorously bounds the least subgradient's norm at exactly `x`."""

    format: Literal["accreg-result/1"]
    status: Status
    message: str
    method: str
    sequence: Literal["accelerated", "newton"]
    x: list[str]
    value: str
    gradient_norm: str
    certified: bool
    distance: str | None
    eps: str
    digits: int | Literal["float64"]
    iterations: int
    calls: Calls
    contracts: list[ContractRow]


def result_file(result: Result) -> ResultFile:
    x = [text(entry) for entry in result.decimals]
    return ResultFile(
        format="accreg-result/1",
        status=result.status,
        message=result.message,
        method=result.method,
        sequence=result.sequence,
        x=x,
        value=text(result.value, _FLOAT64_DIGITS if result.digits == "float64" else result.digits),
        gradient_norm=_norm_text(result),
        certified=result.certified,
        distance=None if result.distance is None else text(result.distance, BOUND_DIGITS, "up"),
        eps=parameter_text(result.eps),
        digits=result.digits,
        iterations=result.iterations,
        calls=result.calls,
        contracts=contract_rows(result.contracts),
    )


def contract_rows(reports: Iterable[ContractReport]) -> list[ContractRow]:
    return [
        ContractRow(
            report.id,
            report.held,
            report.violated,
            report.undecided,
            None if report.worst_ratio is None else text(report.worst_ratio, BOUND_DIGITS, "up"),
        )
        for report in reports
    ]


def _norm_text(result: Result) -> str:
    """Rounded up, but with enough digits that a converged run's bound is not printed above its eps."""
    digits = BOUND_DIGITS
    while result.status == "converged" and digits < 100:
        if (
            is_huge(result.gradient_norm)
            or rounded(fraction(result.gradient_norm), digits, "up") <= result.eps
        ):
            break
        digits *= 2
    return text(result.gradient_norm, digits, "up")
