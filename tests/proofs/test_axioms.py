"""Each axiom, evaluated in three dimensions on functions whose properties are known in closed form."""

import random
from dataclasses import dataclass, replace

import pytest
import sympy

from accreg_proofs.checker import AXIOMS
from accreg_spec import axioms
from accreg_spec.language import analysis
from accreg_spec.language.terms import Vector, variables
from proofs.numeric import CAMPAIGN, TOLERANCE, holds, mp

SAMPLES = 300 if CAMPAIGN else 12


@dataclass(frozen=True)
class Function:
    """sum_i |x_i - least_i|^q / q, plus w |x - c|^q / q for each of `powers`."""

    degree: object
    order: int
    least: object
    powers: tuple = ()

    def __call__(self, x):
        plain = mp.fsum(abs(each) ** self.degree for each in x - self.least)
        return (plain + mp.fsum(w * mp.norm(x - c) ** self.degree for w, c in self.powers)) / self.degree

    def along(self, x, *directions):
        """A mixed directional derivative, by differences at high precision."""
        if not directions:
            return self(x)
        step = mp.mpf(10) ** -40
        ahead, behind = (self.along(x + side * step * directions[0], *directions[1:]) for side in (1, -1))
        return (ahead - behind) / (2 * step)

    def derivative(self, x, *directions):
        with mp.workdps(260):
            return mp.matrix([self.along(x, mp.eye(3)[:, i], *directions) for i in range(3)])

    @property
    def holder(self):
        """Without `powers`. The p-th derivative of |t|^q / q is a multiple of |t|^nu or sign(t) |t|^nu."""
        nu = self.degree - self.order
        return mp.ff(self.degree - 1, self.order - 1) * (2 ** (1 - nu) if self.order % 2 else 1)


class Scene:
    """Random values for the axioms' variables. Those that a condition ties to others are worked out."""

    def __init__(self, axiom, seed):
        self.random = random.Random(seed)
        self.values = {
            symbol: self.draw(symbol) for symbol in sorted(variables(axiom.claim, *axiom.given), key=str)
        }
        cubic = any(each.has(analysis.Smooth(axioms.F, 2, 1, axioms.L)) for each in axiom.given)
        order, nu = (2, 1) if cubic else self.random.choice([(1, 1), (2, 0.5), (2, 1), (3, 0.25), (3, 1)])
        f = Function(mp.mpf(order + nu), order, self.vector())
        self.values |= {axioms.F: f, axioms.p: mp.mpf(order), axioms.nu: mp.mpf(nu), axioms.q: f.degree}
        self.values[axioms.L] = f.holder
        self.values[axioms.M] = f.holder * self.random.choice([0.5, 1, 2, 2, 5])
        self.values |= self.operations()
        for condition in axiom.given:
            for found in condition.atoms(analysis.Property):
                self.arrange(found, f)

    def vector(self):
        return mp.matrix([self.random.uniform(-1, 1) for _ in range(3)]) * self.random.choice([0.1, 1, 3])

    def draw(self, symbol):
        if isinstance(symbol, Vector):
            return self.vector()
        edge = [0] * (not symbol.is_positive) + [1]
        return mp.mpf(
            self.random.choice([*edge, *(self.random.random() * size for size in (1, 1, 1, 4, 4, 30))])
        )

    def arrange(self, found, f):
        v, name = self.values, found.func
        if name is analysis.AddsPower:
            v[axioms.G] = replace(f, powers=((v[axioms.w], v[axioms.c]),))
            if axioms.v in v:
                v[axioms.v] = v[axioms.G].derivative(v[axioms.x])
        elif name is analysis.Subgradient and found.args[0] == axioms.F:
            v[axioms.v] = f.derivative(v[axioms.x])
        elif name is analysis.Minimises:
            v[axioms.x] = f.least
        elif (
            name is analysis.UniformlyConvex
        ):  # |t|^q / q has modulus 2^(2-q), and |h|_q^q >= 3^(1-q/2) |h|^q
            v[axioms.m] = 2 ** (2 - f.degree) * mp.mpf(3) ** (1 - f.degree / 2)
        elif name is analysis.CubicStep:
            v[axioms.T] = self.cubic_step(f, v[axioms.M], v[axioms.y])
        elif name is analysis.MinimisesPower:
            v[axioms.w] += 1
            slope = v[axioms.v]
            v[axioms.z] = v[axioms.c] - slope / mp.norm(slope) * (mp.norm(slope) / v[axioms.w]) ** (
                1 / (f.degree - 1)
            )

    @staticmethod
    def cubic_step(f, weight, y):
        def move(length):
            return mp.matrix([-abs(t) * t / (2 * abs(t) + weight * length / 2) for t in y - f.least])

        low, high = mp.zero, mp.mpf(100)
        for _ in range(250):
            middle = (low + high) / 2
            low, high = (middle, high) if mp.norm(move(middle)) > middle else (low, middle)
        return y + move(low)

    def operations(self):
        """A property is tried against its definition, on random points."""

        def pairs():
            return [(self.vector(), self.vector()) for _ in range(3)]

        def grows(f, degree=2, modulus=0):
            return all(supports(f, x, f.derivative(x), [y], degree, modulus) for x, y in pairs())

        def supports(f, x, v, points=None, degree=2, modulus=0):
            v = v if isinstance(v, mp.matrix) else mp.zeros(3, 1)
            points = points or [x + side * h / 10**6 for h, _ in pairs() for side in (1, -1, 10**6)]
            rise = (
                f(y) - f(x) - mp.fdot(v, y - x) - modulus * mp.norm(y - x) ** degree / degree for y in points
            )
            return min(rise) >= -TOLERANCE

        def smooth(f, order, nu, constant):
            def change(x, y, h):
                with mp.workdps(260):
                    return abs(f.along(x, *[h] * int(order)) - f.along(y, *[h] * int(order)))

            return all(
                change(x, y, (x - y) / mp.norm(x - y)) <= constant * mp.norm(x - y) ** nu + 1e-30
                for x, y in pairs()
            )

        def least(function, at):
            return all(
                function(at + side * h / 10**6) >= function(at) for h, _ in pairs() for side in (1, -1)
            )

        def cubic_step(f, weight, y, end):
            slope, curvature = f.derivative(y), mp.diag([2 * abs(t) for t in y - f.least])
            return least(
                lambda h: mp.fdot(slope + curvature * h / 2, h) + weight * mp.norm(h) ** 3 / 6, end - y
            )

        def model_gradient(f, order, y, x):
            return sum(
                (f.derivative(y, *[x - y] * n) / mp.factorial(n) for n in range(1, int(order))),
                f.derivative(y),
            )

        properties = {
            analysis.Convex: grows,
            analysis.UniformlyConvex: grows,
            analysis.Smooth: smooth,
            analysis.Subgradient: supports,
            analysis.Minimises: least,
            analysis.AddsPower: lambda g, f, w, c, q: all(
                abs(g(x) - f(x) - w * mp.norm(x - c) ** q / q) < 1e-40 for x, _ in pairs()
            ),
            analysis.CubicStep: cubic_step,
            analysis.MinimisesPower: lambda v, w, c, q, z: least(
                lambda x: mp.fdot(v, x) + w * mp.norm(x - c) ** q / q, z
            ),
        }
        return {
            **{
                name: lambda *given, test=test: mp.mpf(bool(test(*given)))
                for name, test in properties.items()
            },
            analysis.value: lambda f, x: f(x),
            analysis.gradient: lambda f, x: f.derivative(x),
            analysis.hessian: lambda f, x, h: f.derivative(x, h),
            analysis.model_gradient: model_gradient,
        }


def verdicts(axiom, claim, samples=SAMPLES):
    for seed in range(samples):
        values = Scene(axiom, seed).values
        if all(holds(condition, values, lenient=False) for condition in axiom.given):
            yield holds(claim, values)


@pytest.mark.parametrize("axiom", AXIOMS.values(), ids=AXIOMS)
def test_axiom_holds(axiom):
    found = list(verdicts(axiom, axiom.claim))
    assert len(found) >= 3, "too few samples met the conditions"
    assert all(found)


@pytest.mark.parametrize(
    ("axiom", "old", "new"),
    [
        (axioms.cubic_progress, sympy.sqrt(2), 3),
        (axioms.taylor_value, axioms.L, axioms.L / 2),
        (axioms.taylor_remainder, axioms.L, axioms.L / 3),
        (axioms.power_smooth, axioms.w, axioms.w / 4),
        (axioms.power_uniformly_convex, axioms.w, 4 * axioms.w),
        (axioms.sum_rule, axioms.w, -axioms.w),
        (axioms.cubic_stationary, axioms.M, 2 * axioms.M),
    ],
    ids=lambda each: getattr(each, "id", ""),
)
def test_a_wrong_axiom_would_be_noticed(axiom, old, new):
    assert not all(verdicts(axiom, axiom.claim.xreplace({old: sympy.sympify(new)}), samples=100))
