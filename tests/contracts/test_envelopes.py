"""The built-in subroutines' steps, potentials and weights, on a function with no regulariser."""

from math import sqrt

import pytest

from accreg.contracts.envelopes import EnvelopeWatch
from accreg.contracts.monitor import SingleLoop
from contracts.scripted import HAIR, Run, U, both_sides, claiming, near, parabola, power


def loop(inner, x0=8, problem=None, **values):
    run = Run(problem or parabola(), "cubic-newton", x0, inner, **values)
    with run.judge.balls.working:
        run.monitor.watch = SingleLoop(EnvelopeWatch(run.f, run.start))
    return run


def tensor(**values):
    """On x^2 / 2 with M = L = 4, a step takes y to 3 y / 4."""
    return loop("tensor", **{"L": 4, "C_A": 4} | values)


def agd():
    """The same steps, since M = 2 L."""
    return loop("agd", L=2)


@pytest.mark.parametrize(
    ("inner", "values", "corollary", "checks"),
    [
        ("tensor", {"L": 4}, "3.5", "taylor-bound step step-error progress potential growth"),
        ("adaptive-tensor", {}, "3.5", "progress potential"),
        ("adaptive-tensor", {"L": 4}, "3.5", "taylor-bound progress potential"),
        ("agd", {"L": 2}, "3.8", "taylor-bound step step-error potential growth"),
        ("superfast", {"L": 1, "p": 3}, "3.9", "step-error progress potential growth"),
        ("hyperfast", {"L": 1, "p": 3}, "3.9", "step-error potential growth"),
    ],
)
def test_the_checks_of_one_step(inner, values, corollary, checks):
    run = loop(inner, C_A=4, **values).step(8, 6, 6, weight=1 / 8)
    assert run.made() == {f"cor-{corollary}/{words}": 1 for words in ("subgradient", *checks.split())}


def test_a_step_that_stalled_has_no_weight_to_check():
    assert set(tensor().step(8, 6, 6).made()) == {
        f"cor-3.5/{words}" for words in ("subgradient", "taylor-bound", "step", "step-error")
    }


def test_of_bare_iterates_and_of_a_users_steps_nothing_is_checked():
    assert not tensor().iterate(6).made()
    assert not loop(claiming(1), L=4).step(8, 6, 6, weight=1).made()


@pytest.mark.parametrize(("T", "verdict"), [(6, "held"), (6 + HAIR, "violated"), (6 - HAIR, "violated")])
def test_a_step_minimises_its_model_with_the_M_that_is_due(T, verdict):
    check = tensor().step(8, T, T, M=99).last("cor-3.5/step")
    assert (check.verdict, check.signal) == (verdict, near(8))


@both_sides
def test_an_inexact_step_at_order_2(factor, verdict):
    """M = L + 2 theta, so from 8 to 5 the model's gradient is 5 - 9 M = -9 theta if theta = 1/3."""
    run = tensor(p=2, L=2 / 9 + (factor - 1), theta=1 / 3).step(8, 5, 5)
    check = run.last("cor-3.5/step")
    assert (check.verdict, check.sides, check.signal) == (verdict, near((3, 3)), near(8))


@both_sides
def test_a_step_is_within_L_r_of_a_proximal_step(factor, verdict):
    """From 8 to T the proximal equation misses by T - 4 r, which is 4 r at T = 64/9."""
    check = tensor().step(8, 64 / 9 * factor, 64 / 9 * factor).last("cor-3.5/step-error")
    assert (check.verdict, check.sides) == (verdict, near((32 / 9, 32 / 9)))


def test_a_step_from_hessians_alone_may_miss_by_a_third_of_its_pull():
    check = loop("superfast", p=3, L=1).step(8, 6, 6).last("cor-3.9/step-error")
    assert check.sides == near((3 * 8 - 6, 8))


@both_sides
def test_progress_is_judged_by_the_M_that_a_line_search_reports(factor, verdict):
    """v^2 / (2 M) <= v r, with v = 6 and r = 2."""
    check = loop("adaptive-tensor").step(8, 6, 6, M=1.5 / factor, weight=1).last("cor-3.5/progress")
    assert (check.verdict, check.sides) == (verdict, near((12, 12)))


def tangents(x0, *weighted):
    """The sum of a (f(T) + f'(T) (x0 - T)) for f = x^2 / 2, and its slope."""
    return sum(a * (T * x0 - T * T / 2) for a, T in weighted), sum(a * T for a, T in weighted)


def test_the_potential_of_the_estimate_sequence():
    run = tensor().step(8, 6, 6, weight=1 / 8).step(4, 3, 3, weight=1 / 4)
    constant, slope = tangents(8, (1 / 8, 6), (1 / 4, 3))
    spent = (1 / 8 * 6**2 + 3 / 8 * 3**2) / (2 * 8)
    check = run.last("cor-3.5/potential")
    assert check.sides == near((spent, constant - slope**2 / 2 - 3 / 8 * 3**2 / 2))
    assert check.doubt == near(1 / 8 * 8 * U * 2 + 3 / 8 * 4 * U * 1)


def test_at_order_2_the_estimate_sequence_grows_by_a_cube():
    constant, slope = tangents(8, (1, 6))
    room = tensor(p=2).step(8, 6, 6, weight=1).last("cor-3.5/potential").right
    assert room == near(constant - 2 / 3 * slope**1.5 - 18)


@both_sides
def test_too_large_a_weight_breaks_the_potential(factor, verdict):
    """The first step spends 2.25 a of the room 12 a - 18 a^2."""
    assert tensor().step(8, 6, 6, weight=9.75 / 18 * factor).verdicts("cor-3.5/potential") == [verdict]


@both_sides
def test_the_weights_of_the_estimate_sequence_grow_as_k_squared(factor, verdict):
    """A_k >= k^2 / (2 C_A L)."""
    run = tensor().step(8, 6, 6, weight=1 / 16).step(4, 3, 3, weight=1 / 16 / factor)
    assert (run.verdicts("cor-3.5/growth"), run.last("cor-3.5/growth").left) == (["held", verdict], 1 / 8)


def test_the_potential_and_the_growth_of_the_proximal_envelope():
    """M = L = 2 and b = 3/4. Each step adds (A + a) damping M r^3 to rho^2."""
    run = loop("anpe", p=2, L=2).step(8, 6, 6, weight=0.25).step(6, 3, 3, weight=0.5, damping=0.25)
    rho_squared, A = 0.25 * 2 * 2**3 + 0.75 * 0.25 * 2 * 3**3, 0.25 + 0.125
    constant, slope = tangents(8, (0.25, 6), (0.125, 3))
    room = constant - slope**2 / 2 - A * 3**2 / 2
    assert run.last("cor-3.8/potential").sides == near((3 / 8 * rho_squared, room))
    J = 8 ** (3 / 7) * 1.5
    assert run.last("cor-3.8/growth").sides == near(((2 / J) ** 3.5 / (2 * sqrt(rho_squared)), A))


@both_sides
def test_the_weights_of_accelerated_gradient_descent(factor, verdict):
    """A_k >= k^2 / (4 M)."""
    assert agd().step(8, 6, 6, weight=1 / 16 / factor).verdicts("cor-3.8/growth") == [verdict]


@pytest.mark.parametrize("kept", [None, 2], ids=["the last iterate", "another point"])
def test_the_potential_takes_the_value_at_the_iterate_and_the_tangent_at_the_steps_end(kept):
    run = agd().step(8, 6, 6, weight=0.25)
    run.step(8, 7, 7, weight=0.25, x=kept or run.x)
    constant, slope = tangents(8, (0.25, 6), (0.25, 7))
    assert run.last("cor-3.8/potential").right == near(constant - slope**2 / 2 - 0.5 * (kept or 6) ** 2 / 2)


def test_the_step_equation_does_not_blame_the_step_for_a_wrong_L():
    """On |x|^3 / 3 with M = L = 1, the model at 1 is least where 1 - 2 r = r^2."""
    T = 2 - sqrt(2)
    run = tensor(x0=1, problem=power(3), p=2, L=1).step(1, T, T * T)
    assert (run.verdicts("cor-3.5/step"), run.verdicts("cor-3.5/taylor-bound")) == (["held"], ["violated"])
