"""The proofs of Sections 4 and 5 break where they should, and their witnesses are what they claim to be."""

import math
from dataclasses import replace
from fractions import Fraction

import pytest
from scipy.optimize import brentq
from sympy import Integer

from accreg_proofs.audit import audit_statement
from accreg_proofs.checker import Checker
from accreg_spec.results import (
    adaptive_ar,
    adaptive_epochs,
    adaptive_restart,
    adaptive_runs,
    optimal_schedule,
    restart,
    restart_budgets,
    restart_calls,
    restart_runs,
)
from accreg_spec.results.regularized_epochs import near_start
from accreg_spec.results.uniform_growth import point
from proofs.spec_probes import verdict


def test_a_restart_cannot_cost_less_than_its_first_two_epoch_lengths():
    assert verdict(restart_budgets.run_cost, restart_count=8) == "refuted"


def test_a_call_must_establish_the_hypotheses_that_are_not_assumed():
    call = restart_calls.call_accuracy
    without = {each: hints for each, hints in call.discharge.items() if each is not near_start}
    assert call.source is optimal_schedule.accuracy
    assert verdict(call) == "proved"
    assert verdict(replace(call, discharge=without)) == "undecided"


@pytest.mark.parametrize("module", [restart, adaptive_restart], ids=["prop-5.1", "thm-5.2"])
def test_each_printed_count_is_refuted_under_all_its_hypotheses(module):
    printed = module.RESULT.printed
    for claim in printed.claims:
        assert audit_statement(replace(printed, claims=[claim]), Checker()).verdict == "refuted", claim.id


def test_the_endless_run_fails_the_printed_test_and_meets_the_repaired_one():
    assert adaptive_ar.printed_count.witness.kind == "worst-case"
    estimate = adaptive_runs.endless_run(60)[adaptive_epochs.estimate]
    for epoch in range(1, 61):
        first, second = (Fraction(str(estimate(Integer(epoch), Integer(step)))) for step in (2, 4))
        weight = 2 ** (epoch - 1)
        assert 8**2 * first * 2 / (4 * weight) <= 1  # the rule allows N = 2
        assert weight < second**4 / first**3
        assert second <= 4 ** (epoch - 1) * 3**1.5


def test_the_accelerated_gradient_witness_is_ten_steps_of_the_method():
    last = current = 1.0
    for step in range(1, 11):
        ahead = current + max(step - 2, 0) / (step + 1) * (current - last)
        last, current = current, brentq(lambda z, y=ahead: y + 50 * (z - y) + (z - 1) / 10, -1, 2, xtol=1e-15)
    assert math.sqrt(2 * 50) == 10  # m_1
    assert float(restart_runs.accelerated_gradient_run()[point](1)) == pytest.approx(current, rel=1e-12)
    assert current > 0.5


def test_the_cubic_newton_witness_is_one_step_of_the_method():
    start, end = (float(restart_runs.cubic_newton_run()[point](index)) for index in (0, 1))
    stationary = brentq(lambda z: z + (1 + 1 / 54) * abs(z - start) * (z - start), 0, start, xtol=1e-18)
    assert end == pytest.approx(stationary, rel=1e-9)
    assert end > start**2
