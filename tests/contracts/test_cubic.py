"""The cubic step. On x^2 / 2 with M = 2 it leads from 2 to 1 and from 6 to 4, since x = (y - x)^2."""

import pytest
from flint import arb

import accreg
from accreg.contracts.cubic import lowest_point, step_from
from accreg.subroutines.estimate_function import EstimateFunction
from contracts.scripted import HAIR, Run, U, both_sides, near, parabola, power

STEP, TAYLOR = "lemma-2.1/cubic-step", "lemma-2.1/taylor-bound"


def newton(x0, problem=None, M=2, **values):
    return Run(problem or parabola(), "cubic-newton", x0, p=2, M=M, **values)


@pytest.mark.parametrize(("x", "verdict"), [(4, "held"), (4 + HAIR, "violated"), (4 - HAIR, "violated")])
def test_only_the_step_itself_holds(x, verdict):
    check = newton(6).iterate(x).last(STEP)
    assert (check.verdict, check.signal) == (verdict, near(4))


def test_a_step_whose_cubic_term_is_lost_in_rounding_is_undecided():
    assert newton(2.0**-60).iterate(2.0**-120).verdicts(STEP) == ["undecided"]


@both_sides
def test_theta_allows_a_residual_of_theta_r_squared(factor, verdict):
    """From 6 to 3 the residual is |3 - 3^2| = 6."""
    assert newton(6, theta=6 / 9 / factor).iterate(3).verdicts(STEP) == [verdict]


@both_sides
def test_step_tolerance_allows_that_share_of_the_gradient_at_the_base(factor, verdict):
    assert newton(6, theta=1 / 3, step_tolerance=0.5 / factor).iterate(3).verdicts(STEP) == [verdict]


def test_a_wrong_step_is_fitted_with_another_M():
    """The step from 6 to 3 has M = 2/3, and with M = 2 its residual is as large as the gradient at 6."""
    (violation,) = newton(6).iterate(3).violations
    assert (violation.fit.factor, violation.fit.relative_error) == near((1 / 3, 1))
    (violation,) = newton(6).iterate(5).violations
    assert (violation.fit.factor, violation.fit.relative_error) == near((5, 4 / 6))


def test_a_step_in_the_wrong_direction_fits_no_M():
    run = newton([2, 0], accreg.quadratic([[1, 0], [0, 1]])).iterate([1, 1])
    assert run.violations[0].fit.factor is None


def test_a_right_step_leaves_another_violation_without_a_fit():
    (violation,) = newton(2, power(3), M=2, L=1).iterate(4 - 8**0.5).violations
    assert (violation.contract, violation.fit) == (TAYLOR, None)


@both_sides
def test_taylors_bound_is_sharp_for_a_cubic(factor, verdict):
    """The model of |x|^3 / 3 misses the gradient by r^2, and the bound is L r^2 / 2."""
    check = newton(5, power(3), L=2 / factor).iterate(2).last(TAYLOR)
    assert (check.verdict, check.sides) == (verdict, near((9, 9)))


def test_taylors_bound_needs_L():
    assert newton(6).iterate(4).made() == {STEP: 1, "lemma-2.1/descent": 1}


def rebuilt(y, x, L=0, k=0, problem=None):
    run = newton(0, problem)
    balls = run.judge.balls
    with balls.working:
        return step_from(run.f, balls.vector([y]), balls.vector([x]), arb(L), k), balls


@pytest.mark.parametrize(("M", "fits"), [(2, True), (2 + HAIR, False), (arb.nan(), None)])
def test_whether_a_step_fits_an_M(M, fits):
    step, balls = rebuilt(6, 4)
    with balls.working:
        assert step.fits(arb(M)) is fits


def test_standing_at_the_minimiser_fits_exactly():
    step, balls = rebuilt(0, 0)
    with balls.working:
        assert step.fits(arb(2)) is True


def radius(step, balls, M=2):
    with balls.working:
        return float(balls.radius(step.residual(arb(M))))


@pytest.mark.parametrize("M", [2, -2])
def test_an_uncertain_base_costs_the_third_derivative_only(M):
    """A base that is off by d moves the equation by at most (L + |M|) (r + d) d."""
    assert radius(*rebuilt(arb(6, 0.25), 4, L=3), M) == near(5 * 2.25 * 0.25)


def test_the_uncertainty_of_the_base_adds_to_the_rounding_however_small_it_is():
    d = U / 64
    assert radius(*rebuilt(arb(6, d), 4, L=3)) - radius(*rebuilt(6, 4, L=3)) == near(5 * 2 * d, 1e-3)


def test_the_tolerance_of_a_step_of_cubic_newton():
    """Both ends are uncertain by 6 U. The residual 6 + h + h |h| at h = -2 is then uncertain by 66 U."""
    assert newton(6).iterate(4).last(STEP).right == near(64 * 66 * U + 8 * 6 * U, 1e-5)


def test_the_tolerance_grows_by_half_a_gradients_rounding_error_with_each_iteration():
    first, later = (64 * radius(*rebuilt(6, 4, k=k)) for k in (0, 1000))
    assert later - first == near(500 * 6 * U, 1e-4)


def test_the_tolerance_starts_at_eight_rounding_errors_of_the_gradient():
    """They come on top of the ball's own radius, which is 64 times larger."""
    step, balls = rebuilt(6, 4)
    with balls.working:
        own = balls.radius(step.slope + step.move * step.pull(arb(2)))
    assert 64 * (radius(step, balls) - float(own)) == near(8 * 6 * U, 1e-4)


def test_the_base_is_blurred_by_its_own_rounding():
    step, balls = rebuilt(6, 4)
    assert float(balls.radius(step.base.around)) == near(6 * U)


def test_a_rounding_error_that_cannot_be_estimated_is_left_to_the_balls():
    step, _ = rebuilt(0, 1, problem=accreg.expression("x*log(x)", x0=[1]))
    assert step.noise == 0


@pytest.mark.parametrize(
    ("slope", "middle", "spread"), [(arb(9), 2, 0), (arb(0), 5, 0), (arb(0, 9), 5, 3)], ids=str
)
def test_the_lowest_point_is_within_reach_even_if_its_direction_is_lost(slope, middle, spread):
    """slope (x - 5) + |x - 5|^3 / 3 is lowest at the distance sqrt |slope| from 5."""
    run = newton(5)
    balls = run.judge.balls
    with balls.working:
        start = balls.vector([5])
        estimate = EstimateFunction(start, arb(1), run.judge.settings.power)
        estimate.tilt(arb(1), balls.vector([slope]))
        (point,) = lowest_point(balls, estimate, start).entries()
    assert (float(point), float(point.rad())) == pytest.approx((middle, spread), abs=1e-6)
