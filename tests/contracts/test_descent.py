"""The two monotone sequences, on x^2 / 2."""

import pytest

from contracts.scripted import Run, U, both_sides, claiming, near, parabola, power

DESCENT, NEWTON = "lemma-2.1/descent", "thm-4.2/newton-descent"


def cubic(x0, **values):
    return Run(parabola(), "cubic-newton", x0, p=2, M=2, **values)


def auto(x0, problem=None, **values):
    return Run(problem or parabola(), "auto", x0, claiming(3), p=2, eps=1, **values)


@both_sides
def test_cubic_newton_does_not_raise_f(factor, verdict):
    run = cubic(6).iterate(4).iterate(-4 * factor)
    assert run.verdicts(DESCENT) == ["held", verdict]
    assert run.checks(DESCENT)[0].sides == near((0, 10))


def test_an_unchanged_value_is_undecided():
    assert cubic(4).iterate(-4).verdicts(DESCENT) == ["undecided"]


def test_rounding_in_both_gradients_excuses_a_rise_over_the_steps_length():
    assert cubic(2).iterate(-6).last(DESCENT).doubt == near((6 + 2) * U * 8)
    assert cubic(6).iterate(4).last(DESCENT).doubt == near((6 + 6) * U * 2)
    assert cubic(6, theta=16 * U).iterate(4).last(DESCENT).doubt == near((6 + 6 + 1) * U * 2)


@both_sides
def test_an_inexact_step_may_raise_f_by_its_allowance_times_its_length(factor, verdict):
    """From 1 to 3, f rises by 4, and theta r^2 r = 8 theta."""
    expected = "undecided" if verdict == "held" else verdict
    assert cubic(1, theta=0.5 / factor**64).iterate(3).verdicts(DESCENT) == [expected]


@both_sides
def test_newtons_sequence_does_not_raise_f(factor, verdict):
    run = auto(6).iterate(4, sequence="newton").iterate(-4 * factor, sequence="newton")
    assert [(check.verdict, check.left) for check in run.checks(NEWTON)] == [("held", 0), (verdict, 0)]
    assert run.checks(NEWTON)[0].right == near(10)


def test_rounding_in_the_gradient_excuses_a_rise_of_newtons_sequence():
    assert auto(2).iterate(-6, sequence="newton").last(NEWTON).doubt == near(6 * U * 8)
    assert auto(2).step(2, -6, -6, sequence="newton").last(NEWTON).doubt == near(6 * U * 8)


@pytest.mark.parametrize(("x0", "x"), [(6, 4), (1, 0.5), (0, 0)])
def test_a_bare_iterate_that_does_not_rise_costs_no_gradient(x0, x):
    run = auto(x0).iterate(x, sequence="newton")
    assert (run.made(), run.judge.meter.calls.gradient) == ({NEWTON: 1}, 0)


@pytest.mark.parametrize(("values", "taylor"), [({}, []), ({"L": 2.5}, ["held"]), ({"L": 1.5}, ["violated"])])
def test_a_newton_step_shows_its_subgradient_and_tests_any_L(values, taylor):
    run = auto(5, power(3), **values).step(5, 2, 4, sequence="newton")
    assert run.verdicts("thm-4.2/newton-subgradient") == ["held"]
    assert run.verdicts("thm-4.2/newton-taylor-bound") == taylor
    assert run.last(NEWTON).right == near((125 - 8) / 3)
