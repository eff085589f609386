"""Evaluating sympy expressions in any arithmetic. Nothing is generated or executed as code."""

from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from functools import reduce
from math import ceil, factorial, floor
from operator import add, mul
from typing import Generic

import sympy

from accreg.arithmetic.base import Arithmetic, S
from accreg.errors import InputError

_LARGEST_EXACT_POWER = 4096
_FUNCTIONS = {
    **{name: name for name in ("exp", "log", "sin", "cos", "tan", "sinh", "cosh", "tanh", "erf", "erfc")},
    **{name: name for name in ("asin", "acos", "atan", "asinh", "acosh", "atanh", "gamma", "floor")},
    "ceiling": "ceil",
    "sign": "sgn",
}


class Program(Generic[S]):
    """Expressions as one list of operations, with shared and constant parts computed once.

    Rational values stay exact fractions for as long as they can.
    """

    def __init__(
        self,
        outputs: Sequence[sympy.Basic],
        arithmetic: Arithmetic[S],
        fixed: Mapping[str, Fraction] | None = None,
    ) -> None:
        self._arithmetic: Arithmetic[S] = arithmetic
        self._fixed = fixed or {}
        self._slots: dict[sympy.Basic, int] = {}
        self._constants: dict[int, S | Fraction] = {}
        self._inputs: dict[str, int] = {}
        self._operations: list[tuple[int, Callable[[list[S | Fraction]], S | Fraction], list[int]]] = []
        with arithmetic.working:
            self._outputs = [self._slot(output) for output in outputs]

    def exactly(self, inputs: Mapping[str, S | Fraction | int]) -> list[S | Fraction]:
        values = dict(self._constants)
        for name, slot in self._inputs.items():
            given = inputs[name]
            values[slot] = Fraction(given) if isinstance(given, int) else given
        with self._arithmetic.working:
            for slot, operation, arguments in self._operations:
                values[slot] = operation([values[argument] for argument in arguments])
        return [values[slot] for slot in self._outputs]

    def __call__(self, inputs: Mapping[str, S | Fraction | int]) -> list[S]:
        return [self._number(value) for value in self.exactly(inputs)]

    def _slot(self, node: sympy.Basic) -> int:
        if node in self._slots:
            return self._slots[node]
        arguments = [self._slot(argument) for argument in node.args]
        slot = self._slots[node] = len(self._slots)
        if isinstance(node, sympy.Symbol):
            if node.name in self._fixed:
                self._constants[slot] = self._fixed[node.name]
            else:
                self._inputs[node.name] = slot
        elif all(argument in self._constants for argument in arguments):
            self._constants[slot] = self._operation(node)(
                [self._constants[argument] for argument in arguments]
            )
        else:
            self._operations.append((slot, self._operation(node), arguments))
        return slot

    def _operation(self, node: sympy.Basic) -> Callable[[list[S | Fraction]], S | Fraction]:
        name = type(node).__name__
        if isinstance(node, sympy.Rational):
            return lambda _: Fraction(int(node.p), int(node.q))
        if name in _FUNCTIONS:
            return lambda values: self._function(_FUNCTIONS[name], values[0])
        if name == "Pow" and getattr(node.args[0], "is_nonnegative", False):
            return lambda values: self._power(values[0], values[1], nonnegative=True)
        operations: dict[str, Callable[[list[S | Fraction]], S | Fraction]] = {
            "Add": lambda values: self._fold(add, add, values),
            "Mul": lambda values: self._fold(mul, mul, values),
            "Pow": lambda values: self._power(values[0], values[1], nonnegative=False),
            "Max": self._maximum,
            "Min": lambda values: -self._maximum([-value for value in values]),
            "Abs": lambda values: values[0].__abs__(),
            "Heaviside": lambda values: (self._arithmetic.function("sgn", self._number(values[0])) + 1) / 2,
            "Exp1": lambda _: self._function("exp", Fraction(1)),
            "Pi": lambda _: self._function("acos", Fraction(-1)),
        }
        if name not in operations:
            raise InputError(
                f"the formula or its derivatives contain {name}, which is not a real function here"
            )
        return operations[name]

    def _number(self, value: S | Fraction) -> S:
        return self._arithmetic.number(value) if isinstance(value, Fraction) else value

    def _fold(
        self,
        exact: Callable[[Fraction, Fraction], Fraction],
        inexact: Callable[[S, S], S],
        values: list[S | Fraction],
    ) -> S | Fraction:
        fractions = [value for value in values if isinstance(value, Fraction)]
        if len(fractions) == len(values):
            return reduce(exact, fractions)
        return reduce(inexact, [self._number(value) for value in values])

    def _maximum(self, values: list[S | Fraction]) -> S | Fraction:
        return self._fold(max, self._arithmetic.maximum, values)

    def _power(self, base: S | Fraction, exponent: S | Fraction, *, nonnegative: bool) -> S | Fraction:
        arithmetic = self._arithmetic
        if not isinstance(exponent, Fraction):
            return arithmetic.function("exp", exponent * arithmetic.function("log", self._number(base)))
        if exponent.denominator == 1:
            if isinstance(base, Fraction) and base and abs(exponent) <= _LARGEST_EXACT_POWER:
                return base**exponent.numerator
            return self._integer_power(self._number(base), exponent.numerator)
        number = self._number(base)
        if not nonnegative and not number >= 0:
            return arithmetic.function("log", arithmetic.number(-1))  # not finite
        return arithmetic.power(number, exponent)

    def _integer_power(self, base: S, exponent: int) -> S:
        if exponent < 0:
            if base == 0:
                return self._arithmetic.function("log", base)  # not finite
            return 1 / self._integer_power(base, -exponent)
        if exponent < 2:
            return base if exponent else self._arithmetic.number(1)
        half = self._integer_power(base, exponent // 2)  # FLINT's own power is NaN on a ball around 0
        return half * half * base if exponent % 2 else half * half

    def _function(self, name: str, argument: S | Fraction) -> S | Fraction:
        if isinstance(argument, Fraction):
            if name in ("ceil", "floor"):
                return Fraction(ceil(argument) if name == "ceil" else floor(argument))
            if name == "gamma" and argument.denominator == 1 and 0 < argument < _LARGEST_EXACT_POWER:
                return Fraction(factorial(argument.numerator - 1))
        return self._arithmetic.function(name, self._number(argument))
