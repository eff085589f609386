"""What `validate` returns, and prints as JSON. Real numbers are decimal strings."""

from typing import Literal, TypeAlias

from msgspec import Struct

from accreg.formats.results import ContractRow

Verdict: TypeAlias = Literal["conforms", "deviates", "undecided"]
# The trace differs from the algorithm; it breaks a guarantee; or it disproves a declared fact, such as L.
Kind: TypeAlias = Literal["algorithm", "guarantee", "premise"]


class Deviation(Struct, frozen=True, forbid_unknown_fields=True, kw_only=True):
    """`size` should have been at most `tolerance`, or for a parameter or a count equal to it.

    `mistake` is the flag of the known mistake that fits, and `also_fits` lists those that fit as well.
    """

    round: int | None
    epoch: int | None
    k: int | None
    line: int
    check: str
    kind: Kind
    meaning: str
    size: str
    tolerance: str
    likely_cause: str | None
    mistake: str | None
    also_fits: list[str]


class Validation(Struct, frozen=True, forbid_unknown_fields=True, kw_only=True):
    """`conforms` speaks of a whole run, and of all but what `untested` lists.

    `later_deviations` has the first of each other kind of fault. `unseen_mistakes` has the flags of the
    known mistakes that this trace was too easy to show.
    """

    format: Literal["accreg-validation/1"]
    verdict: Verdict
    message: str
    method: str | None
    rows: int
    complete: bool
    guarantee: Literal["held", "broken", "undecided"]
    first_deviation: Deviation | None
    later_deviations: list[Deviation]
    untested: list[str]
    unseen_mistakes: list[str]
    contracts: list[ContractRow]
