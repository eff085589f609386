"""What a method reports as it runs. Events are immutable, and each has a point `x`.

A run is a sequence of iterations. Accumulative regularization groups them into epochs, and the restarting
methods group epochs into rounds.
"""

from copy import copy
from dataclasses import dataclass
from typing import Literal, TypeAlias, TypeVar

from accreg.arithmetic.base import Point
from accreg.arithmetic.real import mpf
from accreg.arithmetic.scalars import public
from accreg.steps.subproblem import Step

# Why an epoch or a run ended: by the algorithm's own rule; by a certified early contraction; at a
# subgradient of f within eps; or with its subgradient lost in rounding.
Reason: TypeAlias = Literal["rule", "contracted", "reached", "stalled"]
SequenceName: TypeAlias = Literal["accelerated", "newton"]

_Record = TypeVar("_Record", bound="Event | Step")


@dataclass(frozen=True, kw_only=True)
class Iteration:
    """Iterate k of an epoch, or of a method that has a single loop. k counts from 1."""

    k: int
    x: Point
    gradient_norm: mpf  # of a subgradient of f at x
    epoch: int | None = None
    sequence: SequenceName = "accelerated"
    subgradient: Point | None = None  # of the epoch's subproblem at x
    step: Step | None = None  # the step taken; x is its end, or an earlier point that is better
    weight: mpf | None = None  # a, the weight that the envelope tried for this step
    damping: mpf | None = None  # the share of that weight that it kept
    estimate: mpf | None = None  # L_{s,k} of Assumption 3


@dataclass(frozen=True, kw_only=True)
class EpochStarted:
    """A term centred at x joins the regulariser and brings its total weight to `sigma`."""

    epoch: int
    x: Point
    sigma: mpf
    length: int | None = None  # N_s, where it is known beforehand


@dataclass(frozen=True, kw_only=True)
class EpochEnded:
    """x is x_s, the start of the next epoch."""

    epoch: int
    x: Point
    gradient_norm: mpf
    iterations: int
    reason: Reason = "rule"


@dataclass(frozen=True, kw_only=True)
class WindowEnded:
    """The iterations N_s < k <= 2 N_s are done, and x has the least subgradient of f among them."""

    epoch: int
    x: Point
    gradient_norm: mpf
    stops: bool  # whether the run ends here
    reason: Reason = "rule"


@dataclass(frozen=True, kw_only=True)
class RoundStarted:
    """A run of an inner algorithm starts from x. Round 0 is Algorithm 4.2's probe."""

    round: int
    x: Point
    D: mpf | None = None  # the bound on, or guess of, the distance to the minimisers
    eps: mpf | None = None  # the gradient norm that Algorithm 3.1 is asked for
    sigma: mpf | None = None  # sigma_1 of Algorithm 4.1
    guess: mpf | None = None  # of the modulus of uniform convexity


@dataclass(frozen=True, kw_only=True)
class RoundEnded:
    round: int
    x: Point
    gradient_norm: mpf
    reason: Reason = "rule"


@dataclass(frozen=True, kw_only=True)
class Finished:
    """The method's answer."""

    x: Point
    gradient_norm: mpf
    reason: Reason = "rule"
    sequence: SequenceName = "accelerated"


Event: TypeAlias = Iteration | EpochStarted | EpochEnded | WindowEnded | RoundStarted | RoundEnded | Finished


def exported(record: _Record) -> _Record:
    """An event whose numbers are plain `mpmath.mpf` values, for a caller."""
    plain = copy(record)
    for name, value in vars(record).items():
        if isinstance(value, Step):
            vars(plain)[name] = exported(value)
        elif hasattr(value, "_mpf_"):
            vars(plain)[name] = public(value)
    return plain
