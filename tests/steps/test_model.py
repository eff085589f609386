"""Models whose slope is chosen so that a given point is the minimiser."""

from fractions import Fraction

import pytest

import accreg
from accreg.problems.custom_term import Custom
from accreg.steps import model as module
from accreg.steps.model import Model
from accreg.steps.regularizer import Regularizer
from subproblems import FINE, close, counting, number, subproblem, vector

TERMS = {
    "none": (None, (0, 0)),
    "l1": (accreg.l1(2), (2, 1)),
    "box": (accreg.box(lower=0).fitted(2), (0, -3)),
}


class Orthant:
    def value(self, x):
        return 0

    def prox(self, x, step):
        return [max(entry, 0) for entry in x]


TERMS["own"] = (Custom(Orthant()), (0, -3))


def posed(order, power, term="none", sigma=0, T=(2, 0), M=3, scale=1):
    """g = exp(x) + exp(y) at y = (0, 1), and a regulariser centred at (-1, 4)."""
    (h, xi), q = TERMS[term], FINE.convert(Fraction(power))
    move, offset = FINE.matrix(T) - FINE.matrix([0, 1]), FINE.matrix(T) - FINE.matrix([-1, 4])
    taylor = [
        FINE.exp(i)
        * sum(move[i] ** j / FINE.factorial(j) * (scale if j == 1 else 1) for j in range(1, order))
        for i in range(2)
    ]
    pulls = M * FINE.norm(move) ** (q - 2) * move + sigma * FINE.norm(offset) ** (q - 2) * offset
    slope = vector(*(-FINE.matrix(xi) - FINE.matrix(taylor) - pulls))
    regularizer = (
        Regularizer().plus(number(sigma), vector(-1, 4), Fraction(power)) if sigma else Regularizer()
    )
    local = subproblem(EXPONENTIALS).oracle.at(vector(0, 1))
    return Model(local, slope, order, number(M), Fraction(power), regularizer, h, number(scale))


EXPONENTIALS = accreg.expression("exp(x) + exp(y)")


@pytest.fixture
def newton_steps(monkeypatch):
    return counting(monkeypatch, module, "proximal_newton")


@pytest.mark.parametrize("term", TERMS)
@pytest.mark.parametrize("sigma", [0, 5])
@pytest.mark.parametrize(("order", "power"), [(1, 2), (2, 2), (2, "2.5"), (2, 3), (3, 4), (4, 5)])
def test_the_minimiser_and_the_subgradient_of_h(order, power, sigma, term, newton_steps):
    T, xi = posed(order, power, term, sigma).minimize(number(0))
    assert close(T, [2, 0], 1e-31) and close(xi, TERMS[term][1], 1e-30)
    has_closed_form = order == 1 or (order == 2 and term == "none" and (power == 2 or not sigma))
    assert len(newton_steps) <= (0 if has_closed_form else 9)


def test_a_scaled_hessian():
    assert close(posed(2, 4, scale=7).minimize(number(0))[0], [2, 0])


@pytest.mark.parametrize("T", [("0.02", "1.01"), (20, 10)])
def test_an_inexact_step_stops_as_soon_as_its_residual_allows(T, newton_steps):
    model = posed(3, 4, sigma=5, T=T)
    exact, costs = vector(*T), []
    for theta in ["1e-20", "1e-6", "1e-1"]:
        newton_steps.clear()
        found, _ = model.minimize(number(theta))
        costs.append(len(newton_steps))
        # The model's curvature is at least 1, so the distance is at most the residual.
        assert (found - exact).norm() <= number(theta) * (found - vector(0, 1)).norm() ** 3
    assert costs[0] > costs[1] > costs[2]


def at_the_origin(formula, slope, order, M, h=None, sigma=0, y=0):
    local, power = subproblem(formula).oracle.at(vector(y)), Fraction(order + 1)
    regularizer = Regularizer().plus(number(sigma), vector(y), power) if sigma else Regularizer()
    return Model(local, vector(slope), order, number(M), power, regularizer, h)


def test_a_model_that_is_not_convex_gives_its_first_guess(newton_steps):
    # -2 d + d^2 / 2 - d^3 + d^4 / 4 has curvature -2 at the first guess, d = 1.
    assert close(at_the_origin("x^2/2 - x^3", -2, 3, 1).minimize(number(0))[0], 1)
    assert not newton_steps


@pytest.mark.parametrize("y", [0, 5])
@pytest.mark.parametrize("term", ["none", "box", "own"])
def test_a_flat_model_at_its_minimiser_stays_there(y, term):
    h = accreg.box(lower=0).fitted(1) if term == "box" else TERMS[term][0]
    assert at_the_origin("x", 0, 3, 1, h, y=y).minimize(number(0)) == (vector(y), vector(0))


def test_a_start_outside_the_box_with_no_curvature():
    T, xi = at_the_origin("x", 1, 2, 3, accreg.box(lower=0).fitted(1), y=-2).minimize(number(0))
    assert T == vector(0) and close(xi, -13)


def test_an_overshooting_newton_step_is_cut_back(monkeypatch):
    newton, values = module.proximal_newton, []

    def overshooting(h, x, u, B):
        values.append(-10 * x[0] + x[0] ** 2 / 2 + x[0] ** 3 / 6 + x[0] ** 4 / 16)
        T, xi = newton(h, x, u, B)
        return (x + (T - x) * 40 if len(values) <= 3 else T), xi

    monkeypatch.setattr(module, "proximal_newton", overshooting)
    (T,), _ = at_the_origin("exp(x)", -10, 3, "0.25").minimize(number(0))
    assert close(T + T**2 / 2 + T**3 / 4, 10)
    assert values[0] > values[1] > values[2] > values[3] and len(values) <= 10


def test_newtons_method_gives_up_when_it_gains_nothing(monkeypatch):
    calls = []
    monkeypatch.setattr(module, "proximal_newton", lambda h, x, u, B: (calls.append(x) or x + u, u * 0))
    model = at_the_origin("exp(x)", -2, 3, 1)
    assert close(model.minimize(number(0))[0], 1)
    assert len(calls) <= 3
