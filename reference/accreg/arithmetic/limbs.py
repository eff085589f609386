"""Long integers as limbs in float64 arrays, and their exact exchange with balls.

A number is the sum of its limbs, the k-th times 2^(k width). A sum of products of limbs is exact in float64,
in any order, while the sum of their sizes stays below 2^53. So BLAS can multiply long integers.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import count
from math import frexp

import numpy as np
from flint import arb, arb_mat

from accreg.arithmetic.layout import Array, Integers
from accreg.arithmetic.precision import FLOAT64_BITS, FlintPrecision
from accreg.arithmetic.scalars import Ball

# A float64 sum of up to 2^30 products of nonnegative numbers errs by less than this, if none underflows.
_SUM_MARGIN = 1 + 2.0**-20
_LEAST_RADIUS_BITS = 300  # below the largest radius, so that no product of radii and data underflows
_RANGE_BITS = 400
_JOINED_AT_ONCE = 1 << 18  # limbs


def two_to(exponent: int) -> Ball:
    return arb((1, exponent))


def split(numbers: Sequence[int], width: int) -> Array:
    """A row of limbs for each number, all with the number's sign."""
    limbs = max(1, -(-max(map(int.bit_length, numbers)) // width))
    size = 8 * (limbs * width // 64 + 2)
    packed = b"".join([abs(number).to_bytes(size, "little") for number in numbers])
    words = np.frombuffer(packed, "<u8").reshape(len(numbers), -1)
    word, offset = np.divmod(np.arange(limbs, dtype=np.uint64) * np.uint64(width), np.uint64(64))
    low, high = words[:, word] >> offset, (words[:, word + 1] << np.uint64(1)) << (np.uint64(63) - offset)
    signs = np.where(np.fromiter(map((0).__gt__, numbers), bool, len(numbers)), -1.0, 1.0)
    return np.asarray(((low | high) & np.uint64(2**width - 1)) * signs[:, None])


def carried(sums: Iterable[Array], width: int) -> Iterator[Array]:
    """The limbs of a number that is given by sums of products, each below 2^52."""
    carry, pending = np.zeros(1), iter(sums)
    while True:
        term = next(pending, None)
        if term is None and not carry.any():
            return
        total = carry if term is None else term + carry
        carry = np.rint(total * 2.0**-width)
        yield total - carry * 2.0**width


@dataclass(frozen=True)
class Fixed:
    """Balls in fixed point: each lies within radii[i] * radius_unit of its integer times `unit`."""

    limbs: Array
    unit: Ball
    radii: Array | None
    radius_unit: Ball


def fixed(balls: list[Ball], bits: int, depth: int, width: int, *, enclose: bool) -> Fixed:
    """Each ball to `bits` bits, but to no more than `depth` bits below the largest.

    Floats are the quickest way out of FLINT, so the balls are peeled a float at a time. What is left goes
    into the radii. If a ball is not finite, then neither is the unit.
    """
    limbs, peels = np.zeros((-(-depth // width), len(balls))), -(-bits // FLOAT64_BITS)
    try:
        with FlintPrecision(bits + 64):
            rest = _InRange.of(balls, 0)
            unit = rest.top + 1 - len(limbs) * width
            for left in reversed(range(peels)):
                _deposit(limbs, rest.floats, rest.exponent - unit, width)
                if left:
                    rest = _InRange.of(rest.remainders(), rest.exponent)
            sizes = (
                _InRange.of(list(map(arb.abs_upper, rest.remainders())), rest.exponent) if enclose else None
            )
    except FloatingPointError:
        return Fixed(np.zeros((len(balls), 1)), arb.nan(), None, arb(0))
    table = np.column_stack(list(carried(limbs, width)))
    if sizes is None or not (table.any() or sizes.floats.any()):
        return Fixed(table, two_to(unit), None, arb(0))
    # Each deposit dropped up to a unit. The floor covers any size that underflows.
    dropped = [unit] if table.any() else []
    top = max([*dropped, sizes.top] if sizes.floats.any() else dropped)
    floor = peels * 2.0 ** max(unit - top if dropped else -_LEAST_RADIUS_BITS, -_LEAST_RADIUS_BITS)
    return Fixed(table, two_to(unit), _times_two_to(sizes.floats, sizes.exponent - top) + floor, two_to(top))


@dataclass(frozen=True)
class _InRange:
    """The numbers `balls` times 2^exponent, with the largest midpoint well within float64's range."""

    balls: list[Ball]
    floats: Array
    exponent: int

    @staticmethod
    def of(balls: list[Ball], exponent: int) -> "_InRange":
        floats = np.fromiter(map(float, balls), np.float64, len(balls))
        if 2.0**-_RANGE_BITS < np.abs(floats).max() < 2.0**_RANGE_BITS:
            return _InRange(balls, floats, exponent)
        if not all(map(arb.is_finite, balls)):
            raise FloatingPointError
        largest = max(map(arb.abs_upper, map(arb.mid, balls)))
        if largest.is_zero():
            return _InRange(balls, floats, exponent)
        mantissa, place = largest.man_exp()
        shift = int(place) + int(mantissa).bit_length()
        return _InRange.of(list(map(two_to(-shift).__mul__, balls)), exponent + shift)

    @property
    def top(self) -> int:
        """The floats stand for numbers below 2^top."""
        return self.exponent + frexp(np.abs(self.floats).max())[1]

    def remainders(self) -> list[Ball]:
        return list(map(arb.__sub__, self.balls, self.floats.tolist()))


def _times_two_to(floats: Array, exponent: int) -> Array:
    with np.errstate(under="ignore"):
        return np.asarray(np.ldexp(floats, max(-5000, min(exponent, 5000))))


def _deposit(limbs: Array, floats: Array, shift: int, width: int) -> None:
    """Add floats * 2^shift to the limbs, to within 1. Scaling, rounding and the remainder are exact."""
    highest = min((shift + frexp(np.abs(floats).max())[1]) // width, len(limbs) - 1)
    rest = floats
    for k in range(highest, -1, -1):
        if not rest.any():
            break
        digits = np.rint(_times_two_to(rest, shift - k * width))
        limbs[k] += digits
        rest = rest - _times_two_to(digits, k * width - shift)


def joined(sums: Integers, width: int, unit: Ball, radii: Array | None, radius_unit: Ball) -> list[Ball]:
    """For each column of `sums`, unit * sum of sums[k] 2^(k width), give or take radii * radius_unit."""
    group = (FLOAT64_BITS - 1) // width
    used = {k: limb for k, limb in enumerate(_merged(sums, width, group)) if not k or limb.any()}
    columns, weights = list(used.values()), [unit * two_to(k * group * width) for k in used]
    if radii is not None:
        columns.append(radii * _SUM_MARGIN)
        weights.append(radius_unit * arb(0, 1))
    table, column = np.column_stack(columns), arb_mat(len(weights), 1, weights)
    balls: list[Ball] = []
    for part in np.array_split(table, min(len(table), table.size // _JOINED_AT_ONCE + 1)):
        balls += (arb_mat(len(part), len(weights), part.ravel().tolist()) * column).entries()
    return balls


def _merged(sums: Integers, width: int, group: int) -> list[Array]:
    """Limbs of `group` times the width. They lie around 0, so that adding them up cancels nothing."""
    columns: list[Array] = []
    carry = np.zeros(sums.shape[1], np.int64)
    for k in count():
        if k >= len(sums) and not carry.any():
            break
        total = carry + sums[k] if k < len(sums) else carry
        carry = (total + (1 << width - 1)) >> width
        limb = (total - (carry << width)) * 2.0 ** (k % group * width)
        columns.append(columns.pop() + limb if k % group else limb)
    return columns
