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
    "top": (accreg.box(upper=2).fitted(2), (3, 0)),
}


class Orthant:
    def value(self, x):
        return 0

    def prox(self, x, step):
        assert step > 0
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


def on_a_line(formula, slope, order, M, h=None, sigma=0, y=0):
    local, power = subproblem(formula).oracle.at(vector(y)), Fraction(order + 1)
    regularizer = Regularizer().plus(number(sigma), vector(y), power) if sigma else Regularizer()
    return Model(local, vector(slope), order, number(M), power, regularizer, h)


def test_a_model_that_is_not_convex_gives_its_first_guess(newton_steps):
    # -2 d + d^2 / 2 - d^3 + d^4 / 4 has curvature -2 at the first guess, d = 1.
    assert close(on_a_line("x^2/2 - x^3", -2, 3, 1).minimize(number(0))[0], 1)
    assert not newton_steps


@pytest.mark.parametrize("y", [0, 5])
@pytest.mark.parametrize("term", ["none", "box", "own"])
def test_a_flat_model_at_its_minimiser_stays_there(y, term):
    h = accreg.box(lower=0).fitted(1) if term == "box" else TERMS[term][0]
    assert on_a_line("x", 0, 3, 1, h, y=y).minimize(number(0)) == (vector(y), vector(0))


def test_a_start_outside_the_box_with_no_curvature():
    T, xi = on_a_line("x", 1, 2, 3, accreg.box(lower=0).fitted(1), y=-2).minimize(number(0))
    assert T == vector(0) and close(xi, -13)


def test_an_overshooting_newton_step_is_cut_back(monkeypatch):
    newton, values = module.proximal_newton, []

    def overshooting(h, x, u, B):
        values.append(-10 * x[0] + x[0] ** 2 / 2 + x[0] ** 3 / 6 + x[0] ** 4 / 16)
        T, xi = newton(h, x, u, B)
        return (x + (T - x) * 40 if len(values) <= 3 else T), xi

    monkeypatch.setattr(module, "proximal_newton", overshooting)
    (T,), _ = on_a_line("exp(x)", -10, 3, "0.25").minimize(number(0))
    assert close(T + T**2 / 2 + T**3 / 4, 10)
    assert values[0] > values[1] > values[2] > values[3] and len(values) <= 10


@pytest.mark.parametrize("uphill", [0, 1])
def test_newtons_method_gives_up_when_it_gains_nothing(uphill, monkeypatch):
    calls = []
    monkeypatch.setattr(
        module, "proximal_newton", lambda h, x, u, B: (calls.append(x) or x + u * uphill, u * 0)
    )
    model = on_a_line("exp(x)", -2, 3, 1)
    assert close(model.minimize(number(0))[0], 1)
    assert len(calls) <= 3


@pytest.mark.parametrize("slope", ["-0.01", -500])
def test_an_inexact_step_stops_as_soon_as_its_residual_allows(slope, newton_steps):
    costs = []
    for theta in (number(10) ** -k for k in range(-1, 24)):
        newton_steps.clear()
        (d,), _ = on_a_line("exp(x)", slope, 3, 1).minimize(theta)
        d = number(d)
        assert abs(number(slope) + d + d**2 / 2 + d**3) <= theta * d**3
        costs.append(len(newton_steps))
    assert costs == sorted(costs) and costs[0] <= 1 and len(set(costs)) > 2


def test_a_short_proximal_step_gives_an_exact_subgradient():
    weight = number("0.1")
    assert on_a_line("x", 1, 1, 3, accreg.l1("0.1"), y="1e20").minimize(number(0))[1] == vector(weight)


@pytest.mark.parametrize(("y", "slope"), [(1, -13), (0, -13), (20, 9)])
def test_the_first_guess_is_exact_where_h_is_linear(y, slope, newton_steps):
    # |slope +- 2| = 11 = r / 2 + 2.5 r^2 at r = 2.
    T, _ = on_a_line("x^2/4", slope, 2, "2.5", accreg.l1(2), y=y).minimize(number("1e-30"))
    assert close(T, y + (2 if slope < 0 else -2)) and len(newton_steps) == 1


def test_newtons_method_leaves_a_point_with_no_curvature(monkeypatch):
    monkeypatch.setattr(Model, "_first_guess", lambda model: (vector(5), vector(0)))
    assert close(on_a_line("x", -12, 2, 1, sigma=2, y=5).minimize(number(0))[0], 7)


@pytest.mark.parametrize("size", [1, "1e-60"])
@pytest.mark.parametrize("h", [None, 1], ids=["smooth", "l1"])
@pytest.mark.parametrize(("move", "is_kept"), [("1.9", True), ("1.99999", False), ("2.00001", False)])
def test_a_trial_must_lower_the_model_by_a_share_of_its_slope(move, is_kept, h, size):
    """The model is size (d^2 / 2 - d), which is level again at d = 2."""
    term, size, y = h and accreg.l1(size), number(size), vector(5)
    local = subproblem("x").oracle.at(y)
    model = Model(local, vector(-size * (2 if h else 1)), 2, size, Fraction(2), Regularizer(), term)
    here, trial = module._Trial(model, y), module._Trial(model, y + vector(move))
    assert (model._backtracked(here, trial) is trial) == is_kept
