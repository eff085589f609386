"""The likely cause of a deviation, where its own numbers show one."""

import math
import struct
from dataclasses import dataclass
from fractions import Fraction

from accreg.arithmetic.real import mpf
from accreg.arithmetic.scalars import rounded, text
from accreg.contracts.ledger import Miscount, StepFit, Violation
from accreg.formats.trace_structs import Coordinates
from accreg.validation.facts import FLOAT32_BITS
from accreg.validation.mistakes import OF_ANY_STEP

_FLOAT32_DIGITS = 9  # that tell any two float32 numbers apart
_NEAR = 0.005  # of M: a fitted factor this close to a known one is that one

_BY_CHECK = {
    "taylor-bound": ("L-too-small", "the declared L is too small for this problem"),
    "newton-taylor-bound": ("L-too-small", "the declared L is too small for this problem"),
    "distance": ("D-too-small", "the declared D is too small for this problem"),
    "descent": ("M-too-small", "M is below the Lipschitz constant of the Hessian"),
    "uniform-convexity": ("not-convex", "the problem is not convex"),
    "finite": ("not-finite", "an overflow, or 0/0 where a gradient or a sum of gradients is zero"),
    "feasible": ("infeasible", "a projection or a prox is missing"),
    "answer": ("wrong-answer", "another point is returned, such as the last iterate for the window's best"),
    "epoch-rule": ("epoch-rule", "the rule for N_s has a wrong constant, or is tested at the wrong k"),
    "early-exit": ("short-epoch", "a short epoch, which the early exit's test does not allow"),
    "contraction": ("slow-subroutine", "the subroutine is too slow, or is given another subproblem"),
    "assumption-1-gap": ("slow-subroutine", "the subroutine is slower than its declared constant"),
    "assumption-2-gap": ("slow-subroutine", "the subroutine is slower than its declared constant"),
    "assumption-3-gap": ("slow-subroutine", "the subroutine is slower than its estimates claim"),
    "termination": ("stopping-test", "the stopping test is wrong, or is made at the wrong point"),
    "subgradient": ("wrong-gradient", "the subproblem's gradient is wrong, in f or in the regulariser"),
}
# The loop whose iterations a violation counts, by its subject, or by a contract that has only one.
_LOOPS: dict[str | None, str] = {
    Miscount.LENGTH: "epoch",
    Miscount.WINDOW: "window",
    "thm-4.2/probe": "probe",
    "prop-5.1/schedule": "epoch",
}


@dataclass(frozen=True)
class Cause:
    flag: str
    words: str


def step_cause(fit: StepFit) -> Cause:
    """From one step alone."""
    for mistake in OF_ANY_STEP:
        if fit.factor is not None and abs(fit.factor - float(mistake.M)) < _NEAR:
            return Cause(mistake.flag, mistake.cause)
    error = f"its residual is {text(fit.relative_error, 2)} of the gradient (see --step-tolerance)"
    if fit.factor is not None:
        digits = min(17, 3 - math.floor(math.log10(min(1.0, float(abs(fit.factor - 1)) or 1.0))))
        factor = text(fit.factor, digits)
        return Cause(
            "other-M", f"a wrong constant or an inexact solve: it is the step for {factor} M, and {error}"
        )
    return Cause("inexact-step", f"an inexact solve, or a wrong derivative or base point: {error}")


def precision_cause(x: Coordinates, bits: int, excess: mpf | None) -> Cause | None:
    """Whether x has so few digits that they explain an error `excess` times its tolerance."""
    entries = [entry for entry in x if entry]
    if not entries or bits <= FLOAT32_BITS:
        return None
    declared = math.floor(bits * math.log10(2))
    digits = next((d for d in range(1, declared) if all(_is_short(v, d, bits) for v in entries)), declared)
    as_float32 = digits >= _FLOAT32_DIGITS - 2 and all(_is_float32(v, digits) for v in entries)
    if as_float32 and (excess is None or excess <= 2 ** (bits - FLOAT32_BITS)):
        return Cause("float32", "float32 passed off as a higher precision: the iterate is a float32 vector")
    if excess is not None and digits < declared and excess <= 10 ** (declared + 1 - digits) and digits > 2:
        return Cause("few-digits", f"the iterates are printed with only {digits} digits; float64 needs 17")
    return None


def _is_short(value: Fraction, digits: int, bits: int) -> bool:
    return abs(Fraction(rounded(value, digits)) - value) * (1 << bits) <= abs(value)


def _is_float32(value: Fraction, digits: int) -> bool:
    """Whether `value` is how a float32 prints with that many digits, or through a double."""
    try:
        (single,) = struct.unpack("<f", struct.pack("<f", float(value)))  # a bare "f" overflows silently
    except OverflowError:
        return False
    spellings = (rounded(Fraction(single), count) for count in range(digits - 2, digits + 1))
    return single == float(value) or any(Fraction(spelling) == value for spelling in spellings)


def check_cause(violation: Violation) -> Cause | None:
    """What the failed check itself suggests."""
    words, found, due = violation.contract.split("/")[1], violation.left, violation.right
    if words in _BY_CHECK:
        return Cause(*_BY_CHECK[words])
    if violation.subject == "parameter" and due:
        return Cause(
            "wrong-parameter", f"a wrong constant or index: it is {text(found / due, 6)} times what is due"
        )
    if violation.subject is Miscount.EPOCHS:
        return Cause("epoch-count", f"a wrong number of epochs: {_counts(int(found), '', int(due))}")
    if loop := _LOOPS.get(violation.subject or violation.contract):
        size = "short" if found < due else "long"
        return Cause(f"{size}-{loop}", f"a {size} {loop}: {_counts(int(found), ' iterations', int(due))}")
    return None


def _counts(found: int, unit: str, due: int) -> str:
    return f"{found}{unit} where {due} are due" + ", off by one" * (abs(found - due) == 1)
