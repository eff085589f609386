"""`auto` takes its early steps and its Hessians from float64, and the answer is none the worse."""

from collections import Counter
from fractions import Fraction

import mpmath
import numpy as np
import pytest

import accreg
from accreg.arithmetic import multiprecision
from accreg.problems.linear_model import RowSumJet, _LogisticJet

DRAW = np.random.default_rng(1)
A = DRAW.standard_normal((200, 12))
LABELS = np.sign(A @ DRAW.standard_normal(12) + 2 * DRAW.standard_normal(200))


def newton_iterations(problem, **options):
    events = []
    result = accreg.minimize(problem, callback=events.append, **options)
    return result, [e for e in events if isinstance(e, accreg.Iteration) and e.sequence == "newton"]


def logistic_gradient_norm(x, ridge):
    rows = mpmath.matrix((A * -LABELS[:, None]).tolist())
    errors = (rows * mpmath.matrix(x)).apply(mpmath.sigmoid)
    return mpmath.norm(rows.T * errors / len(A) + mpmath.matrix(x) * mpmath.mpf(ridge))


@pytest.mark.parametrize(("eps", "most_hessians"), [("1e-3", 8), ("1e-40", 14), ("1e-400", 26)])
def test_early_steps_in_float64_lead_to_a_true_answer_at_newtons_rate(eps, most_hessians):
    result, steps = newton_iterations(accreg.logistic(A, LABELS, l2="0.01"), eps=eps)
    assert (result.status, result.certified) == ("converged", True)
    assert steps[0].step is None
    assert steps[-1].step is not None
    assert [step.k for step in steps] == list(range(1, len(steps) + 1))
    assert result.calls.hessian <= most_hessians
    with mpmath.workdps(450):
        assert logistic_gradient_norm(result.x, "0.01") <= mpmath.mpf(eps)


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("options", [{"eps": "1e-30"}, {"eps": "1e-11", "digits": "float64"}])
def test_the_last_steps_are_not_refused_once_values_cannot_tell(seed, options):
    draw = np.random.default_rng(seed)
    problem = accreg.logistic(draw.standard_normal((120, 32)), draw.integers(0, 2, 120), l2="0.01")
    result = accreg.minimize(problem, **options)
    assert result.status == "converged"
    assert result.calls.gradient <= 2 * result.iterations + 4


def test_the_calls_of_both_precisions_are_counted(monkeypatch):
    seen = Counter()

    def count(owner, name, counter):
        function = getattr(owner, name)

        def counted(jet):
            answer = function(jet)
            seen[counter] += answer is not None
            return answer

        monkeypatch.setattr(owner, name, counted)

    count(_LogisticJet, "value", "value")
    count(RowSumJet, "gradient", "gradient")
    count(RowSumJet, "hessian", "hessian")
    count(RowSumJet, "rough_hessian", "hessian")
    result = accreg.minimize(accreg.logistic(A, LABELS, l2="0.01"), eps="1e-200", check=False, certify=False)
    assert result.calls == accreg.Calls(**seen)
    assert (result.status, result.certified, result.distance) == ("converged", False, None)


def test_a_given_L_is_tested_from_the_first_step():
    with pytest.raises(accreg.ContractViolation, match="L = 1e-9 is too small") as caught:
        accreg.minimize(accreg.logistic(A, LABELS, l2="0.01"), eps="1e-30", L="1e-9")
    assert caught.value.k == 1


@pytest.mark.parametrize(
    "scale", [Fraction(1, 10**400), Fraction(1, 10**120), Fraction(10**120), Fraction(10**400)]
)
def test_data_outside_the_range_of_float64_are_solved_too(scale):
    answer = [Fraction(j, 7) for j in range(12)]
    rows = [[Fraction(round(entry * 100)) * scale for entry in row] for row in A]
    b = [sum(map(Fraction.__mul__, row, answer)) for row in rows]
    result = accreg.minimize(accreg.squares(rows, b), eps=scale**2 / 10**30)
    assert result.status == "converged"
    assert max(abs(Fraction(x) - y) for x, y in zip(result.decimals, answer, strict=True)) < 1e-30


def test_normal_equations_that_are_singular_in_float64():
    rows = [[Fraction(i, 100) ** j for j in range(1, 15)] for i in range(100, 220)]
    result = accreg.minimize(accreg.squares(rows, list(map(sum, rows))), eps="1e-50")
    assert result.status == "converged"
    assert max(abs(x - 1) for x in result.x) <= result.distance < 1e-25


def test_residuals_that_float64_cannot_resolve():
    rows = np.round(A * 10).astype(int)
    problem = accreg.power_sum(rows, [Fraction(int(total), 3) for total in rows.sum(axis=1)], 3)
    result = accreg.minimize(problem, eps="1e-40", check=False)
    assert result.status == "converged"
    assert max(abs(Fraction(x) - Fraction(1, 3)) for x in result.decimals) < 1e-20


@pytest.mark.parametrize("h", [accreg.l1("0.03"), accreg.box("-0.1", "0.3"), accreg.ball("0.5")])
def test_a_simple_term_gives_the_answer_of_full_precision(monkeypatch, h):
    problem = accreg.logistic(A, LABELS, l2="0.01", h=h)
    mixed = accreg.minimize(problem, eps="1e-30")
    monkeypatch.setattr(multiprecision, "ROUGH_FROM", 10**9)
    plain = accreg.minimize(problem, eps="1e-30", check=False)
    assert mixed.status == plain.status == "converged"
    assert max(abs(x - y) for x, y in zip(mixed.x, plain.x, strict=True)) < 2e-28


def test_a_budget_counts_the_points_of_both_precisions():
    result = accreg.minimize(accreg.logistic(A, LABELS, l2="0.01"), eps="1e-30", max_calls=4)
    assert result.status == "budget-exhausted"
    assert result.calls.gradient == 4


@pytest.mark.parametrize("options", [{"digits": "float64", "eps": "1e-8"}, {"eps": "1e-30", "check": False}])
def test_a9a_gives_the_published_minimum(shared_data, options):
    problem = accreg.load(shared_data("a9a"), loss="logistic", l2="1e-4", normalize=True)
    result = accreg.minimize(problem, **options)
    assert (result.status, result.certified) == ("converged", True)
    assert result.calls.gradient <= 24
    assert abs(result.value - 0.3361787035767108) < 1e-16
