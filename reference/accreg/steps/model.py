"""Minimising a step's model: a Taylor polynomial, plus powers of distances and h, both kept exact."""

from dataclasses import dataclass
from fractions import Fraction
from math import factorial

from accreg.arithmetic.base import Matrix, Point
from accreg.arithmetic.real import mpf
from accreg.lazy import cached_property
from accreg.problems.term import Term
from accreg.steps.newton_step import convex_step
from accreg.steps.oracle import Local
from accreg.steps.proximal_newton import proximal_newton
from accreg.steps.regularizer import Regularizer
from accreg.steps.secular import jitter

_MAX_NEWTON_STEPS = 200
_MAX_HALVINGS = 200
_DESCENT_SHARE = 2.0**-10


@dataclass(frozen=True)
class Model:
    """slope.d + Taylor's terms of orders 2 to `order` at y, + M |d|^power / power + regulariser + h."""

    local: Local[mpf]  # the objective at y
    slope: Point
    order: int
    M: mpf
    power: Fraction
    regularizer: Regularizer[mpf]
    h: Term | None
    scale: mpf | int = 1  # a factor on the Hessian

    @cached_property
    def hessian(self) -> Matrix[mpf]:
        return self.local.hessian * self.scale

    @cached_property
    def pulls(self) -> Regularizer[mpf]:
        return self.regularizer.plus(self.M, self.local.x, self.power)

    def minimize(self, theta: mpf) -> tuple[Point, Point]:
        """A point T and a subgradient of h there, with a residual of theta r^(power - 1) or of rounding size.

        If the model proves not to be convex, M is too small, and the best point so far is returned.
        """
        if self.order == 1:
            return self._proximal_gradient()
        T, xi = self._first_guess()
        if self.order == 2 and self.h is None and (self.power == 2 or not self.regularizer.pulls):
            return T, xi
        here = _Trial(self, T)
        best, idle = (here.residual(xi), T, xi), 0
        for _ in range(_MAX_NEWTON_STEPS):
            if (best[1] is here.x and best[0] <= here.tolerance(theta)) or idle > 1 or not here.is_convex():
                break
            T, xi = proximal_newton(self.h, here.x, here.gradient, here.hessian)
            full = _Trial(self, T)
            there = self._backtracked(here, full)
            residual = full.residual(xi)
            progress = residual < best[0] / 2 or there.value < here.value - here.rounding
            idle = 0 if progress else idle + 1
            here, best = there, min(best, (residual, T, xi), key=lambda candidate: candidate[0])
        return best[1], best[2]

    def _proximal_gradient(self) -> tuple[Point, Point]:
        """At order 1 the power is 2, so the model is one isotropic quadratic."""
        y = self.local.x
        pulled = self.pulls.at(y)
        step = 1 / pulled.stiffness()
        gradient = pulled.added_to(self.slope)
        forward = y - gradient * step
        if self.h is None:
            return forward, forward * 0
        T = self.h.prox(forward, step)
        if self.h.enclosable:
            return T, self.h.nearest_subgradient(T, T, (y - T) * (1 / step) - gradient)
        return T, (forward - T) * (1 / step)

    def _first_guess(self) -> tuple[Point, Point]:
        """The step for the model's quadratic part. It keeps Newton's method off y, where B can be 0."""
        y, arithmetic = self.local.x, self.local.x.arithmetic
        pulled = self.regularizer.at(y)
        u, B = pulled.added_to(self.slope), pulled.curved(self.hessian)
        if self.h is None:
            return y + convex_step(u, B, self.M, self.power), u * 0
        feasible = self.h.prox(y, arithmetic.number(0)) if self.h.enclosable else y
        pull = u + self.h.nearest_subgradient(feasible, feasible, -u)
        length = convex_step(pull, B, self.M, self.power).norm() + (feasible - y).norm()
        shift = self.M * arithmetic.power(
            length or arithmetic.roundoff * y.norm() or arithmetic.number(1), self.power - 2
        )
        return proximal_newton(self.h, y, u, B.shifted(shift))

    def _backtracked(self, here: "_Trial", trial: "_Trial") -> "_Trial":
        move = trial.x - here.x
        descent = min(here.gradient.dot(move) + trial.h_value - here.h_value, here.value * 0)
        for _ in range(_MAX_HALVINGS):
            if trial.value <= here.value + _DESCENT_SHARE * descent + here.rounding:
                return trial
            move, descent = move * (here.x.arithmetic.number(1) / 2), descent / 2
            trial = _Trial(self, here.x + move)
        return here


class _Trial:
    """The model at one point."""

    def __init__(self, model: Model, x: Point) -> None:
        model.local.meter.trial()
        self.x, self._model = x, model
        self._move = move = x - model.local.x
        self._pulled = model.pulls.at(x)
        self._tensors = {2: model.hessian}
        self._tensors |= {order: model.local.tensor(order, move) for order in range(3, model.order + 1)}
        self.h_value = model.h.value(x) if model.h else x.arithmetic.number(0)
        terms = [model.slope.dot(move), self._pulled.value(), self.h_value]
        gradient, self._size = model.slope, model.slope.norm() + self._pulled.strength()
        for order, tensor in self._tensors.items():
            product = tensor @ move
            gradient = gradient + product * (x.arithmetic.number(1) / factorial(order - 1))
            terms.append(product.dot(move) / factorial(order))
        self.gradient = self._pulled.added_to(gradient)
        self.value = sum(terms[1:], terms[0])
        self.rounding = 16 * x.arithmetic.roundoff * sum(map(abs, terms), self._size * x.norm())

    @cached_property
    def hessian(self) -> Matrix[mpf]:
        hessian = self._tensors[2]
        for order in range(3, self._model.order + 1):
            hessian = hessian + self._tensors[order] * (self.x.arithmetic.number(1) / factorial(order - 2))
        hessian = self._pulled.curved(hessian)
        if hessian.norm():
            return hessian
        return hessian.shifted(
            self._size / (self.x.norm() or 1) * self.x.arithmetic.roundoff or self._model.M
        )

    def is_convex(self) -> bool:
        return (
            self._model.order < 3 or self.hessian.shifted(256 * jitter(self.hessian)).is_positive_definite()
        )

    def residual(self, xi: Point) -> mpf:
        return (self.gradient + xi).norm()

    def tolerance(self, theta: mpf) -> mpf:
        arithmetic = self.x.arithmetic
        inexact = theta * arithmetic.power(self._move.norm(), self._model.power - 1)
        return max(inexact, arithmetic.roundoff * (self._size + (self.hessian @ self.x).norm()))
