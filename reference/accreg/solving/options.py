"""The options of `minimize` and `iterate`, and the checks that need no evaluation of the problem."""

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from math import ceil
from numbers import Integral
from typing import TypedDict, cast

from accreg.arithmetic.choice import Digits
from accreg.arithmetic.exact import Number, exact, require_whole
from accreg.arithmetic.scalars import text
from accreg.errors import InputError
from accreg.limits import MAX_HESSIAN_DIMENSION, MAX_ORDER
from accreg.methods.catalog import ADAPTIVE, CUBIC, ENDLESS, METHODS
from accreg.methods.settings import Settings
from accreg.problems.problem import Problem
from accreg.spelling import choose, unknown
from accreg.subroutines.catalog import SUBROUTINES, Inner
from accreg.subroutines.custom import Subroutine, as_inner
from accreg_spec.constants import Edition


class Options(TypedDict, total=False):
    """None stands for the default."""

    eps: Number | None  # the norm of the least subgradient to reach
    method: str
    digits: Digits | None  # by default it follows from eps, and rises when the problem needs it
    check: bool  # whether the monitor runs
    certify: bool  # whether the answer is certified in ball arithmetic
    x0: Iterable[Number] | None
    max_calls: int | None  # the number of points at which the method may query the oracle
    subroutine: str | Subroutine | None
    order: int | None  # p
    holder: Number | None  # nu
    L: Number | None  # Hoelder constant of the p-th derivative
    D: Number | None  # bound on the distance from x0 to the minimisers
    M: Number | None  # cubic-newton's regularisation
    theta: Number | None  # inexactness of a step, in the units of L
    L_0: Number | None  # first value of a line search
    sigma: Number | None  # adaptive-ar's sigma_1, or adaptive-restart's first guess of the modulus
    modulus: Number | None  # of uniform convexity
    convexity_degree: Number | None  # the degree of that convexity; 2 by default
    printed: bool  # follow the paper as printed, with its errors
    early_exit: bool


# The options that only some methods take, and the symbol that each binds.
_RESTRICTED = {
    "M": {"cubic-newton": "M"},
    "L_0": dict.fromkeys((*ADAPTIVE, "ar"), "L_0"),
    "sigma": {"adaptive-ar": "sigma_1", "adaptive-restart": "guess_0", "restart": "modulus"},
}
_SYMBOLS = {
    "eps": "eps",
    "L": "L",
    "D": "D",
    "theta": "theta",
    "modulus": "modulus",
    "convexity_degree": "degree",
}
_LEAST_EXCESS = Fraction(1, 10**9)  # of q over 2: a step's length is a power 1 / (q - 2) of its shift


@dataclass(frozen=True)
class _Smoothness:
    order: int
    power: Fraction


def cleaned(options: Options) -> Options:
    """Without the options that are None, and with NumPy's integers as Python's."""
    kept = {
        name: int(value) if isinstance(value, Integral) and not isinstance(value, bool) else value
        for name, value in options.items()
        if value is not None or name not in Options.__annotations__
    }
    return cast(Options, kept)


def given_settings(problem: Problem, options: Options) -> Settings:
    """The settings as far as the options fix them."""
    if not isinstance(problem, Problem):
        raise InputError(
            f"the problem must come from accreg.load or a constructor, not be a {type(problem).__name__}"
        )
    for name in options:
        if name not in Options.__annotations__:
            raise unknown(name, Options.__annotations__, "option")
    for name in ("check", "certify", "printed", "early_exit"):
        if (flag := options.get(name, False)) not in (True, False):
            raise InputError(f"{name} must be True or False, not {flag!r}")
    method = choose(str(options.get("method", "auto")), METHODS, "method")
    inner = _named_subroutine(method, options)
    smoothness = _smoothness(problem, method, inner, options)
    inner = inner or _default_subroutine(method, smoothness.order)
    _require_guarantee(problem, method, inner, smoothness, options)
    values = {"p": Fraction(smoothness.order), "q": smoothness.power, "theta": Fraction(0)} | _numbers(
        method, options
    )
    edition: Edition = "printed" if options.get("printed") else "repaired"
    return Settings(method, values, edition, inner, method == "auto" or bool(options.get("early_exit")))


def _numbers(method: str, options: Options) -> dict[str, Fraction]:
    given: dict[str, Number | None] = {
        "eps": options.get("eps"),
        "L": options.get("L"),
        "D": options.get("D"),
        "M": options.get("M"),
        "theta": options.get("theta"),
        "L_0": options.get("L_0"),
        "sigma": options.get("sigma"),
        "modulus": options.get("modulus"),
        "convexity_degree": options.get("convexity_degree"),
    }
    values = {}
    for name, number in given.items():
        if number is None:
            continue
        if name in _RESTRICTED and method not in _RESTRICTED[name]:
            raise InputError(f"{name} is a parameter of {', '.join(_RESTRICTED[name])}, not of {method}")
        value = values[_SYMBOLS.get(name) or _RESTRICTED[name][method]] = exact(number, name)
        if value < 0 or (value == 0 and name not in ("theta", "L")):
            raise InputError(f"{name} must be positive, and is {text(value)}")
    if "degree" in values and ("modulus" not in values or values["degree"] < 2):
        raise InputError("convexity_degree must be at least 2, and comes with modulus")
    return {"degree": Fraction(2)} | values if "modulus" in values else values


def _named_subroutine(method: str, options: Options) -> Inner | None:
    given = options.get("subroutine")
    if given is None:
        return None
    if method in CUBIC:
        raise InputError(f"{method} takes no subroutine: use the method ar")
    if callable(given):
        raise InputError("a subroutine of your own needs its claim: Subroutine(run, assumption, constant)")
    return (
        as_inner(given)
        if isinstance(given, Subroutine)
        else SUBROUTINES[choose(str(given), SUBROUTINES, "subroutine")]
    )


def _default_subroutine(method: str, order: int) -> Inner | None:
    if method in CUBIC:
        return None
    if method == "restart":
        return SUBROUTINES["agd" if order == 1 else "anpe"]
    return SUBROUTINES["adaptive-tensor" if method in ADAPTIVE else "tensor"]


def _smoothness(problem: Problem, method: str, inner: Inner | None, options: Options) -> _Smoothness:
    objective, order, holder = problem.objective, options.get("order"), options.get("holder")
    natural = objective.power
    if order is None:
        if inner and len(inner.orders) == 1:
            order = inner.orders[0]
        elif method in CUBIC or (inner and 1 not in inner.orders):
            order = 2
        elif objective.order < 2 or problem.dimension > MAX_HESSIAN_DIMENSION:
            order = 1
        else:  # a method that needs L takes the order at which the problem has one
            order = ceil(natural) - 1 if natural and method not in ADAPTIVE and holder is None else 2
    require_whole(order, "order", 1, MAX_ORDER)
    if holder is not None:
        nu = exact(holder, "holder")
    elif natural and order <= natural <= order + 1 and method not in (*CUBIC, "adaptive-restart"):
        nu = natural - order
    else:
        nu = Fraction(1)
    if not 0 <= nu <= 1:
        raise InputError(f"holder must be from 0 to 1, and is {text(nu)}")
    if order + nu < 2:
        raise InputError(
            f"order + holder is {text(order + nu)}, but the regulariser is uniformly convex only from 2"
        )
    if 0 < order + nu - 2 < _LEAST_EXCESS:
        raise InputError(f"order + holder must be 2, or exceed it by {text(_LEAST_EXCESS)} or more")
    return _Smoothness(order, order + nu)


def _require_guarantee(
    problem: Problem, method: str, inner: Inner | None, smoothness: _Smoothness, options: Options
) -> None:
    order, lipschitz = smoothness.order, smoothness.power == smoothness.order + 1
    if method in CUBIC and (order != 2 or not lipschitz):
        raise InputError(f"{method} needs a Lipschitz Hessian (order 2, holder 1): use the method ar")
    if method in CUBIC and problem.h is not None:
        raise InputError(f"{method} has no guarantee with a term h: use the method ar or auto")
    if method in ENDLESS and options.get("early_exit"):
        raise InputError(f"{method} has no epochs to exit early from")
    if method == "adaptive-restart" and not lipschitz:
        raise InputError("adaptive-restart has a guarantee for holder 1 only")
    if inner:
        _require_fitting_subroutine(method, inner, order, lipschitz)
    needed = 2 if inner and inner.second_order else order
    if needed > problem.objective.order and not (inner and inner.corollary is None):
        raise InputError(
            f"order {needed} needs that derivative, but this problem has {problem.objective.order} only"
        )
    if order > 1 and problem.dimension > MAX_HESSIAN_DIMENSION:
        raise InputError(
            f"a Hessian may have {MAX_HESSIAN_DIMENSION:,} rows, not {problem.dimension:,}: use order 1"
        )


def _require_fitting_subroutine(method: str, inner: Inner, order: int, lipschitz: bool) -> None:
    if order not in inner.orders:
        orders = f"order {inner.orders[0]}" + " or more" * (len(inner.orders) > 1)
        raise InputError(f"the subroutine {inner.name} has a guarantee for {orders}, not for order {order}")
    if not lipschitz and inner.needs_lipschitz:
        raise InputError(f"the subroutine {inner.name} has a guarantee for holder 1 only: use tensor")
    if method in ADAPTIVE and inner.assumption != 3:
        raise InputError(f"{method} needs a subroutine that meets Assumption 3, such as adaptive-tensor")
    if method == "restart" and inner.assumption != 2:
        raise InputError(
            "restart needs a subroutine that meets Assumption 2: agd, anpe, optimal or hyperfast"
        )
