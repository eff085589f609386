"""Enclosing minimisers that are known in closed form."""

import mpmath
import pytest
from flint import arb

import accreg
from accreg.arithmetic.float64 import Float64
from accreg.contracts.minimizer import Minimizer, distance_bound, enclose, enclosure_at, solve
from accreg.errors import DomainError
from accreg.steps.meter import BudgetExhausted
from contracts.scripted import OwnAbs, Run, U, near, own_parabola, parabola, power


def solved(problem, start, centers=(), solver=solve, **values):
    run = Run(problem, "cubic-newton", start, **values)
    f_s = run.subproblem(centers)
    with run.judge.balls.working:
        return solver(f_s, run.start), run.judge.meter.calls


def assert_encloses(found, x, within):
    assert abs(mpmath.fsub(found.point[0], x, exact=True)) <= found.balls.upper(found.error)
    assert found.error < within


@pytest.mark.parametrize(("sigma", "bound"), [(None, 12), (2, 6), (1 / 8, 12)])
def test_the_distance_is_the_lesser_of_what_f_and_the_regulariser_give(sigma, bound):
    run = Run(parabola(), "cubic-newton", 0)
    f_s = run.f.with_center(run.start, run.number(sigma)) if sigma else run.f
    with run.judge.balls.working:
        assert float(distance_bound(f_s, arb(-12))) == near(bound, 1e-4)


def test_nothing_bounds_the_distance_without_uniform_convexity():
    run = Run(accreg.logistic([[1], [1]], [1, -1]), "cubic-newton", 0)
    assert not distance_bound(run.f, arb(1)).is_finite()


def test_one_point_encloses_the_minimiser_and_the_least_value():
    """At 3, f = x^2 / 2 has the value 4.5, and its tangent falls by 9 on the way to 0."""
    run = Run(parabola(), "cubic-newton", 3)
    with run.judge.balls.working:
        found = enclosure_at(run.f, run.f.at(run.start))
        assert float(found.error) == near(3, 1e-4)
        assert (float(found.value.lower()), float(found.value.upper())) == near((-4.5, 4.5), 1e-4)


def test_a_distance_is_as_uncertain_as_the_minimiser():
    run = Run(parabola(), "cubic-newton", 3)
    found = Minimizer(run.judge.balls, run.start, arb(0.25), arb(0))
    distance = found.distance(run.judge.balls.vector([5]))
    assert (float(distance), float(distance.rad())) == near((2, 0.25))
    assert (float(found.around[0]), float(found.around[0].rad())) == near((3, 0.25))


@pytest.mark.parametrize(
    ("problem", "centers", "p", "x", "value"),
    [
        (lambda: parabola(c=[-3]), [], 1, 3, -4.5),
        (parabola, [(2, 1), (5, 3)], 1, 3, 9),
        (parabola, [(2, 1)], 2, 1, 5 / 6),
        (parabola, [(10, 9)], 3, 9, 42.75),
        (lambda: parabola(c=[-3], l1=1), [], 1, 2, -2),
        (lambda: parabola(h=accreg.box(1, 4)), [], 2, 1, 0.5),
        (lambda: accreg.logistic([[1], [1]], [1, -1]), [], 2, 0, float(mpmath.log(2))),
    ],
    ids=["plain", "two centres", "cubic", "quartic", "l1", "box", "locally convex"],
)
def test_the_enclosure_is_narrower_than_the_runs_rounding(problem, centers, p, x, value):
    found, _ = solved(problem(), 0.5, centers, p=p)
    assert_encloses(found, x, within=U * max(x, 0.5))
    assert float(found.value) == near(value)


@pytest.mark.parametrize(("start", "bits"), [(2.0**-100, 24), (2.0**100, 24), (1, 70)])
def test_a_degenerate_minimiser_is_enclosed_as_narrowly_at_any_scale(start, bits):
    """At |x|^3 / 3 each of Newton's steps gains one bit, and x is the square root of the gradient."""
    found, calls = solved(power(3), start, p=2, bits=bits)
    assert_encloses(found, 0, within=start * 2.0 ** (1 - bits))
    assert calls.hessian < bits + 16


@pytest.mark.parametrize("x", [2.0**-100, 2.0**100])
def test_a_locally_convex_function_is_enclosed_at_any_scale(x):
    found, _ = solved(accreg.log_sum_exp([[1 / x], [-1 / x]], [1, -1]), x)
    assert_encloses(found, x, within=U * x)


def test_a_search_from_the_minimiser_of_a_composite_problem_takes_one_step():
    _, calls = solved(accreg.power_sum([[1]], [3], 3, l1=1), 2, p=2)
    assert calls.hessian == 1


def test_the_size_of_the_minimiser_counts_when_the_start_is_zero():
    found, calls = solved(accreg.power_sum([[1]], [1], 3), 0, p=2, bits=24)
    assert_encloses(found, 1, within=2.0**-23)
    assert calls.hessian < 40


@pytest.mark.parametrize(
    "problem",
    [own_parabola, lambda: own_parabola(hessian=False), lambda: parabola(h=OwnAbs(), c=[-1])],
    ids=["hessian", "gradient only", "term"],
)
def test_a_users_code_is_solved_at_a_higher_precision(problem):
    found, _ = solved(problem(), 3, [(2, 1)], bits=54)
    assert_encloses(found, 1, within=U)


def test_a_users_float64_code_is_solved_in_float64():
    seen = []
    found, _ = solved(own_parabola(seen), 3, [(2, 1)])
    assert isinstance(found.point.arithmetic, Float64)
    assert_encloses(found, 1, within=1e-9)
    assert {type(x).__name__ for x in seen} == {"float64"}


def test_without_a_hessian_nothing_is_enclosed_locally():
    assert solved(own_parabola(hessian=False), 3, bits=64)[0] is None
    assert_encloses(solved(own_parabola(), 3, bits=64)[0], 0, within=U)


def test_the_local_bound_is_twice_the_gradient_over_the_curvature():
    """Far from 0 the gradient of 4 log cosh(x - 1) is the point's rounding error times the curvature."""
    found, _ = solved(accreg.expression("4*log(cosh(x - 1))"), 1, bits=32)
    assert found.point[0] == 1
    assert float(found.error) == near(2 * 2.0**-63, 0.01)


def test_many_minimisers_give_no_enclosure():
    assert solved(accreg.squares([[1, 1]], [0]), [1, 2])[0] is None


def test_no_minimiser_gives_no_enclosure_and_so_no_distance():
    found, _ = solved(parabola(0, c=[1]), 0, solver=enclose, bits=24)
    assert not found.distance(found.balls.vector([0])).is_finite()
    assert not found.value.is_finite()


@pytest.mark.parametrize("error", [ArithmeticError, DomainError])
def test_a_search_that_fails_gives_no_enclosure(error):
    run = Run(parabola(), "cubic-newton", 1)

    def fail():
        raise error

    run.judge.meter.visit = fail
    assert solve(run.f, run.start) is None


def test_a_minimiser_is_sought_in_up_to_500_variables():
    def search(dimension):
        run = Run(accreg.from_callables(sum, list, x0=[0] * dimension), "cubic-newton", [0] * dimension)
        run.judge.meter.budget = run.judge.meter.points
        return solve(run.f, run.start)

    assert search(501) is None
    with pytest.raises(BudgetExhausted):
        search(500)
