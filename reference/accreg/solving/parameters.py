"""Filling in the parameters that the caller left out, from what the problem knows and from its start."""

from dataclasses import replace
from fractions import Fraction

from accreg.arithmetic.base import Point
from accreg.arithmetic.evaluator import Evaluator, upper_bound
from accreg.arithmetic.real import mpf
from accreg.arithmetic.scalars import fraction, rounded
from accreg.errors import InputError
from accreg.methods.adaptive_restart import secant_guess
from accreg.methods.catalog import ADAPTIVE, SCHEDULED
from accreg.methods.settings import Settings
from accreg.problems.problem import Problem
from accreg.problems.separable import L1
from accreg.steps.subproblem import Subproblem
from accreg.subroutines.line_search import first_value, natural_length
from accreg_spec.formulas import acnm, parameter_free, uniformly_convex

_DIGITS = 6


def bound_to(plain: Subproblem, settings: Settings) -> Subproblem:
    """The same problem and oracle, with formulas evaluated under `settings`."""
    return replace(plain, spec=Evaluator(plain.arithmetic, settings.edition, settings.values))


def completed(problem: Problem, plain: Subproblem, start: Point, settings: Settings) -> Settings:
    """`settings` has eps already."""
    method, values, inner = settings.method, dict(settings.values), settings.inner
    if "modulus" not in values and method != "auto" and (known := problem.objective.convexity()):
        values |= {"degree": known.degree, "modulus": known.modulus}
    if method == "restart" and "modulus" not in values:
        raise InputError(
            "restart needs a uniformly convex problem: give modulus (--modulus), or use adaptive-restart"
        )
    if method in SCHEDULED or (method == "adaptive-ar" and "sigma_1" not in values):
        values["D"] = values.get("D") or _distance(problem, plain, start, values, method)
    if "L" in values or (method not in ADAPTIVE and "M" not in values):
        values["L"] = _smoothness(problem, plain, start, settings, values)
    if method == "cubic-newton" and "M" not in values:
        values["M"] = upper_bound(acnm.M, settings.edition, values)
    if inner:
        if inner.assumption == 3 and "L_0" not in values:
            guess = _short(first_value(plain, start))
            values["L_0"] = min(guess, values.get("L", guess))
        # Only theta / L enters a subroutine's constant.
        values["C_A"] = upper_bound(inner.constant, settings.edition, {"L": Fraction(1)} | values)
    plain = bound_to(plain, replace(settings, values=values))
    if method == "adaptive-ar" and "sigma_1" not in values:
        values["sigma_1"] = Fraction(
            rounded(fraction(plain.spec(parameter_free.guess_sigma)), _DIGITS, "down")
        )
    if method == "adaptive-restart" and "guess_0" not in values:
        values["guess_0"] = _short(secant_guess(plain, start, plain.arithmetic.number(values["L_0"])))
    return replace(settings, values=values)


def _short(value: mpf) -> Fraction:
    return Fraction(rounded(fraction(value), _DIGITS, "up"))


def _smoothness(
    problem: Problem, plain: Subproblem, start: Point, settings: Settings, values: dict[str, Fraction]
) -> Fraction:
    L = values["L"] if "L" in values else problem.objective.smoothness(settings.order, settings.power)
    if L is None:
        raise InputError(
            f"{settings.method} needs L (--L), a Hoelder constant of derivative {settings.order}, which this "
            "problem cannot bound; the method auto needs none"
        )
    if L:
        return L
    # The derivative is constant, so every positive L is valid. This one makes L D^(q-1) / eps about 1.
    arithmetic = plain.arithmetic
    reach = arithmetic.number(values["D"]) if "D" in values else natural_length(plain, start)
    ratio = arithmetic.number(values["eps"]) / arithmetic.power(reach, settings.power - 1)
    return Fraction(rounded(fraction(ratio), 2, "down"))


def _distance(
    problem: Problem, plain: Subproblem, start: Point, values: dict[str, Fraction], method: str
) -> Fraction:
    """The least of the bounds on the distance to the minimisers that the problem offers."""
    arithmetic, h, bounds = plain.arithmetic, problem.h, []
    root = arithmetic.context.sqrt
    if problem.minimizer is not None:
        bounds.append((arithmetic.vector(problem.minimizer) - start).norm())
    if h and (square := h.reach([fraction(entry) for entry in start.entries()])) is not None:
        bounds.append(root(arithmetic.number(square)))
    floor = arithmetic.number(problem.objective.floor or 0)
    excess = plain.value(start) - floor if problem.has_floor else None
    if excess is not None and isinstance(h, L1):
        bounds.append(start.norm() + excess / arithmetic.number(h.weight))
    if "modulus" in values:
        degree, modulus = values["degree"], values["modulus"]
        grad = plain.visit(start).gradient_norm + 4 * plain.noise(start)
        bounds.append(plain.spec(uniformly_convex.distance, grad=grad, degree=degree, modulus=modulus))
        if excess is not None:
            bounds.append(arithmetic.power(excess * arithmetic.number(degree / modulus), 1 / degree))
    if not bounds:
        other = " or sigma (--sigma)" * (method == "adaptive-ar")
        has_L = method not in SCHEDULED or "L" in values
        if not has_L and problem.objective.smoothness(plain.order, plain.power) is None:
            raise InputError(
                f"{method} needs L (--L) and D (--D), which this problem cannot bound: a Hoelder constant of "
                f"derivative {plain.order}, and the distance to a minimiser; the method auto needs neither"
            )
        raise InputError(
            f"{method} needs D (--D){other}: a bound on the distance from x0 to a minimiser, which this "
            "problem cannot give; the method auto needs none"
        )
    least = min(bounds) + start.norm() * arithmetic.roundoff
    return _short(least * (1 + 256 * arithmetic.roundoff)) or Fraction(1)
