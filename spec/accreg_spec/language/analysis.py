"""The vocabulary of convex analysis. The axioms say all that the checker knows about it.

A property is a function that equals 1 where it holds, so that it can stand in a sympy formula.
"""

from typing import ClassVar

from sympy import Eq, Function
from sympy.logic.boolalg import Boolean

from accreg_spec.language.terms import Sort, Term


class Operation(Function):
    """A function with a fixed meaning, whose arguments have the sorts of `signature`."""

    is_real = True
    signature: ClassVar[tuple[Sort, ...]]
    sort: ClassVar[Sort] = "number"


class Property(Operation):
    @classmethod
    def of(cls, *arguments: Term) -> Boolean:
        return Eq(cls(*arguments), 1, evaluate=False)


class value(Operation):
    """F(x)."""

    signature = ("objective", "vector")


class gradient(Operation):
    """The gradient of F at x."""

    signature = ("objective", "vector")
    sort = "vector"


class hessian(Operation):
    """The Hessian of F at x, applied to h."""

    signature = ("objective", "vector", "vector")
    sort = "vector"


class model_gradient(Operation):
    """The gradient at x of the Taylor polynomial of F of order p around y."""

    signature = ("objective", "number", "vector", "vector")
    sort = "vector"


class Convex(Property):
    """F is closed and convex."""

    signature = ("objective",)


class UniformlyConvex(Property):
    """F is convex, and F(y) >= F(x) + <v, y - x> + m |y - x|^q / q for each subgradient v at x."""

    signature = ("objective", "number", "number")


class Smooth(Property):
    """The p-th derivative of F is Hoelder continuous with exponent nu and constant L."""

    signature = ("objective", "number", "number", "number")


class Subgradient(Property):
    """At x, F has the subgradient v."""

    signature = ("objective", "vector", "vector")


class Minimises(Property):
    """F is least at x."""

    signature = ("objective", "vector")


class AddsPower(Property):
    """G is F plus w |. - c|^q / q."""

    signature = ("objective", "objective", "number", "vector", "number")


class CubicStep(Property):
    """For F, with weight M, the cubic model at y is least at T."""

    signature = ("objective", "number", "vector", "vector")


class MinimisesPower(Property):
    """<v, .> + w |. - c|^q / q is least at z."""

    signature = ("vector", "number", "vector", "number", "vector")


convex = Convex.of  # (F)
uniformly_convex = UniformlyConvex.of  # (F, q, m)
smooth = Smooth.of  # (F, p, nu, L)
subgradient = Subgradient.of  # (F, x, v)
minimises = Minimises.of  # (F, x)
adds_power = AddsPower.of  # (G, F, w, c, q)
cubic_step = CubicStep.of  # (F, M, y, T)
minimises_power = MinimisesPower.of  # (v, w, c, q, z)
