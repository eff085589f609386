"""The line search always ends. A bound on its trials stands in for a clock."""

import pytest

import accreg
from accreg.errors import DomainError
from accreg.solving.solver import Solver
from accreg.subroutines.line_search import search


def at_start(formula, x0):
    """The problem, a trial step from x0 that fails the test once it is asked too often, and M = 1."""
    plans, asked = [], []
    next(Solver(accreg.expression(formula, x0=[x0]), {"check": False}, plans.append).events())
    problem, start = plans[0].plain, plans[0].start

    def trial(M):
        asked.append(M)
        assert len(asked) <= 200, "the search does not end"
        return problem.step(problem.expand(start), M, M * 0)

    return problem, trial, problem.arithmetic.number(1)


def test_from_a_kink_at_0_it_gives_up_and_stays_there():
    """Every step raises f, and next to 0 none is ever so short that rounding loses it."""
    problem, trial, M = at_start("abs(x) + (x - 0.25)^2", 0)
    step, passed = search(problem, M, trial, problem.makes_progress)
    assert (passed, list(step.x)) == (False, [0])


def test_where_no_step_stays_in_the_domain_it_raises():
    problem, _, M = at_start("x^2", 1)
    asked = []

    def trial(M):
        asked.append(M)
        assert len(asked) <= 10_000, "the search does not end"
        raise DomainError("outside")

    with pytest.raises(DomainError):
        search(problem, M, trial, problem.makes_progress)


def test_a_step_to_the_mirror_image_is_refused():
    """Newton's step on |x|^1.5 goes from 1 to -1, and with a tiny M it lowers f by a hair."""
    problem, trial, M = at_start("abs(x)^1.5", 1)
    step, passed = search(problem, M / 10**6, trial, lambda step: problem.value(step.x) < 1)
    assert passed and abs(step.x[0]) < 0.7


def test_newton_s_sequence_does_not_circle_where_the_hessian_is_unbounded():
    """The gradient 1.5 |x - 0.1|^0.5 is within 1e-6 only within 4.5e-13 of the minimiser."""
    problem = accreg.expression("abs(x - 0.1)^1.5")
    result = accreg.minimize(problem, eps="1e-6", max_calls=1000, check=False)
    assert (result.status, result.certified) == ("converged", True)
    assert abs(float(result.x[0]) - 0.1) < 4.5e-13


def test_the_precision_stops_rising_at_a_kink_that_no_number_hits():
    result = accreg.minimize(accreg.expression("abs(x - 0.1)"), check=False)
    assert "kink" in result.message and result.status != "converged" and result.digits < 100
