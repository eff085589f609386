"""Why a run ended, and what its caller can do about it."""

from fractions import Fraction

from accreg.arithmetic.choice import Digits
from accreg.arithmetic.scalars import text
from accreg.methods.settings import Settings
from accreg.problems.problem import Problem
from accreg.steps.meter import Meter

INTERRUPTED = "interrupted; this is the best point so far"
UNBOUNDED = "the iterates run away while the gradient stays: the objective seems to be unbounded below"
STUCK = (
    "the steps shrink to nothing while the gradient stays: this seems to be a kink or the edge of the "
    "objective's domain, and either belongs in the term h"
)
LARGE_DEFAULT_EPS = "; the default eps is relative to the gradient at x0, so give eps to go further"
PERHAPS_A_KINK = ", unless the objective is not smooth here; a kink belongs in the term h"

_PRINTED_DEFECTS = {
    "adaptive-ar": "as printed, the test of Algorithm 4.1 need never be met",
    "guess-and-check": "as printed, the test of Algorithm 4.1 need never be met",
    "restart": "as printed, Algorithm 5.1 cuts each round too short to halve the gradient",
    "adaptive-restart": "as printed, Algorithm 5.2 goes on from a worse point, and its rounds need never end",
}


def converged(problem: Problem, *, certified: bool, tried: bool, enclosed: bool) -> str:
    if certified:
        return "the least subgradient is within eps"
    if problem.enclosable and not tried:
        return "the computed subgradient is within eps; not certified, as certify is off"
    if problem.enclosable and not enclosed:
        return "the computed subgradient is within eps; not certified, as x is at the edge of f's domain"
    if problem.enclosable:
        return (
            "within eps on the constraint that x rounds; not certified, as x's decimals are not exactly on it"
        )
    return "the computed subgradient is within eps; not certified, as a user's functions cannot be enclosed"


def budget(settings: Settings, meter: Meter) -> str:
    spent = f"the budget of {meter.budget:,} oracle call{'s' * (meter.budget != 1)} is spent"
    if settings.edition == "printed" and settings.method in _PRINTED_DEFECTS:
        return f"{spent}: {_PRINTED_DEFECTS[settings.method]}; the repaired edition does stop"
    return f"{spent}: raise max_calls (--max-calls), or eps"


def fell_short(settings: Settings) -> str:
    if settings.method == "adaptive-ar":
        return "the method stopped with its gradient above eps: lower sigma, or raise D"
    return "the schedule ended with the gradient above eps: L or D is too small, or the edition is printed"


def precision(digits: Digits, needed: int, eps: Fraction) -> str:
    have = "float64" if digits == "float64" else f"{digits} digits"
    return f"eps = {text(eps)} is below the rounding error at {have}: it needs about {needed} digits"
