import pytest

from accreg.steps.bregman import bregman_step
from subproblems import FINE, close, number, subproblem, vector


def plain_bregman(y, M, sigma):
    """The Bregman gradient method on exp(x), relative to 3/2 of exp(y) d^2 / 2 + M d^4 / 4.

    The regulariser sigma (x + 1)^4 / 4 stays exact.
    """

    def pull(d):
        return sigma * (y + d + 1) ** 3

    def geometry(d):
        return FINE.exp(y) * d + M * d**3

    d, passes = 0, 0
    while abs((slope := FINE.exp(y + d) + M * d**3) + pull(d)) > M * abs(d) ** 3 / 3:
        target = geometry(d) - 2 * slope / 3
        d, passes = (
            FINE.findroot(lambda d, target=target: geometry(d) + 2 * pull(d) / 3 - target, -0.1),
            passes + 1,
        )
    return y + d, passes


@pytest.mark.parametrize(("y", "M", "sigma"), [(0, 3, 0), (1, 9, 0), (0, 40, 0), (-2, 1000, 0), (0, 9, 1)])
def test_it_stops_at_the_first_point_that_meets_the_inequality(y, M, sigma):
    problem = subproblem("exp(x)", 3).with_center(vector(-1), number(sigma))
    step = bregman_step(problem, problem.expand(vector(y)), number(M))
    expected, passes = plain_bregman(y, M, sigma)
    assert close(step.x, expected)
    assert (problem.oracle.meter.points, problem.oracle.meter.calls.hessian) == (1 + passes, 1)


def test_near_the_minimiser_it_goes_on_while_the_error_shrinks():
    # Each pass leaves a third of the error, which must fall from 1e-15 to M r^3 / 3 = 1e-45.
    problem = subproblem("x^2/2", 3)
    step = bregman_step(problem, problem.expand(vector("1e-15")), number(3))
    assert abs(step.x[0]) <= 4.1e-45 and problem.oracle.meter.points > 60


def test_it_stops_at_rounding_level():
    problem = subproblem("exp(x) - 3*x", 3)
    y = vector(FINE.log(3) + FINE.mpf("1e-32"))
    assert close(bregman_step(problem, problem.expand(y), number(9)).x, FINE.log(3), 1e-33)
    assert problem.oracle.meter.points < 10


def test_it_gives_up_when_L_is_far_too_small():
    problem = subproblem("sqrt(1 + x^2)", 3)
    step = bregman_step(problem, problem.expand(vector(30)), number("1e-9"))
    assert step.gradient_norm > 0.5 and problem.oracle.meter.points < 100
