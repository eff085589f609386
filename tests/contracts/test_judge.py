"""A subproblem as the monitor sees it."""

import pytest

import accreg
from accreg.errors import DomainError
from contracts.scripted import OwnAbs, Run, U, near, own_parabola, parabola


def on(problem, **values):
    return Run(problem, "cubic-newton", 0, **values)


def test_a_reported_number_has_its_last_bit_in_doubt():
    run = on(parabola())
    with run.judge.balls.working:
        number = run.judge.reported(run.number(8))
    assert (float(number), float(number.rad())) == near((8, 8 * U))
    assert not run.judge.reported(None).is_finite()


def test_the_judge_knows_the_symbols_that_are_bound():
    judge = on(parabola(), L=1).judge
    assert judge.knows("L", "p")
    assert not judge.knows("L", "D")


def test_each_centre_carries_the_increment_of_sigma():
    """x^2 / 2 + 2 |x - 1|^3 / 3 + 3 |x - 7|^3 / 3, at x = 4."""
    run = on(parabola(), p=2)
    f_2 = run.f.with_center(run.point(1), run.number(2)).with_center(run.point(7), run.number(5))
    with run.judge.balls.working:
        seen = f_2.at(run.point(4))
        assert (run.f.sigma, f_2.sigma) == (0, 5)
        assert float(seen.value) == near(8 + 18 + 27)
        assert float(seen.subgradient[0]) == near(4 + 18 - 27)
        assert float(seen.gradient_norm) == near(4)


@pytest.mark.parametrize(("beside", "size"), [(None, 4), (1, 4), (32, 32)])
def test_a_point_is_blurred_by_the_largest_number_that_made_it(beside, size):
    run = on(parabola(3))
    with run.judge.balls.working:
        seen = run.f.at(run.point(4), beside=beside and run.judge.balls.number(beside))
        assert float(seen.noise) == near(3 * size * U)


@pytest.mark.parametrize(
    ("x", "reported", "subgradient", "least"),
    [(2, None, 9, 6), (0, None, 3, 2), (0, 3.5, 3.5, 2), (0, 9, 5, 2)],
)
def test_the_subgradient_is_a_true_one_nearest_to_the_reported(x, reported, subgradient, least):
    """f = x^2 / 2 + 3 x + |x| and the term (x + 1)^2 / 2. At 0 the subgradients of the sum fill [3, 5]."""
    run = on(parabola(c=[3], l1=1))
    with run.judge.balls.working:
        f_1 = run.f.with_center(run.point(-1), run.number(1))
        seen = f_1.at(run.point(x), reported and run.point(reported))
        assert float(seen.subgradient[0]) == near(subgradient)
        assert float(seen.gradient_norm) == near(least)
        assert float(seen.value) == near(x**2 / 2 + 3 * x + abs(x) + (x + 1) ** 2 / 2)


@pytest.mark.parametrize(("reported", "subgradient", "of_f"), [(4.5, 4.5, 3.5), (None, 3, 2)])
def test_with_a_users_term_a_reported_subgradient_stands(reported, subgradient, of_f):
    run = on(parabola(c=[3], h=OwnAbs()))
    with run.judge.balls.working:
        f_1 = run.f.with_center(run.point(-1), run.number(1))
        seen = f_1.at(run.point(0), reported and run.point(reported))
        assert float(seen.subgradient[0]) == near(subgradient)
        assert float(seen.gradient_norm) == near(of_f)


def test_a_users_curvature_is_probed_once_beside_the_first_point_that_is_not_zero():
    seen = []
    run = on(own_parabola(seen))
    assert not seen
    with run.judge.balls.working:
        run.f.at(run.point(4))
        run.f.at(run.point(5))
    beside, at = seen
    assert at == 4
    assert 0 < abs(beside - at) < at / 100


def test_a_built_in_problem_needs_no_probe():
    assert Run(parabola(), "cubic-newton", 4).judge.meter.calls.gradient == 0


def test_a_probe_may_leave_the_domain():
    def gradient(x):
        if x[0] != 1:
            raise DomainError("outside")
        return [1]

    run = Run(accreg.from_callables(lambda x: x[0], gradient, x0=[1]), "cubic-newton", 1)
    assert run.judge.meter.calls.gradient == 1
