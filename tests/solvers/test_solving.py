"""`minimize` and `iterate` on the inputs that break other solvers."""

import math
import pickle
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from itertools import islice

import flint
import mpmath
import numpy as np
import pytest
from mpmath import mp

import accreg
from support import Counting, assert_sound, fraction, report, small_logistic

METHODS = [
    "auto",
    "cubic-newton",
    "acnm",
    "cubic-ar",
    "ar",
    "adaptive-ar",
    "guess-and-check",
    "restart",
    "adaptive-restart",
]
LOG_2 = accreg.expression("exp(x) - 2*x")


@pytest.mark.parametrize("method", ["auto", "cubic-newton", "acnm", "cubic-ar", "ar", "restart"])
def test_a_flat_function_does_not_converge_falsely(method):
    result = accreg.minimize(accreg.expression("1e-20 * (x - 1)^2 / 2"), eps="1e-40", method=method)
    assert_sound(result)
    assert abs(fraction(result.x[0]) - 1) <= Fraction(1, 10**20)


@pytest.mark.parametrize("method", METHODS)
def test_one_call_exhausts_the_budget(method):
    result = accreg.minimize(small_logistic(), eps="1e-3", method=method, max_calls=1)
    assert (result.status, result.x, result.calls.gradient) == ("budget-exhausted", (0, 0), 1)
    assert result.gradient_norm == pytest.approx(math.hypot(5, -2) / 8)


def test_an_exhausted_budget_gives_the_best_point_seen():
    norms = []
    result = accreg.minimize(
        small_logistic(),
        eps="1e-9",
        method="acnm",
        max_calls=4,
        callback=lambda e: norms.append(e.gradient_norm),
    )
    assert result.status == "budget-exhausted"
    assert result.gradient_norm == pytest.approx(min(norms), rel=1e-12)
    assert min(norms) < norms[-1]


@pytest.mark.parametrize("method", ["auto", "cubic-newton", "acnm", "cubic-ar"])
def test_an_unreachable_eps_names_the_digits_that_reach_it(method):
    result = accreg.minimize(LOG_2, eps="1e-80", digits=30, method=method, L=3, D=1)
    assert result.status == "precision-exhausted"
    assert result.iterations < 20
    needed = int(re.search(r"about (\d+) digits", result.message)[1])
    assert 80 <= needed <= 90
    assert_sound(accreg.minimize(LOG_2, eps="1e-80", digits=needed))


def test_the_precision_rises_when_the_minimiser_needs_it():
    # Nothing at the start shows that the minimiser is large and the slope there steep.
    problem = accreg.expression("sqrt(1e-40 + (x - 1/3)^2)")
    result = accreg.minimize(problem, eps="1e-25")
    assert_sound(result)
    assert result.digits > 45
    assert abs(fraction(result.x[0]) - Fraction(1, 3)) <= Fraction(2, 10**45)


@pytest.mark.parametrize(("method", "eps"), [("auto", "1e-20"), ("acnm", "1e-2"), ("cubic-newton", "1e-3")])
def test_separable_data_get_a_small_gradient_and_no_claim_on_a_distance(method, eps):
    result = accreg.minimize(accreg.logistic([[1], [-1]], [1, -1]), eps=eps, method=method)
    assert_sound(result)
    assert 1 / (1 + mpmath.exp(result.x[0])) <= float(eps)
    assert result.distance is None
    rests_on_distance = {"lemma-2.1/rate", "thm-4.2/first-guess", "thm-4.2/count"}
    assert not [entry for entry in result.contracts if entry.id in rests_on_distance and entry.held]


def test_log_sum_exp_from_a_huge_start():
    result = accreg.minimize(accreg.log_sum_exp([[1, 0], [0, 1], [-1, -1]], x0=[1e10, 1e10]), eps="1e-20")
    assert_sound(result)
    assert float(result.value) == pytest.approx(math.log(3))


def test_the_callers_precision_neither_matters_nor_changes():
    problem, answers = accreg.expression("(x - 0.1)^2 / 2"), []
    for dps, bits in ((15, 53), (3, 10), (300, 999)):
        with mp.workdps(dps), flint.ctx.workprec(bits):
            answers.append(accreg.minimize(problem, eps="1e-101", digits=100))
            assert (mp.dps, flint.ctx.prec) == (dps, bits)
    assert answers[0] == answers[1] == answers[2]
    assert abs(fraction(answers[0].x[0]) - Fraction(1, 10)) < Fraction(1, 10**101)


def test_the_precision_is_the_callers_between_yields_and_after_an_error():
    before = mp.prec, flint.ctx.prec
    for _ in islice(accreg.iterate(Counting().problem(), method="acnm", L=3, digits=60), 3):
        assert (mp.prec, flint.ctx.prec) == before
    with pytest.raises(ZeroDivisionError):
        accreg.minimize(accreg.from_callables(lambda x: 1 / 0, lambda x: [1 / 0], x0=[0]))
    assert (mp.prec, flint.ctx.prec) == before


def test_threads_at_different_precisions():
    def solve(digits):
        return accreg.minimize(LOG_2, eps=f"1e-{digits}", digits=digits + 5).x[0]

    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    try:
        with ThreadPoolExecutor(4) as pool:
            found = dict(zip((20, 200, 50, 120), pool.map(solve, (20, 200, 50, 120)), strict=True))
    finally:
        sys.setswitchinterval(interval)
    with mp.workdps(220):
        assert all(abs(x - mpmath.log(2)) < mpmath.mpf(10) ** -digits for digits, x in found.items())


@pytest.mark.parametrize("method", ["auto", "cubic-newton", "acnm", "cubic-ar", "ar", "restart"])
def test_too_small_an_L_is_named_with_the_least_value_seen(method):
    with pytest.raises(accreg.ContractViolation, match=r"L = 0\.0001 is too small") as caught:
        accreg.minimize(accreg.logistic([[2]], [1], l2=1), L="1e-4", eps="1e-3", method=method)
    violation = pickle.loads(pickle.dumps(caught.value))
    assert 0.05 < float(re.search(r"at least ([\d.]+)", str(violation))[1]) <= 8 / (6 * 3**0.5)
    assert violation.contract.endswith("taylor-bound")
    assert violation.left > violation.right
    assert (violation.result.status, violation.result.iterations) == ("contract-violated", 1)


def test_contracts_survive_python_O():
    program = "import accreg; accreg.minimize(accreg.logistic([[2]], [1], l2=1), L='1e-4', method='acnm')"
    assert (
        "ContractViolation"
        in subprocess.run([sys.executable, "-O", "-c", program], capture_output=True, text=True).stderr
    )


def test_too_small_a_D_is_named():
    with pytest.raises(accreg.ContractViolation, match=r"D = 0\.01 is less than the distance"):
        accreg.minimize(small_logistic(), method="cubic-ar", D="0.01", eps="1e-3")


@pytest.mark.parametrize("options", [{}, {"method": "cubic-newton", "L": 24}, {"digits": "float64"}])
def test_negative_curvature_is_an_error_with_the_point(options):
    with pytest.raises(accreg.NotConvexError, match=r"x = \(0\.1\).* is -1\.88$"):
        accreg.minimize(accreg.expression("x^4 - x^2", x0=["0.1"]), **options)


@pytest.mark.parametrize("order", [1, 2])
def test_negative_curvature_of_a_users_functions(order):
    functions = [
        lambda x: x[0] ** 4 - x[0] ** 2,
        lambda x: [4 * x[0] ** 3 - 2 * x[0]],
        lambda x: [[12 * x[0] ** 2 - 2]],
    ]
    with pytest.raises(accreg.NotConvexError, match="curvature"):
        accreg.minimize(accreg.from_callables(*functions[: order + 1], x0=["0.1"]))


def test_a_saddle_at_the_start_is_not_called_a_minimiser():
    with pytest.raises(accreg.NotConvexError):
        accreg.minimize(accreg.quadratic([[1, 0], [0, -1]]))


def test_a_hessian_that_cancels_to_zero_is_not_called_negative():
    assert_sound(accreg.minimize(accreg.expression("x^4 - 4*x^3 + 6*x^2 - 4*x"), eps="1e-30", digits=34))


def test_an_unbounded_problem_says_so():
    result = accreg.minimize(accreg.quadratic([[1, 0], [0, 0]], [1, 1]), check=False)
    assert result.status == "budget-exhausted"
    assert "unbounded below" in result.message


def test_a_formula_is_kept_inside_its_domain():
    result = accreg.minimize(accreg.expression("x - log(x)", x0=[10]), eps="1e-20")
    assert abs(fraction(result.x[0]) - 1) < 2e-20
    with pytest.raises(accreg.InputError, match=r"not finite at x = \(-1\)"):
        accreg.minimize(accreg.expression("x - log(x)", x0=[-1]))


@pytest.mark.parametrize("method", METHODS)
def test_a_start_at_the_minimiser_returns_at_once(method):
    result = accreg.minimize(accreg.power_chain(3, x0=[3, 2, 1]), eps="1e-20", method=method)
    assert (result.status, result.iterations, result.x, result.calls.hessian) == (
        "converged",
        0,
        (3, 2, 1),
        0,
    )


@pytest.mark.parametrize("method", ["cubic-newton", "acnm"])
def test_steps_forced_past_convergence_stay_put(method):
    events = list(islice(accreg.iterate(accreg.quadratic([[1, 0], [0, 1]]), method=method, L=1), 5))
    assert [(event.k, list(event.x)) for event in events] == [(k, [0, 0]) for k in range(1, 6)]


def test_acnm_follows_algorithm_2_1():
    """f = x^2 / 2 from 1 with L = 1, where T_M(y) solves y - r = M r^2 / 2 for r = |y - T|."""

    def T(M, y):
        return y - math.copysign((math.sqrt(1 + 2 * M * abs(y)) - 1) / M, y)

    expected, slope, C = [T(1, 1)], 0, 12 / (math.sqrt(2) - 1) ** 2
    for k in range(1, 30):
        a, nu = (k + 1) * (k + 2) / 2, 1 - math.copysign(math.sqrt(2 * abs(slope) / C), slope)
        expected.append(T(2, expected[-1] + 3 / (k + 3) * (nu - expected[-1])))
        slope += a * expected[-1]
    events = islice(accreg.iterate(accreg.quadratic([[1]], x0=[1]), method="acnm", L=1), 30)
    assert [float(event.x[0]) for event in events] == pytest.approx(expected, abs=1e-13)


def test_events_are_immutable_and_hold_plain_mpf():
    started, first = islice(accreg.iterate(small_logistic(), method="cubic-ar"), 2)
    assert {type(v) for v in (started.sigma, first.x[0], first.gradient_norm, first.step.M, *first.x[:])} == {
        mpmath.mpf
    }
    with pytest.raises(AttributeError):
        first.k = 2


def test_the_printed_proposition_fails_where_the_repaired_one_holds():
    problem = accreg.expression("2*x^2 + abs(x)^3/6", x0=[1])
    options = {"method": "cubic-ar", "L": 1, "D": 1, "eps": 4}
    with pytest.raises(accreg.ContractViolation) as caught:
        accreg.minimize(problem, printed=True, **options)
    assert (caught.value.contract, float(caught.value.left), caught.value.right) == (
        "prop-2.2/gradient",
        4.5,
        4,
    )
    assert accreg.minimize(problem, printed=True, check=False, **options).status == "budget-exhausted"
    assert_sound(accreg.minimize(problem, **options))


def test_the_contraction_is_decided_in_every_epoch_of_a_hard_problem():
    events = []
    result = accreg.minimize(
        accreg.power_chain(6), method="cubic-ar", eps=30, digits=60, callback=events.append
    )
    assert_sound(result)
    epochs = sum(isinstance(event, accreg.EpochEnded) for event in events)
    assert report(result, "prop-2.2/contraction").held == epochs >= 4


def test_ctrl_c_gives_the_best_point_so_far():
    def interrupt(event):
        if getattr(event, "k", 0) == 7:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt) as caught:
        accreg.minimize(small_logistic(), method="cubic-ar", callback=interrupt)
    result = caught.value.result
    assert (result.status, result.iterations, result.certified) == ("budget-exhausted", 7, True)
    assert result.value < math.log(2)


def test_a_schedule_of_hours_is_announced_before_it_starts():
    def stop(event):
        raise KeyboardInterrupt

    with pytest.warns(UserWarning, match=r"[\d,]{9,} iterations"), pytest.raises(accreg.Interrupted):
        accreg.minimize(small_logistic(), method="cubic-ar", eps="1e-15", callback=stop)


def test_the_certificate_bounds_the_gradient_at_the_printed_decimals():
    for digits in (20, "float64"):
        result = accreg.minimize(LOG_2, eps="1e-14", digits=digits)
        with mp.workdps(100):
            true = abs(mpmath.exp(mpmath.mpf(str(result.decimals[0]))) - 2)
            assert result.certified
            assert true <= result.gradient_norm <= true + 1e-15


def test_the_distance_bound_says_how_many_digits_are_right():
    result = accreg.minimize(accreg.quadratic([[3, 1], [1, 2]], [-1, -1]), eps="1e-12")
    error = sum(
        (Fraction(x) - true) ** 2
        for x, true in zip(result.decimals, (Fraction(1, 5), Fraction(2, 5)), strict=True)
    )
    assert error <= fraction(result.distance) ** 2 <= Fraction(1, 10**24)


@pytest.mark.parametrize("start", [0, 50])
def test_one_wild_point_does_not_pass_for_rounding_error(start):
    c = np.array([0.5, 2, 3])
    problem = accreg.from_callables(
        lambda x: np.exp(x).sum() - c @ x, lambda x: np.exp(x) - c, x0=[start] * 3, float64=True
    )
    result = accreg.minimize(problem, eps="1e-10")
    assert_sound(result)
    assert np.allclose(np.array(result.x, dtype=float), np.log(c), rtol=0, atol=1e-9)


def test_functions_that_answer_in_float64_are_run_in_it_and_not_certified():
    problem = accreg.from_callables(
        lambda x: math.exp(x[0]) - 2 * x[0], lambda x: np.array([math.exp(x[0]) - 2]), x0=[1]
    )
    result = accreg.minimize(problem, eps="1e-12")
    assert (result.status, result.digits, result.certified) == ("converged", "float64", False)
    assert float(result.x[0]) == pytest.approx(math.log(2), abs=1e-12)
    with pytest.raises(accreg.InputError, match="is a float"):
        accreg.minimize(problem, digits=50)


@pytest.mark.parametrize(
    ("problem", "options", "cause"),
    [
        (LOG_2, {"method": "cubic-ar", "D": 1}, r"needs L \(--L\)"),
        (LOG_2, {"method": "cubic-ar", "L": 1}, r"needs D \(--D\)"),
        (LOG_2, {"method": "cubic-ar"}, r"needs L \(--L\) and D \(--D\)"),
        (LOG_2, {"method": "adaptive-ar"}, "or sigma"),
        (LOG_2, {"method": "restart", "L": 1}, "uniformly convex"),
        (LOG_2, {"method": "cubic_ra"}, "did you mean 'cubic-ar'"),
        (LOG_2, {"espilon": 1}, "unknown option"),
        (LOG_2, {"eps": 0}, "eps must be positive"),
        (LOG_2, {"L": -1}, "L must be positive"),
        (LOG_2, {"eps": "1e-20000"}, "the limit is 10,000"),
        (LOG_2, {"digits": 10**6}, "digits"),
        (LOG_2, {"max_calls": 0}, "max_calls"),
        (LOG_2, {"M": 1}, "parameter of cubic-newton"),
        (LOG_2, {"convexity_degree": 3}, "comes with modulus"),
        (LOG_2, {"order": 1, "holder": "0.5"}, "uniformly convex only from 2"),
        (LOG_2, {"holder": 2}, "from 0 to 1"),
        (LOG_2, {"order": 0}, "order must be"),
        (LOG_2, {"method": "acnm", "order": 3}, "Lipschitz Hessian"),
        (LOG_2, {"method": "acnm", "subroutine": "agd"}, "takes no subroutine"),
        (LOG_2, {"method": "acnm", "early_exit": True}, "no epochs"),
        (LOG_2, {"method": "ar", "subroutine": "agd", "order": 2}, "for order 1, not for order 2"),
        (LOG_2, {"method": "ar", "subroutine": "optimal", "order": 1}, "order 2 or more"),
        (LOG_2, {"method": "ar", "subroutine": "superfast", "order": 2}, "for order 3"),
        (LOG_2, {"method": "ar", "subroutine": "anpe", "holder": "0.5"}, "holder 1 only"),
        (LOG_2, {"method": "adaptive-restart", "holder": "0.5"}, "holder 1 only"),
        (LOG_2, {"subroutine": "tensor"}, "Assumption 3"),
        (LOG_2, {"method": "restart", "subroutine": "tensor"}, "Assumption 2"),
        (small_logistic(l1=1), {"method": "cubic-ar"}, "no guarantee with a term h"),
        (small_logistic(), {"order": 4}, "has 3 only"),
        (accreg.from_callables(sum, lambda x: [1, 2], x0=[0]), {}, "has 2 entries, but there are 1"),
        ("heart_scale", {}, "accreg.load"),
    ],
)
def test_what_has_no_guarantee_is_refused_with_the_reason(problem, options, cause):
    with pytest.raises(accreg.InputError, match=cause):
        accreg.minimize(problem, **options)
