"""A step on a Taylor model: its subgradient, and the model's error."""

import pytest

from accreg.contracts.taylor import SeenStep
from accreg.steps.subproblem import Step
from contracts.scripted import HAIR, OwnAbs, Run, both_sides, near, parabola, power


def checked(check, problem, y, T, v=None, **values):
    run = Run(problem, "cubic-newton", y, **values)
    step = Step(run.point(T), None if v is None else run.point(v), None, run.start, None)
    with run.judge.balls.working:
        check(SeenStep(run.f, step), "c")
    return run


@both_sides
@pytest.mark.parametrize(("p", "L"), [(1, 1), (2, 2), (3, 6), (4, 24)])
def test_taylors_bound_is_sharp_for_the_next_power(p, L, factor, verdict):
    """The model of x^(p+1) / (p+1) misses the gradient by r^p, and the bound is L r^p / p!."""
    check = checked(SeenStep.check_taylor, power(p + 1), 5, 2, p=p, L=L / factor).last("c")
    assert (check.verdict, check.sides) == (verdict, near((3**p, 3**p)))


def test_a_violation_names_the_least_L_rounded_down():
    run = checked(SeenStep.check_taylor, parabola("3.14159"), 5, 2, L="1.234567")
    (violation,) = run.judge.ledger.fresh
    assert violation.meaning == "L = 1.23457 is too small, and this run shows that L is at least 3.141"


@pytest.mark.parametrize("term", [{"l1": 1}, {"h": OwnAbs()}], ids=["built in", "own"])
@pytest.mark.parametrize(
    ("T", "v", "verdict"),
    [
        (2, 6, "held"),
        (2, 6 + HAIR, "violated"),
        (2, 6 - HAIR, "violated"),
        (0, 2 + HAIR, "held"),
        (0, 4 - HAIR, "held"),
        (0, 2 - HAIR, "violated"),
        (0, 4 + HAIR, "violated"),
    ],
)
def test_a_reported_vector_must_be_a_subgradient(term, T, v, verdict):
    """x^2 / 2 + 3 x + |x| has the gradient 6 at 2, and all of [2, 4] at 0."""
    check = checked(SeenStep.check_subgradient, parabola(c=[3], **term), 5, T, v).last("c")
    assert (check.verdict, check.signal) == (verdict, near(v))


def test_with_no_term_the_subgradient_is_the_gradient():
    assert checked(SeenStep.check_subgradient, parabola(), 5, 2, 2.5).last("c").left == near(0.5)


@pytest.mark.parametrize("length", [2.0**-200, 2.0**200])
@pytest.mark.parametrize("slope", [2.0**-200, 2.0**200])
def test_a_users_term_is_tested_by_its_prox_at_any_scale(length, slope):
    problem = parabola(3 * slope / length, h=OwnAbs(slope))
    right, wrong = (
        checked(SeenStep.check_subgradient, problem, 0, length, v * slope).last("c") for v in (4, 4.5)
    )
    assert (right.verdict, wrong.verdict, wrong.left) == ("held", "violated", near(slope / 2))


def test_a_zero_subgradient_at_the_minimiser_shows_nothing():
    assert checked(SeenStep.check_subgradient, parabola(h=OwnAbs()), 5, 0, 0).verdicts("c") == ["undecided"]


def test_a_step_that_reports_no_subgradient_has_no_such_check():
    assert not checked(SeenStep.check_subgradient, parabola(), 5, 2).made()
