"""A generated problem together with valid options for one of the library's own methods."""

from bisect import bisect_right
from dataclasses import dataclass
from fractions import Fraction
from functools import cache

from hypothesis import strategies as st

from accreg.arithmetic.choice import arithmetic_for
from accreg.arithmetic.evaluator import upper_bound
from accreg.arithmetic.precision import FLOAT64_BITS
from accreg.arithmetic.scalars import fraction, rounded
from accreg.methods.catalog import ADAPTIVE, CUBIC, ENDLESS, SCHEDULED
from accreg.methods.schedules import schedule_of
from accreg.methods.settings import Settings
from accreg.solving.options import Options
from accreg.subroutines.catalog import SUBROUTINES
from accreg.testing.case import ConvexProblem
from accreg.testing.sketch import power_above
from accreg.testing.strategies import TERMS, convex_problems

_ONE = Fraction(1)
_HOLDERS = (_ONE, Fraction(1, 2), Fraction(0))
_ORDERS = (1, 2, 3)
_RESTARTING = ("restart", "adaptive-restart")
_EXPONENTS = range(-30, 15)
_MEASURING_DIGITS = 60
_FLOAT64_MARGIN = 10**4  # of eps over the rounding error of a gradient


@dataclass(frozen=True)
class Setup:
    """A method, with a subroutine and a smoothness for which it has a guarantee."""

    method: str
    subroutine: str | None = None
    order: int = 2
    holder: Fraction = _ONE

    @property
    def can_exit_early(self) -> bool:
        """`auto` always does."""
        return self.method not in (*ENDLESS, "auto")

    def __str__(self) -> str:
        parts = (self.method, self.subroutine, f"p={self.order}", self.holder != 1 and f"nu={self.holder}")
        return " ".join(part for part in parts if part)


@dataclass(frozen=True)
class Trial:
    case: ConvexProblem
    options: Options


def _setups() -> list[Setup]:
    setups = [Setup(method) for method in CUBIC]
    smoothness = [(order, nu) for order in _ORDERS for nu in _HOLDERS if order + nu >= 2]
    for name, inner in SUBROUTINES.items():
        for order, nu in smoothness:
            if order in inner.orders and (nu == 1 or not inner.needs_lipschitz):
                setups.append(Setup("ar", name, order, nu))
                setups += [Setup("restart", name, order)] * (inner.assumption == 2)
    for method in ADAPTIVE:
        setups += [
            Setup(method, None, p, nu) for p, nu in smoothness if nu == 1 or method != "adaptive-restart"
        ]
    return setups


SETUPS = tuple(_setups())


@st.composite
def trials(
    draw: st.DrawFn,
    setup: Setup,
    *,
    terms: tuple[str, ...] = TERMS,
    float64: bool = False,
    early_exit: bool = False,
    length: int = 200,
) -> Trial:
    """eps is such that a fixed schedule has about `length` iterations at most. Other runs may take more."""
    method = setup.method
    case = draw(
        convex_problems(
            terms=("none",) if method in CUBIC else terms,
            order=setup.order,
            holder=setup.holder,
            uniformly_convex=method in _RESTARTING,
            float64=float64,
        )
    )
    options = Options(method=method, L=case.L, eps=draw(accuracies(case, setup, float64, early_exit, length)))
    if float64:
        options["digits"] = "float64"
    if early_exit and setup.can_exit_early:
        options["early_exit"] = True
    if method not in CUBIC:
        options.update({"order": setup.order, "holder": setup.holder, "subroutine": setup.subroutine})
    if method in (*SCHEDULED, "adaptive-ar"):
        options["D"] = case.D
    if method in _RESTARTING:
        options.update({"modulus": case.modulus, "convexity_degree": case.convexity_degree})
    if method in ADAPTIVE and draw(st.booleans()):
        options["L_0"] = case.L * Fraction(10) ** draw(st.integers(-6, 2))
    if setup.subroutine in ("tensor", "anpe", "optimal") and setup.order > 1 and draw(st.booleans()):
        options["theta"] = case.L * Fraction(draw(st.integers(1, 10)), 20)
    return Trial(case, options)


@st.composite
def accuracies(
    draw: st.DrawFn, case: ConvexProblem, setup: Setup, float64: bool, early_exit: bool, length: int
) -> Fraction:
    natural, (gradient, terms) = natural_gradient(case), _first_gradient(case)
    if setup.method in SCHEDULED and not early_exit:
        eps = natural / _hardest(setup, length) * Fraction(draw(st.integers(4, 99)), 4)
    elif setup.method in ("auto", "cubic-newton") and case.order > 1:
        eps = (gradient or natural) / 10 ** draw(st.integers(1, 12 if setup.method == "auto" else 3))
    elif setup.method == "adaptive-restart" and early_exit:  # far enough for an epoch to contract first
        eps = (gradient or natural) / 10 ** draw(st.integers(1, 6))
    else:
        eps = (gradient or natural) / draw(st.integers(2, min(99, max(3, length // 10))))
    floor = _FLOAT64_MARGIN * terms / 2**FLOAT64_BITS if float64 else Fraction(0)
    return Fraction(rounded(max(eps, floor), 3, "up"))


def natural_gradient(case: ConvexProblem) -> Fraction:
    """L D^(q-1), against which the theorems measure eps."""
    return case.L * power_above(case.D, case.order + case.holder - 1)


@cache
def _hardest(setup: Setup, length: int) -> Fraction:
    """The largest power of 4 for L D^(q-1) / eps whose schedule fits `length`, or cannot be shorter."""
    inner = SUBROUTINES[setup.subroutine] if setup.subroutine else None
    values = {"p": Fraction(setup.order), "q": setup.order + setup.holder, "theta": Fraction(0)}
    values |= dict.fromkeys(("L", "D", "L_0"), _ONE)
    if inner:
        values["C_A"] = upper_bound(inner.constant, "repaired", values)

    def total(exponent: int) -> int:
        eps = Fraction(4) ** -exponent
        return schedule_of(Settings(setup.method, values | {"eps": eps}, "repaired", inner, False)).total

    shortest = total(_EXPONENTS[0])
    return Fraction(4) ** _EXPONENTS[bisect_right(_EXPONENTS, max(length, shortest), key=total) - 1]


def _first_gradient(case: ConvexProblem) -> tuple[Fraction, Fraction]:
    """The norm of the least subgradient at x0, and the size of the terms whose rounding errors blur it."""
    arithmetic, problem = arithmetic_for(_MEASURING_DIGITS), case.problem
    x0 = arithmetic.vector(case.x0)
    jet = problem.objective.bind(arithmetic)(x0)
    gradient = jet.gradient()
    least = gradient + problem.h.nearest_subgradient(x0, x0, -gradient) if problem.h else gradient
    size = least.norm() if least.norm() > _FLOAT64_MARGIN * jet.noise() else least.norm() * 0
    return fraction(size), fraction(jet.noise() / arithmetic.roundoff + gradient.norm())
