"""Oracle calls, early exit, and subroutines of a user's own."""

import math
from dataclasses import asdict
from fractions import Fraction
from itertools import count

import mpmath
import pytest

import accreg
from accreg.solving.solver import Solver
from support import Counting, assert_sound, report, small_logistic

KNOWN = {"L": 20, "D": 2}  # valid at every order for the counting problem


@pytest.mark.parametrize("subroutine", ["superfast", "hyperfast"])
def test_third_order_rates_from_one_hessian_an_iteration(subroutine):
    counting, hessians = Counting(), []

    def count_hessians(event):
        if isinstance(event, accreg.Iteration):
            hessians.append(counting.calls["hessian"])

    options = {"method": "ar", "subroutine": subroutine, "eps": "0.3", "max_calls": 300, "check": False}
    result = accreg.minimize(counting.problem(), callback=count_hessians, **options, **KNOWN)
    assert result.status == "converged"
    assert counting.calls == asdict(result.calls)
    assert (counting.calls["third"], hessians) == (0, list(range(1, result.iterations + 1)))
    assert counting.calls["gradient"] > 2 * result.iterations > 20


@pytest.mark.parametrize("check", [False, True])
@pytest.mark.parametrize(
    "options",
    [
        {"eps": "1e-50"},
        {"eps": "1e-10", "order": 3, "L_0": "1e-6"},
        {"method": "acnm", **KNOWN},
        {"method": "ar", "subroutine": "anpe", "early_exit": True, **KNOWN},
        {"method": "adaptive-restart", "order": 1, "early_exit": True},
    ],
)
def test_reported_calls_are_those_of_a_counting_wrapper(options, check):
    counting = Counting()
    result = accreg.minimize(counting.problem(), check=check, **{"eps": "0.03"} | options)
    assert_sound(result)
    assert not result.certified
    method, monitor = asdict(result.calls), asdict(result.check_calls)
    assert counting.calls == {name: method[name] + monitor[name] for name in method}
    assert any(monitor.values()) == check


@pytest.mark.parametrize(
    ("subroutine", "p", "holder", "constant"),
    [
        ("tensor", 1, 1, 4),
        ("tensor", 2, "0.5", 9.32),
        ("tensor", 2, 1, 27),
        ("tensor", 3, 1, 170.7),
        ("adaptive-tensor", 2, 1, 282),
        ("agd", 1, 1, 4.54),
        ("anpe", 2, 1, 54),
        ("optimal", 2, 1, 3784),
        ("optimal", 3, 1, 2.71e5),
        ("superfast", 3, 1, 1024),
        ("hyperfast", 3, 1, 1.63e6),
    ],
)
def test_the_constant_that_a_schedule_is_built_from(subroutine, p, holder, constant):
    plans, options = [], {"method": "ar", "subroutine": subroutine, "order": p, "holder": holder}
    next(Solver(small_logistic(), options, plans.append).events())
    assert float(plans[0].settings.values["C_A"]) == pytest.approx(constant, rel=6e-3)
    assert plans[0].schedule.result == (
        "thm-3.4" if "tensor" in subroutine or "super" in subroutine else "thm-3.7"
    )


def test_a_formula_allows_any_order():
    problem = accreg.expression("(x - 1)^6 + (x - 1)^2 + (x - y)^2")
    result = accreg.minimize(problem, method="ar", order=5, D=2, eps=2, max_calls=200)
    assert_sound(result)
    assert report(result, "cor-3.5/step").held
    assert math.dist(result.x, [1, 1]) < 1


def test_an_inexact_step_saves_work_and_keeps_the_guarantee():
    options = {"method": "ar", "order": 3, "eps": "0.1", "max_calls": 60}
    exact, inexact = (accreg.minimize(small_logistic(), theta=theta, **options) for theta in (0, "0.1"))
    assert_sound(inexact)
    assert inexact.calls.third / inexact.iterations < exact.calls.third / exact.iterations / 2


@pytest.mark.parametrize(("method", "result"), [("cubic-ar", "prop-2.2"), ("ar", "thm-3.4")])
def test_early_exit_ends_an_epoch_once_it_has_contracted(method, result):
    events = []
    outcome = accreg.minimize(
        accreg.power_chain(3), method=method, eps="0.05", early_exit=True, callback=events.append
    )
    assert_sound(outcome)
    assert report(outcome, f"{result}/early-exit").held
    assert next(entry for entry in outcome.contracts if entry.id.endswith("/contraction")).held
    assert outcome.iterations < events[0].length


def accelerated_gradient(task):
    """Nesterov's method with the step 1 / (L + sigma), written against the public Task alone."""
    x = y = mpmath.matrix(task.start)
    for k in count(1):
        following = y - mpmath.matrix(task.gradient(y)) / (task.L + task.sigma)
        x, y = following, following + (following - x) * (k - 1) / (k + 2)
        yield x


def test_a_users_subroutine_that_meets_its_assumption():
    mine = accreg.Subroutine(accelerated_gradient, assumption=2, constant=6)
    result = accreg.minimize(small_logistic(), method="ar", order=1, subroutine=mine, eps="0.5", D=2)
    assert_sound(result)
    assert report(result, "lemma-3.6/assumption-2-gap").held


def test_a_users_subroutine_that_does_not():
    def crawling(task):
        x = mpmath.matrix(task.start)
        while True:
            x = x - mpmath.matrix(task.gradient(x)) / (1000 * task.L)
            yield x

    mine = accreg.Subroutine(crawling, assumption=1, constant=4)
    with pytest.raises(accreg.ContractViolation) as caught:
        accreg.minimize(small_logistic(), method="ar", order=1, subroutine=mine, eps="0.5", D=2)
    assert report(caught.value.result, "lemma-3.3/assumption-1-gap").violated == 1


def test_a_users_subroutine_can_take_the_librarys_step_and_may_stop():
    def ten_steps(task):
        x = task.start
        for _ in range(10):
            x, _ = task.step(x, task.L / 10)
            yield x

    mine = accreg.Subroutine(ten_steps, assumption=1, constant=2)
    assert_sound(accreg.minimize(small_logistic(l1="0.1"), method="ar", subroutine=mine, eps="0.5", D=2))


def exact_epochs(task):
    """For f = x^2 / 2 at order 1 the subproblem is a parabola."""
    yield [task.start[0] - task.gradient(task.start)[0] / (1 + task.sigma)]


def test_theorem_3_7_as_printed_fails_for_a_small_constant():
    problem, mine = accreg.quadratic([[1]], x0=[1]), accreg.Subroutine(exact_epochs, 2, Fraction(1, 2))
    options = {"method": "ar", "order": 1, "subroutine": mine, "L": 1, "D": 1, "eps": "0.25"}
    with pytest.raises(accreg.ContractViolation) as caught:
        accreg.minimize(problem, printed=True, **options)
    assert float(caught.value.result.gradient_norm) == pytest.approx(1 / 3)
    assert_sound(accreg.minimize(problem, **options))


@pytest.mark.parametrize(
    ("subroutine", "cause"),
    [
        (accreg.Subroutine(lambda task: [], 1, 2), "no point"),
        (accreg.Subroutine(lambda task: [[1]], 1, 2), "1 entries"),
        (accreg.Subroutine(lambda task: [[5, 5]], 1, 2), "outside the domain"),
        (accreg.Subroutine(lambda task: [[0, 0]], 3, 2), "Estimated"),
        (accreg.Subroutine(lambda task: [[0, 0]], 4, 2), "Assumption 1, 2 or 3"),
        (accreg.Subroutine(lambda task: [[0, 0]], 1, 0), "positive"),
    ],
)
def test_a_faulty_subroutine_gets_a_clear_error(subroutine, cause):
    with pytest.raises(accreg.InputError, match=cause):
        accreg.minimize(small_logistic(h=accreg.box(-1, 1)), method="ar", subroutine=subroutine)
