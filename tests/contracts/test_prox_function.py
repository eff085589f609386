"""Lemma 3.1 between two points."""

from math import prod

import pytest

import accreg
from accreg.contracts.prox_function import check_prox_function
from contracts.scripted import Run, both_sides, near, parabola

CONVEXITY, SMOOTHNESS = "lemma-3.1/uniform-convexity", "lemma-3.1/smoothness"


def between(first, second, problem, centers=((1, 2),), **values):
    run = Run(problem, "cubic-newton", first, **values)
    f_s = run.subproblem(centers)
    with run.judge.balls.working:
        check_prox_function(f_s, f_s.at(run.start), f_s.at(run.point(second)))
    return run


@both_sides
def test_the_subproblem_is_as_convex_as_its_regulariser_only_if_f_is_convex(factor, verdict):
    check = between(2, 5, parabola(1 - factor)).last(CONVEXITY)
    assert (check.verdict, check.sides) == (verdict, near((9, 9)))


def test_the_growth_of_a_cubic_regulariser():
    """The Bregman distance of 2 |x - 1|^3 / 3 from 2 to 5 is 42 - 6."""
    assert between(2, 5, parabola(0), p=2).last(CONVEXITY).sides == near((2 * 27 / 6, 36))


@pytest.mark.parametrize(("p", "nu"), [(1, 1), (2, 1), (2, 0.5), (3, 1), (3, 0.5), (4, 0.25)])
def test_the_change_of_the_regularisers_last_derivative(p, nu):
    """It is a multiple of (x - 1)^nu. Any centre's term would do, and the first is taken."""
    check = between(3, 6, parabola(), ((1, 2), (2.5, 4)), p=p, q=p + nu).last(SMOOTHNESS)
    factor = prod(j + nu for j in range(1, p))
    assert (check.verdict, check.sides) == ("held", near((factor * (5**nu - 2**nu), 2 * factor * 3**nu)))


def test_the_derivative_is_taken_along_the_line_between_the_points():
    """At (t, 12), the second derivative of |x|^3 / 3 along the first axis is |x| + t^2 / |x|."""
    run = between([5, 12], [9, 12], accreg.quadratic([[1, 0], [0, 1]]), (([0, 0], 1),), p=2)
    assert run.last(SMOOTHNESS).left == near(15 + 81 / 15 - 13 - 25 / 13)


def test_one_point_shows_nothing():
    run = between(2, 2, parabola())
    assert run.verdicts(CONVEXITY) == run.verdicts(SMOOTHNESS) == ["undecided"]
