"""The spec's formulas as numbers."""

from collections.abc import Mapping
from fractions import Fraction
from math import ceil
from typing import Generic

import sympy

from accreg.arithmetic.balls import Balls
from accreg.arithmetic.base import Arithmetic, S
from accreg.arithmetic.program import Program
from accreg.arithmetic.scalars import fraction
from accreg.errors import InputError
from accreg_spec.constants import Edition, resolve


class Evaluator(Generic[S]):
    """Evaluates formulas in one arithmetic and one edition, with some of their symbols fixed."""

    def __init__(self, arithmetic: Arithmetic[S], edition: Edition, fixed: Mapping[str, Fraction]) -> None:
        self.arithmetic: Arithmetic[S] = arithmetic
        self._edition, self._fixed = edition, fixed
        self._programs: dict[tuple[sympy.Expr, tuple[str, ...]], Program[S]] = {}

    def using(self, arithmetic: Arithmetic[S]) -> "Evaluator[S]":
        """The same formulas at another precision."""
        return Evaluator(arithmetic, self._edition, self._fixed)

    def __call__(self, formula: sympy.Expr, /, **values: S | Fraction | int) -> S:
        """A formula's value. A symbol given here overrides a fixed one."""
        key = formula, tuple(values)
        if key not in self._programs:
            fixed = {name: value for name, value in self._fixed.items() if name not in values}
            self._programs[key] = Program([resolve(formula, self._edition)], self.arithmetic, fixed)
        return self._programs[key](values)[0]


def upper_bound(formula: sympy.Expr, edition: Edition, values: Mapping[str, Fraction]) -> Fraction:
    """A formula's exact value if it is rational, and otherwise a short decimal above it."""
    balls = Balls(128)
    (value,) = Program([resolve(formula, edition)], balls, values).exactly({})
    return value if isinstance(value, Fraction) else balls.ceiling(value)


def exact_ceiling(formula: sympy.Expr, edition: Edition, values: Mapping[str, Fraction]) -> int:
    """The ceiling of a formula of rational inputs, right also where a logarithm or a root hits an integer."""
    formula = resolve(formula, edition)
    while inner := [node for node in formula.atoms(sympy.ceiling) if not node.args[0].has(sympy.ceiling)]:
        formula = formula.xreplace({node: sympy.Integer(_ceiling(node.args[0], values)) for node in inner})
    return _ceiling(formula, values)


def _ceiling(formula: sympy.Basic, values: Mapping[str, Fraction]) -> int:
    """Enclose ever more tightly until the ball holds no integer.

    The formulas are low roots and logarithms of rational numbers. One that misses an integer does so by at
    least 2^-(a small multiple of the inputs' length), so a ball that still holds an integer far beyond that
    precision is that integer.
    """
    length = sum(value.numerator.bit_length() + value.denominator.bit_length() for value in values.values())
    bits = 128
    while True:
        balls = Balls(bits)
        (value,) = Program([formula], balls, values).exactly({})
        if isinstance(value, Fraction):
            return ceil(value)
        if not value.is_finite():
            raise InputError(f"the schedule's formula {formula} has no finite value for these parameters")
        low, high = (ceil(fraction(end)) for end in (balls.lower(value), balls.upper(value)))
        if low == high or (high == low + 1 and bits > 4096 + 64 * length):
            return low
        bits *= 4
