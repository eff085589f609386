"""The cubic step on its own, for exact inputs."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import chain
from math import isfinite

from accreg.arithmetic.base import Exact, Point
from accreg.arithmetic.choice import Digits, arithmetic_for
from accreg.arithmetic.data import Data, Rows
from accreg.arithmetic.evaluator import upper_bound
from accreg.arithmetic.exact import Number, exact
from accreg.arithmetic.multiprecision import Multiprecision
from accreg.arithmetic.precision import FLOAT64_BITS
from accreg.arithmetic.real import mpf
from accreg.arithmetic.rounding import Rounding
from accreg.arithmetic.scalars import text
from accreg.errors import InputError
from accreg.limits import MAX_EXPONENT
from accreg.problems.families import sized
from accreg.steps.newton_step import global_step, quick_step
from accreg_spec.formulas import acnm

_CUBE = Fraction(3)
_WEIGHT_PER_M = upper_bound(acnm.model_stiffness, "repaired", {"M": Fraction(1)})  # rational, so exact
_SPARE_BITS = 32  # covers the conditioning that the quick step accepts
_MOST_DOUBLINGS = 6


def cubic_step(g: Iterable[Number], H: Rows, M: Number, digits: Digits = 50) -> tuple[mpf, ...]:
    """A global minimiser of g.h + h.Hh / 2 + M |h|^3 / 6, right to `digits` digits of its norm.

    H may be singular or indefinite; only its symmetric part counts. An ill-conditioned problem is solved
    again at higher precision. With digits="float64" the answer is backward stable only.
    """
    rows, weight = _plain_rows(H) or _checked_rows(H), exact(M, "M") * _WEIGHT_PER_M
    if weight <= 0:
        raise InputError(f"M must be positive, and is {text(weight / _WEIGHT_PER_M)}")
    slopes, wanted = sized(g, "g", len(rows), "variables"), arithmetic_for(digits)

    arithmetic = wanted if wanted.bits <= FLOAT64_BITS else Multiprecision(wanted.bits + _SPARE_BITS)
    for _ in range(_MOST_DOUBLINGS):
        gradient, matrix = arithmetic.vector(slopes), arithmetic.symmetric_part(rows)
        if (quick := quick_step(gradient, matrix, arithmetic.number(weight), _CUBE)) is not None:
            return _rounded(quick, wanted)
        h = global_step(gradient, matrix, arithmetic.number(weight), _CUBE)
        if arithmetic is wanted or not h.norm():
            break
        # The answer is right if the system stays definite under a change of its last trusted digits.
        shift = arithmetic.number(weight) * h.norm()
        doubt = (matrix.norm() + shift) * arithmetic.roundoff / wanted.roundoff
        if matrix.shifted(shift - doubt).is_positive_definite() or _is_settled_hard_case(
            shift, doubt, arithmetic, wanted
        ):
            break
        arithmetic = Multiprecision(2 * arithmetic.bits)
    return _rounded(h, wanted)


def _plain_rows(H: Rows) -> Sequence[Sequence[Exact]] | None:
    """A square table of finite floats or mpf needs no reading, which would take longer than the step."""
    rows = H.tolist() if hasattr(H, "tolist") else H
    if not isinstance(rows, list | tuple) or not all(isinstance(row, list | tuple) for row in rows):
        return None
    if any(len(row) != len(rows) for row in rows):
        return None
    entries = list(chain.from_iterable(rows))
    kinds = set(map(type, entries))
    if kinds == {float}:
        return rows if all(map(isfinite, entries)) else None
    # The last of an mpf's parts is negative for NaN and the infinities.
    parts = [entry._mpf_ for entry in entries] if kinds == {mpf} else ()
    return (
        rows
        if parts and all(size >= 0 and abs(place) < MAX_EXPONENT for _, _, place, size in parts)
        else None
    )


def _checked_rows(H: Rows) -> Sequence[Sequence[Exact]]:
    data = Data(H, "H")
    if data.rows != data.columns:
        raise InputError(f"H must be square, and is {data.rows} by {data.columns}")
    return data.exact_rows()


def _is_settled_hard_case(shift: mpf, doubt: mpf, arithmetic: Rounding, wanted: Rounding) -> bool:
    """In the hard case the system is singular at every precision, and three times the digits settle it."""
    return shift > doubt and arithmetic.bits > 3 * wanted.bits


def _rounded(h: Point, wanted: Rounding) -> tuple[mpf, ...]:
    return tuple(wanted.export(wanted.number(entry)) for entry in h.entries())
