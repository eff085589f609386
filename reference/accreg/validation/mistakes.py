"""The known mistakes, each as a small change to Algorithms 2.1 and 2.2 or to the regulariser."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import accumulate
from typing import Literal, TypeAlias

from accreg.arithmetic.base import Point
from accreg.arithmetic.real import mpf

# Each centre, with sigma after its term. The first centre is the run's start.
Centers: TypeAlias = tuple[tuple[Point, mpf], ...]
_ONE = Fraction(1)


@dataclass(frozen=True)
class Mistake:
    """`flag` is the stable name in reports and vectors. The defaults are the right algorithm."""

    flag: str
    cause: str
    first_epoch: int = 0  # in which it can show; 0 if it needs no epochs
    first_M: Fraction = _ONE  # factors on the due values
    M: Fraction = _ONE
    C: Fraction = _ONE
    smoothness: Fraction = _ONE  # on the 4 sigma_s in the subproblem's L
    sigma: Fraction = _ONE
    tangent_shift: int = 0  # of the index in the weight a_k
    share: Callable[[Callable[[int], Fraction], Callable[[int], Fraction], int], Fraction] | None = None
    tangent: Literal["subproblem", "objective", "base"] = "subproblem"
    centers: Callable[[Centers], Centers] | None = None
    cold: Literal["start", "prox"] | None = None  # what stays at x_0 in a later epoch
    flat: bool = False  # the model lacks the regulariser's Hessian


PLAIN_NEWTON = Mistake(
    "plain-newton", "a plain Newton step, with no cubic term", first_M=0 * _ONE, M=0 * _ONE
)
HALF_M = Mistake("M-is-L", "M is L, not 2L", M=_ONE / 2)
DOUBLE_M = Mistake(
    "third-for-sixth", "/3 for /6 in the cubic term, which doubles M", first_M=2 * _ONE, M=2 * _ONE
)
OF_ANY_STEP = (PLAIN_NEWTON, HALF_M, DOUBLE_M)

_INDEX = Mistake("index-off-by-one", "an index is off by one in the weights a_k and A_k")


def _summed(shift: int) -> Callable[[Callable[[int], Fraction], Callable[[int], Fraction], int], Fraction]:
    """alpha_k where A_k is summed up from A_1 = 1, with the index of a_k shifted."""
    return lambda a, A, k: a(k + shift) / (1 + A(k + 1 + shift) - A(1 + shift))


OF_ACNM = (
    Mistake("first-step-2L", "the first step uses M = 2L, not L", first_M=2 * _ONE),
    Mistake("half-model", "the cubic term is half as large as is due", first_M=_ONE / 2, M=_ONE / 2),
    Mistake("L-doubled", "L is twice the declared one", first_M=2 * _ONE, M=2 * _ONE, C=2 * _ONE),
    Mistake("L-halved", "L is half the declared one", first_M=_ONE / 2, M=_ONE / 2, C=_ONE / 2),
    Mistake("prox-weight", "/3 for /6 in the estimating function, which doubles C", C=2 * _ONE),
    Mistake("prox-weight", "the estimating function's C is half as large as is due", C=_ONE / 2),
    Mistake("no-extrapolation", "y_k is x_k: there is no acceleration", share=lambda a, A, k: 0 * _ONE),
    Mistake(
        "shares-swapped", "alpha_k and 1 - alpha_k are swapped", share=lambda a, A, k: 1 - a(k) / A(k + 1)
    ),
    Mistake(
        "tangent-at-y", "the estimating function takes the gradient at y_k, not at x_{k+1}", tangent="base"
    ),
    replace(_INDEX, share=lambda a, A, k: a(k) / A(k)),
    *(replace(_INDEX, tangent_shift=shift) for shift in (-1, 1)),
    *(replace(_INDEX, tangent_shift=shift, share=_summed(shift)) for shift in (-1, 1)),
    *(replace(_INDEX, tangent_shift=shift, share=lambda a, A, k: a(k - 1) / A(k)) for shift in (-1, 0)),
    *(replace(_INDEX, tangent_shift=shift, share=lambda a, A, k: a(k + 1) / A(k + 2)) for shift in (1, 0)),
)


def _scaled(factor: Fraction) -> Callable[[Centers], Centers]:
    return lambda centers: tuple((x, sigma * factor.numerator / factor.denominator) for x, sigma in centers)


def _whole_sigmas(centers: Centers) -> Centers:
    return tuple(zip((x for x, _ in centers), accumulate(sigma for _, sigma in centers), strict=True))


def _lagging(centers: Centers) -> Centers:
    return tuple((centers[max(i - 1, 0)][0], sigma) for i, (_, sigma) in enumerate(centers))


_ALONE = Mistake("not-accumulated", "the regulariser is not accumulated: only its newest term is there", 2)
_CENTRE = Mistake("wrong-centre", "the regulariser is wrongly centred: every term is at x_0", 2)

OF_THE_REGULARIZER = (
    replace(_ALONE, centers=lambda centers: centers[-1:]),
    replace(_ALONE, centers=lambda centers: ((centers[-1][0], centers[-1][1] - centers[-2][1]),)),
    replace(_CENTRE, centers=lambda centers: ((centers[0][0], centers[-1][1]),)),
    replace(_CENTRE, cause="the regulariser is wrongly centred: term i is at x_{i-2}", centers=_lagging),
    replace(
        _CENTRE,
        cause="the regulariser is wrongly centred: every term is at the origin",
        first_epoch=1,
        centers=lambda centers: ((centers[0][0] * 0, centers[-1][1]),),
    ),
    Mistake(
        "whole-sigmas", "term i has the weight sigma_i, not sigma_i - sigma_{i-1}", 2, centers=_whole_sigmas
    ),
    Mistake(
        "no-regulariser",
        "the regulariser is missing, or centred at the moving point",
        1,
        centers=lambda _: (),
    ),
    Mistake("half-regulariser", "the regulariser is half as large as is due", 1, centers=_scaled(_ONE / 2)),
)

_SIGMA = Mistake("sigma-index", "an index is off by one in sigma_s", 1)

OF_CUBIC_AR = (
    Mistake(
        "missing-4-sigma",
        "a missing 4 sigma_s: Algorithm 2.1 runs with L, not L + 4 sigma_s",
        1,
        smoothness=0 * _ONE,
    ),
    *(replace(_SIGMA, sigma=factor, centers=_scaled(factor)) for factor in (4 * _ONE, _ONE / 4)),
    Mistake("flat-regulariser", "the model lacks the regulariser's Hessian", 1, flat=True),
    Mistake(
        "tangent-of-f", "the estimating function takes the gradient of f, not of f_s", 1, tangent="objective"
    ),
    Mistake("cold-start", "an epoch starts from x_0, not from the last epoch's end", 2, cold="start"),
    Mistake("cold-start", "the estimating function stays centred at x_0 in later epochs", 2, cold="prox"),
)

MISTAKES = {
    "cubic-newton": OF_ANY_STEP,
    "acnm": (*OF_ANY_STEP, *OF_ACNM),
    "cubic-ar": (*OF_ANY_STEP, *OF_THE_REGULARIZER, *OF_CUBIC_AR, *OF_ACNM),
}
