"""The rules that a formula must obey before its truth is in question."""

from accreg_proofs.syntax.domains import Condition, conditions, misleads, range_conditions
from accreg_proofs.syntax.relations import compared
from accreg_proofs.syntax.sorts import CONNECTIVES, Malformed, check, compared_sort, has_sort, sort_of

__all__ = [
    "CONNECTIVES",
    "Condition",
    "Malformed",
    "check",
    "compared",
    "compared_sort",
    "conditions",
    "has_sort",
    "misleads",
    "range_conditions",
    "sort_of",
]
