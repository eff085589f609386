"""From what a trace declares to the settings that it is judged by. Nothing that matters is guessed."""

import math
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Literal, cast

from accreg.arithmetic.choice import arithmetic_for
from accreg.arithmetic.evaluator import upper_bound
from accreg.arithmetic.precision import FLOAT64_BITS
from accreg.errors import InputError
from accreg.formats.documents import Real, real
from accreg.formats.trace_structs import Parameters, Precision
from accreg.limits import MAX_DIGITS
from accreg.methods.catalog import ADAPTIVE, CUBIC
from accreg.methods.settings import Settings
from accreg.problems import Problem
from accreg.solving.options import Options, given_settings
from accreg.subroutines.custom import Subroutine

FLOAT32_BITS = 24
_LEAST_DIGITS = 5

_NEEDS = {
    "auto": ("eps",),
    "cubic-newton": ("M",),
    "acnm": ("L",),
    "cubic-ar": ("L", "D", "eps"),
    "ar": ("L", "D", "eps"),
    "adaptive-ar": ("sigma",),
    "guess-and-check": ("eps",),
    "restart": ("L", "eps", "modulus"),
    "adaptive-restart": ("sigma", "eps"),
}


@dataclass(frozen=True)
class Widths:
    """A run is judged at the `bits` that it declares. Its scalars keep all that this library would write."""

    bits: int
    scalar_bits: int


def widths_of(precision: Precision | None) -> Widths:
    if precision is None:
        raise InputError("the precision is not declared: give --precision float32, float64 or the digits")
    if isinstance(precision, str):
        bits = FLOAT32_BITS if precision == "float32" else FLOAT64_BITS
        return Widths(bits, bits)
    if not _LEAST_DIGITS <= precision <= MAX_DIGITS:
        raise InputError(f"precision must be from {_LEAST_DIGITS} to {MAX_DIGITS:,} digits, not {precision}")
    # Decimal arithmetic spaces its numbers by up to 10^(1 - digits).
    return Widths(math.floor((precision - 1) * math.log2(10)) + 2, arithmetic_for(precision).bits)


def settings_of(problem: Problem, method: str, given: Parameters) -> Settings:
    for name in _NEEDS[method] + ("eps",) * given.early_exit:
        if getattr(given, name) is None and not (name == "modulus" and given.sigma is not None):
            raise InputError(f"{method} needs the parameter {name}, in the header or as --{name}")
    constant = _positive(given.C_A, "C_A")
    settings = given_settings(problem, _options(method, given, constant))
    values = dict(settings.values)
    if values.get("L") == 0:
        raise InputError("L must be positive: declare the value that the implementation used")
    if tolerance := _number(given.step_tolerance, "step_tolerance"):
        if method not in CUBIC or tolerance < 0:
            raise InputError(f"step_tolerance is a positive number for {', '.join(CUBIC)}; others take theta")
        values["step_tolerance"] = tolerance
    if method == "adaptive-restart" and "modulus" not in values and (known := problem.objective.convexity()):
        values |= {"degree": known.degree, "modulus": known.modulus}
    if settings.inner and (constant or given.subroutine):
        own = upper_bound(settings.inner.constant, settings.edition, {"L": Fraction(1)} | values)
        values["C_A"] = constant or own
    elif settings.inner:  # with no constant, nothing caps the estimates
        values.pop("L_0", None)
    if method == "ar" and settings.subroutine.assumption == 3 and "L_0" not in values:
        raise InputError("ar needs the parameter L_0 under Assumption 3, since its schedule depends on it")
    return replace(settings, values=values)


def _options(method: str, given: Parameters, constant: Fraction | None) -> Options:
    return Options(
        method=method,
        subroutine=_subroutine(method, given, constant),
        order=given.order,
        holder=_number(given.holder, "holder"),
        L=_number(given.L, "L"),
        D=_number(given.D, "D"),
        eps=_number(given.eps, "eps"),
        M=_number(given.M, "M"),
        L_0=_number(given.L_0, "L_0"),
        sigma=_number(given.sigma, "sigma"),
        theta=_number(given.theta, "theta"),
        modulus=_number(given.modulus, "modulus"),
        convexity_degree=_number(given.convexity_degree, "convexity_degree"),
        printed=given.printed,
        early_exit=given.early_exit,
    )


def _subroutine(method: str, given: Parameters, constant: Fraction | None) -> str | Subroutine | None:
    """A built-in one by name, or else the implementation's own, which is known by what it promises."""
    if method in CUBIC and (constant or given.assumption is not None):
        raise InputError(f"{method} has no subroutine, so it takes no assumption and no C_A")
    if given.subroutine is not None and given.assumption is not None:
        raise InputError("give subroutine for a built-in one, or assumption for your own, but not both")
    if method in CUBIC or given.subroutine is not None:
        return given.subroutine
    if constant is None and method not in ADAPTIVE:
        raise InputError(
            f"{method} builds its schedule from its subroutine's constant: give C_A (--constant), "
            "or name a built-in subroutine"
        )
    usual = 3 if method in ADAPTIVE else 2 if method == "restart" else 1
    assumption = cast("Literal[1, 2, 3]", usual if given.assumption is None else given.assumption)
    return Subroutine(lambda task: (), assumption, constant or 1)  # the range is checked with the options


def _number(value: Real | None, what: str) -> Fraction | None:
    return None if value is None else real(value, what)


def _positive(value: Real | None, what: str) -> Fraction | None:
    number = _number(value, what)
    if number is not None and number <= 0:
        raise InputError(f"{what} must be positive")
    return number
