"""A generated problem: exact data that any code can read, and the constants that are valid for it."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, fields
from fractions import Fraction
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from accreg import problems
from accreg.arithmetic.base import Point
from accreg.arithmetic.choice import arithmetic_for
from accreg.arithmetic.real import mpf
from accreg.formats.printing import exact_text
from accreg.lazy import cached_property
from accreg.problems import Problem
from accreg.problems.objective import Jet
from accreg.problems.term import Term

Numbers: TypeAlias = tuple[Fraction, ...]
Array: TypeAlias = NDArray[np.float64]


@dataclass(frozen=True, kw_only=True, repr=False)
class ConvexProblem:
    """Minimise g + h from x0. The fields from `kind` to `x0` are those of a problem file.

    g includes the ridge term. `value`, `gradient` and `hessian` are those of g, in float64.
    """

    kind: str
    A: tuple[Numbers, ...] = ()
    b: Numbers = ()
    Q: tuple[Numbers, ...] = ()
    c: Numbers = ()
    power: Fraction | None = None
    f: str | None = None  # a formula in x1, x2, ...
    l2: Fraction = Fraction(0)
    l1: Fraction = Fraction(0)
    box: tuple[Numbers, Numbers] | None = None  # the lower and the upper bounds
    ball: tuple[Fraction, Numbers] | None = None  # the radius and the center
    x0: Numbers
    order: int
    holder: Fraction
    L: Fraction  # a positive Hoelder constant of the derivative of `order`, with the exponent `holder`
    D: Fraction  # a positive bound on the distance from x0 to the nearest minimiser
    minimizer: Numbers | None = None  # one of them, where it is known exactly
    modulus: Fraction | None = None  # of uniform convexity, where one is known
    convexity_degree: Fraction | None = None

    @property
    def dimension(self) -> int:
        return len(self.x0)

    @cached_property
    def problem(self) -> Problem:
        """What `accreg.minimize` and `accreg.save_problem` take."""
        h, l2, x0 = self._term(), self.l2, self.x0
        if self.f is not None:
            names = [f"x{i + 1}" for i in range(self.dimension)]
            return problems.expression(self.f, names, l2=l2, h=h, x0=x0)
        if self.kind == "quadratic":
            return problems.quadratic(self.Q, self.c, l2=l2, h=h, x0=x0)
        if self.power is None:
            loss = {"logistic": problems.logistic, "squares": problems.squares}.get(self.kind)
            return (loss or problems.log_sum_exp)(self.A, self.b, l2=l2, h=h, x0=x0)
        if self.kind == "power-chain":
            return problems.power_chain(self.dimension, self.power, l2=l2, h=h, x0=x0)
        return problems.power_sum(self.A, self.b, self.power, l2=l2, h=h, x0=x0)

    def value(self, x: Iterable[float]) -> float:
        return float(self._jet(x).value())

    def gradient(self, x: Iterable[float]) -> Array:
        return _array(self._jet(x).gradient())

    def hessian(self, x: Iterable[float]) -> Array:
        matrix, arithmetic = self._jet(x).hessian(), arithmetic_for("float64")
        return np.array(
            [_array(matrix @ arithmetic.vector(unit)) for unit in np.eye(self.dimension).tolist()]
        )

    def _jet(self, x: Iterable[float]) -> Jet[mpf]:
        return self._derivatives(arithmetic_for("float64").vector(Fraction(float(entry)) for entry in x))

    @cached_property
    def _derivatives(self) -> Callable[[Point], Jet[mpf]]:
        return self.problem.objective.bind(arithmetic_for("float64"))

    def _term(self) -> Term | None:
        if self.box:
            return problems.box(*self.box)
        if self.ball:
            return problems.ball(*self.ball)
        return problems.l1(self.l1) if self.l1 else None

    def __getstate__(self) -> dict[str, object]:
        """The data alone: what is cached holds closures, which cannot be pickled."""
        return {field.name: getattr(self, field.name) for field in fields(self)}

    def __repr__(self) -> str:
        given = (field.name for field in fields(self) if getattr(self, field.name) != field.default)
        return f"ConvexProblem({', '.join(f'{name}={_shown(getattr(self, name))}' for name in given)})"


def _array(vector: Point) -> Array:
    return np.array([float(entry) for entry in vector.entries()])


def _shown(value: object) -> str:
    if isinstance(value, tuple):
        return f"[{', '.join(map(_shown, value))}]"
    return exact_text(value) if isinstance(value, Fraction) else repr(value)
