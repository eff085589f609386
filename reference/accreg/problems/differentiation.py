"""The chain rule over a sympy expression, for real arguments.

sympy's `diff` takes seconds on the third derivative of a small formula, since it revisits shared parts and
asks of each whether it is real. This visits each part once, and takes the functions' derivatives from sympy.
"""

import sympy

from accreg.errors import InputError

_ZERO = sympy.Integer(0)


class Differentiation:
    """The derivative along a direction, which maps some symbols to their rates of change."""

    def __init__(self, direction: dict[sympy.Expr, sympy.Expr]) -> None:
        self._known = dict(direction)

    def __call__(self, node: sympy.Expr) -> sympy.Expr:
        if node not in self._known:
            self._known[node] = self._derivative(node)
        return self._known[node]

    def _derivative(self, node: sympy.Expr) -> sympy.Expr:
        if isinstance(node, sympy.sign | sympy.Heaviside):  # flat on both sides of its jump
            return _ZERO
        parts = [part for part in node.args if isinstance(part, sympy.Expr)]
        rates = {index: rate for index, part in enumerate(parts) if (rate := self(part)) != _ZERO}
        return sympy.Add(*(_partial(node, parts, index) * rate for index, rate in rates.items()))


def _partial(node: sympy.Expr, parts: list[sympy.Expr], index: int) -> sympy.Expr:
    if isinstance(node, sympy.Add):
        return sympy.Integer(1)
    if isinstance(node, sympy.Mul):
        return sympy.Mul(*parts[:index], *parts[index + 1 :])
    if isinstance(node, sympy.Pow):
        base, exponent = parts
        return node * sympy.log(base) if index else exponent * base ** (exponent - 1)
    if isinstance(node, sympy.floor | sympy.ceiling) or not hasattr(node, "fdiff"):
        raise InputError(f"the formula contains {type(node).__name__}, which has no derivative here")
    partial: sympy.Expr = node.fdiff(index + 1)
    return partial
