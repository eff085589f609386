import pytest

import accreg
from accreg.errors import NotConvexError
from accreg.steps.subproblem import Step, Visit
from subproblems import NUMBERS, close, number, subproblem, vector


class Absolute:
    def value(self, x):
        return 3 * abs(x[0])

    def prox(self, x, step):
        return [x[0] - max(-3 * step, min(3 * step, x[0]))]


def regularised(h=None, order=1):
    """x^2 / 2 + 2 x + h, with the weights 3 at 1 and 4 at -2."""
    plain = subproblem("x^2/2 + 2*x", order, h=h)
    return plain.with_center(vector(1), number(3)).with_center(vector(-2), number(7))


@pytest.mark.parametrize(("h", "value"), [(None, "39.5"), (accreg.l1(3), "45.5")], ids=["smooth", "l1"])
def test_the_value(h, value):
    assert close(regularised(h).value(vector(2)), value)


@pytest.mark.parametrize(
    ("h", "xi", "subgradient", "gradient_norm"),
    [
        (None, None, 7, 2),
        (accreg.l1(3), None, 4, 0),
        (accreg.l1(3), 1, 8, 0),
        (Absolute(), 1, 8, 3),
        (Absolute(), None, 4, 1),
    ],
    ids=["smooth", "least", "given", "own, given", "own, least"],
)
def test_the_subgradients_at_a_kink(h, xi, subgradient, gradient_norm):
    visit = regularised(h).visit(vector(0), xi and vector(xi))
    assert close(visit.subgradient, subgradient, 1e-15) and close(visit.gradient_norm, gradient_norm, 1e-15)


def test_an_estimated_subgradient_is_never_said_to_be_smaller_than_it_may_be():
    for scale in ["1e-9", 1]:
        norm = subproblem(f"{scale}*x", 1, h=Absolute()).visit(vector(0)).gradient_norm
        assert 1e-18 < norm / number(scale) < 1e-15


def test_a_step_keeps_the_regulariser_exact():
    # 4 + 2 (T - 2) + 3 (T - 1) + 4 (T + 2) = 0.
    step = regularised().step(regularised().expand(vector(2)), number(2), number(0))
    assert close(
        [9 * step.x[0], step.y[0], step.M, 9 * step.length, 9 * step.subgradient[0]], [-5, 2, 2, 23, 23]
    )


def test_the_cubic_step_expands_the_regulariser():
    # At 2, x^2 / 2 + |x|^3 / 3 has slope 6 and curvature 5, so r = 1 solves 6 = 5 r + r^2.
    step = subproblem("x^2/2").with_center(vector(0), number(1)).cubic_step(vector(2), number(2))
    assert close([step.x[0], step.M, step.subgradient[0], step.gradient_norm], [1, 1, 2, 1])


@pytest.mark.parametrize(("length", "passes"), [(1, True), ("0.999", False)])
def test_progress(length, passes):
    # At q = 2, (A) is v (y - T) >= v^2 / (2 M).
    step = Step(vector(5), vector(4), number(4), vector(5) + vector(length), number(2))
    assert subproblem("x", 1).makes_progress(step) == passes


@pytest.mark.parametrize("order", [1, 2])
def test_negative_curvature_is_seen_at_each_order(order):
    problem = subproblem("-x^2", order)
    with pytest.raises(NotConvexError):
        problem.step(problem.expand(vector(1)), number(9), number(0))
    assert (problem.oracle.meter.calls.hessian, problem.oracle.meter.points) == (order - 1, 3 - order)


@pytest.mark.parametrize(
    ("x", "center", "size"), [("1e9", "1e9", 2 * 7e9), (0, "1e9", 7e9), ("1e9", 0, 3 * 7e9)]
)
def test_the_regulariser_adds_its_rounding_error(x, center, size):
    problem = subproblem("x", 1).with_center(vector(center), number(7))
    assert close(problem.noise(vector(x)), size * NUMBERS.roundoff, 1e-6)


def test_a_stall():
    problem, x = subproblem("x^2", 1), vector(1000)
    assert problem.has_stalled(Visit(x, vector("1e-32"), number(1)))
    assert not problem.has_stalled(Visit(x, vector("1e-29"), number(1)))
    assert problem.has_stalled(Step(x, vector(1), number(1), x, number(1)))
    assert not problem.has_stalled(Step(x, vector(1), number(1), vector(0), number(1)))
    assert subproblem(accreg.squares([[1]], [0])).is_noise(Visit(vector(0), vector(0), number(0)))
