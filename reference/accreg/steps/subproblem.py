"""The subproblem f_s = g + h + regulariser, and the regularised Taylor step on it."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from fractions import Fraction

from accreg.arithmetic.base import Arithmetic, Point
from accreg.arithmetic.evaluator import Evaluator
from accreg.arithmetic.real import mpf
from accreg.problems.term import Term
from accreg.steps.curvature import require_convex_hessian, require_convex_secant
from accreg.steps.model import Model
from accreg.steps.newton_step import convex_step
from accreg.steps.oracle import Local, Oracle
from accreg.steps.regularizer import Regularizer
from accreg_spec.formulas import acnm, subroutines

_NOISE_MARGIN = 4


@dataclass(frozen=True)
class Visit:
    """A point, with a subgradient of the subproblem there and the norm of the matching subgradient of f."""

    x: Point
    subgradient: Point
    gradient_norm: mpf


@dataclass(frozen=True)
class Step(Visit):
    """The point that a step from y reached, with the regularisation M |x - y|^q / q."""

    y: Point
    M: mpf

    @property
    def length(self) -> mpf:
        return (self.x - self.y).norm()


@dataclass(frozen=True)
class Subproblem:
    """With no centres it is the problem itself. `spec` evaluates formulas with p, q, L and the rest fixed."""

    oracle: Oracle[mpf]
    h: Term | None
    order: int
    power: Fraction
    spec: Evaluator[mpf]
    regularizer: Regularizer[mpf] = field(default_factory=Regularizer)
    sigma: mpf | int = 0

    @property
    def arithmetic(self) -> Arithmetic[mpf]:
        return self.oracle.arithmetic

    def with_center(self, center: Point, sigma: mpf) -> Subproblem:
        """Add a term at `center` that brings the regulariser's total weight to `sigma`."""
        return replace(
            self, regularizer=self.regularizer.plus(sigma - self.sigma, center, self.power), sigma=sigma
        )

    def value(self, x: Point) -> mpf:
        smooth = self.oracle.at(x).value + self.regularizer.at(x).value()
        return smooth + self.h.value(x) if self.h else smooth

    def visit(self, x: Point, xi: Point | None = None) -> Visit:
        """The subgradients at x that come from the subgradient xi of h. By default, the least one of f_s."""
        gradient = self.oracle.at(x).gradient
        smooth = self.regularizer.at(x).added_to(gradient)
        if self.h is None:
            return Visit(x, smooth, gradient.norm())
        if self.h.enclosable:
            least = gradient + self.h.nearest_subgradient(x, x, -gradient)
            return Visit(x, smooth + (xi or self.h.nearest_subgradient(x, x, -smooth)), least.norm())
        if xi is not None:
            return Visit(x, smooth + xi, (gradient + xi).norm())
        xi = self.h.nearest_subgradient(x, x, -smooth)
        vagueness = 4 * self.arithmetic.context.sqrt(self.arithmetic.roundoff) * smooth.norm()
        return Visit(x, smooth + xi, (gradient + xi).norm() + vagueness)

    def expand(self, y: Point) -> Local[mpf]:
        """The objective at a point that a step is to start from."""
        local = self.oracle.at(y)
        if self.order > 1:
            require_convex_hessian(self.oracle, local)
        return local

    def step(self, at: Local[mpf], M: mpf, theta: mpf) -> Step:
        """Minimise Taylor's model of g plus M |x - y|^q / q, with h and the regulariser exact."""
        model = Model(at, at.gradient, self.order, M, self.power, self.regularizer, self.h)
        return self.arrive(at, M, *model.minimize(theta))

    def cubic_step(self, y: Point, M: mpf) -> Step:
        """Section 2's T_M(y), whose quadratic model takes in the regulariser."""
        at, pulled = self.expand(y), self.regularizer.at(y)
        weight = self.spec(acnm.model_stiffness, M=M)
        move = convex_step(pulled.added_to(at.gradient), pulled.curved(at.hessian), weight, self.power)
        return self.arrive(at, weight, y + move, None)

    def arrive(self, at: Local[mpf], M: mpf, T: Point, xi: Point | None) -> Step:
        visit = self.visit(T, xi)
        if self.order == 1:
            require_convex_secant(self.oracle, at, self.oracle.at(T))
        return Step(T, visit.subgradient, visit.gradient_norm, at.x, M)

    def makes_progress(self, step: Step) -> bool:
        """The inequality (A), on which the envelopes rest. It needs no function values."""
        v = step.subgradient
        return v.dot(step.y - step.x) >= self.spec(subroutines.progress, M=step.M, grad=v.norm())

    def noise(self, x: Point) -> mpf:
        """The rounding error to expect in a subgradient at x."""
        pulled = self.regularizer.at(x)
        size = pulled.strength() + pulled.stiffness() * x.norm() * self.arithmetic.number(self.power)
        return self.oracle.at(x).noise + self.arithmetic.roundoff * size

    def has_stalled(self, visit: Visit) -> bool:
        """Whether the subgradient is lost in rounding, or too small to move the point at all."""
        if isinstance(visit, Step) and not visit.length:
            return True
        return self.is_noise(visit)

    def is_noise(self, visit: Visit) -> bool:
        return visit.subgradient.norm() <= _NOISE_MARGIN * self.noise(visit.x)
