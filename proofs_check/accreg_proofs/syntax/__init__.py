"""The rules that a formula must obey before its truth is in question."""

from accreg_proofs.syntax.domains import conditions, misleads, range_conditions
from accreg_proofs.syntax.relations import compared
from accreg_proofs.syntax.sorts import Malformed, check, compared_sort, sort_of

__all__ = [
    "Malformed",
    "check",
    "compared",
    "compared_sort",
    "conditions",
    "misleads",
    "range_conditions",
    "sort_of",
]
