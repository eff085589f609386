"""Large data as one exact scale times a table of integers, whose products BLAS computes with no rounding."""

from collections.abc import Callable, Iterator
from fractions import Fraction
from math import frexp, gcd

import numpy as np
from flint import arb

from accreg.arithmetic.layout import Array, Integers, Layout
from accreg.arithmetic.limbs import Fixed, carried, fixed, joined, split
from accreg.arithmetic.precision import FLOAT64_BITS
from accreg.arithmetic.scalars import Ball
from accreg.arithmetic.tables import CodedTable, FloatTable
from accreg.lazy import cached_property

LONGEST_INTEGER = 320  # bits; the cost of a Gram matrix grows with their square
_GUARD_BITS = 20
_WIDEST_LIMB = 26  # two fill a float, and each float that goes back to FLINT has its cost


class IntegerTable:
    """The data are `scale` times Z, whose entries have at most `bits` bits. `sizes` is |Z|, rounded.

    The products are those of Z. They are rounded once, to FLINT's current precision.
    """

    def __init__(self, layout: Layout, limbs: list[Array], sizes: Array, scale: Fraction) -> None:
        self.layout, self.limbs, self.sizes, self.scale = layout, limbs, sizes, scale
        self.bits = frexp(sizes.max())[1]
        self.width = _width(layout, self.bits)
        self._matrices = [layout.matrix(limb) for limb in limbs]
        self._size_matrix = layout.matrix(sizes)

    def fixed(self, balls: list[Ball], bits: int, *, enclose: bool) -> Fixed:
        """So many bits that the largest integer times a rounding is below the least one times the rest."""
        return fixed(balls, bits, bits + self.bits + _GUARD_BITS, self.width, enclose=enclose)

    def apply(self, x: Fixed) -> list[Ball]:
        return self._product(x, lambda matrix, columns: matrix @ columns)

    def adjoint(self, weights: Fixed) -> list[Ball]:
        return self._product(weights, lambda matrix, columns: matrix.T @ columns)

    def _product(self, vector: Fixed, multiply: Callable[[Array, Array], Array]) -> list[Ball]:
        parts = [multiply(matrix, vector.limbs).T for matrix in self._matrices]
        sums = np.zeros((len(parts) + len(parts[0]) - 1, parts[0].shape[1]), np.int64)
        for place, part in enumerate(parts):
            sums[place : place + len(part)] += part.astype(np.int64)
        radii = None if vector.radii is None else multiply(self._size_matrix, vector.radii)
        return joined(sums, self.width, vector.unit, radii, vector.radius_unit)

    def gram(self, weights: Fixed) -> list[Ball]:
        """Row by row."""
        sums: dict[int, Integers] = {0: np.zeros(self.layout.shape[1] ** 2, np.int64)}
        for k, weighted in enumerate(carried(self._weighted(weights.limbs), self.width)):
            for place, limb in enumerate(self.limbs if weighted.any() else (), k):
                sums[place] = self.layout.cross(limb, weighted).astype(np.int64).ravel() + sums.get(place, 0)
        table = np.array([sums.get(place, 0 * sums[0]) for place in range(max(sums) + 1)])
        radii = None if weights.radii is None else self.layout.gram(self.sizes, weights.radii).ravel()
        return joined(table, self.width, weights.unit, radii, weights.radius_unit)

    def _weighted(self, weights: Array) -> Iterator[Array]:
        """The table with each row times its weight, as sums of products of limbs."""
        used = {k: column for k, column in enumerate(weights.T) if column.any()}
        for place in range(weights.shape[1] + len(self.limbs) - 1):
            total = np.zeros_like(self.sizes)
            for k, limb in enumerate(self.limbs):
                if place - k in used:
                    total += limb * self.layout.by_row(used[place - k])
            yield total

    @cached_property
    def _row_squares(self) -> Integers:
        sums = np.zeros((2 * len(self.limbs) - 1, self.layout.shape[0]), np.int64)
        for j, left in enumerate(self.limbs):
            for k, right in enumerate(self.limbs[j:], j):
                sums[j + k] += self.layout.sums(left, right, 1).astype(np.int64) << (j != k)
        return sums

    def row_squares(self) -> list[Ball]:
        return joined(self._row_squares, self.width, arb(1), None, arb(0))


def _width(layout: Layout, bits: int) -> int:
    """The widest limb whose products with the data's can be added up exactly, along a row or a column."""
    room = FLOAT64_BITS - max(*layout.shape, LONGEST_INTEGER).bit_length()
    return min(max(room - bits, room // 2), _WIDEST_LIMB)


def integer_table(table: CodedTable | FloatTable) -> IntegerTable | None:
    """None if the entries are all 0, or have no common scale within `LONGEST_INTEGER` bits."""
    return _from_fractions(table) if isinstance(table, CodedTable) else _from_floats(table)


def _from_fractions(table: CodedTable) -> IntegerTable | None:
    top, bottom = gcd(*(value.numerator for value in table.distinct)), 1
    denominators = {value.denominator for value in table.distinct if value}
    longest = max(denominators, default=1).bit_length() + LONGEST_INTEGER
    for denominator in denominators:
        bottom *= denominator // gcd(bottom, denominator)
        if bottom.bit_length() > longest:
            return None
    if not top:
        return None
    integers = [value.numerator // top * (bottom // value.denominator) for value in table.distinct]
    bits = max(map(int.bit_length, integers))
    if bits > LONGEST_INTEGER:
        return None
    limbs = [limb[table.codes] for limb in split(integers, _width(table.layout, bits)).T]
    sizes = np.abs(np.array(integers, dtype=np.float64))[table.codes]
    return IntegerTable(table.layout, limbs, sizes, Fraction(top, bottom))


def _from_floats(table: FloatTable) -> IntegerTable | None:
    """Peel off limbs from the top. Scaling by a power of 2, rounding and the remainder are all exact."""
    sizes = np.abs(table.values)
    largest = sizes.max(initial=0)
    top = frexp(largest)[1]
    if not largest or top - frexp(sizes.min(where=sizes > 0, initial=largest))[1] > LONGEST_INTEGER - 80:
        return None
    width = _width(table.layout, LONGEST_INTEGER)
    limbs, rest = list[Array](), np.ldexp(table.values, width - top)
    while not limbs or rest.any():
        limbs.append(np.rint(rest))
        rest -= limbs[-1]
        rest *= 2.0**width
    exponent = top - width * len(limbs)
    if len(limbs) == 1:  # short integers leave room for wider limbs
        bits = int(np.bitwise_or.reduce(limbs[0].astype(np.int64), axis=None))
        limbs, exponent = [limbs[0] / (bits & -bits)], exponent + (bits & -bits).bit_length() - 1
    return IntegerTable(
        table.layout, limbs[::-1], np.ldexp(sizes, -exponent, out=sizes), Fraction(2) ** exponent
    )
