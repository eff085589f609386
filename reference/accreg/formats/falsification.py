"""What `falsify` returns, and prints as JSON. Real numbers are decimal strings, and ratios round up."""

from typing import Literal

from msgspec import Struct

from accreg.formats.problem_structs import ProblemFile
from accreg_spec.constants import Edition


class Witness(Struct, frozen=True, forbid_unknown_fields=True, kw_only=True):
    """`accreg solve FILE ARGUMENTS...` repeats the run, where FILE holds `problem`."""

    problem: ProblemFile
    arguments: list[str]
    file: str | None
    failure: str | None


class Closest(Struct, frozen=True, forbid_unknown_fields=True, kw_only=True):
    """The checks of one contract, and the run that broke it or came closest.

    `constant` is the proved K in `says`, and `reached` is the least K that the witness would have met.
    """

    id: str
    says: str
    held: int
    violated: int
    undecided: int
    worst_ratio: str | None
    constant: str | None
    reached: str | None
    witness: Witness | None


class Falsification(Struct, frozen=True, forbid_unknown_fields=True, kw_only=True):
    """`held` is no proof: it says that each contract was decided at least once, and none was violated.

    `errors` are runs in which the library itself raised an exception.
    """

    format: Literal["accreg-falsification/1"]
    verdict: Literal["held", "violated", "undecided"]
    edition: Edition
    seed: int
    runs: int
    complete: bool
    contracts: list[Closest]
    errors: list[Witness]
