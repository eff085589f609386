"""The proofs of Section 3 break where they should, and their witnesses are what they claim to be."""

from dataclasses import replace
from fractions import Fraction

import pytest
from sympy import Integer, Rational

from accreg_proofs.audit import audit_statement
from accreg_proofs.checker import Checker
from accreg_spec.results import (
    contracting_epochs,
    optimal_contraction,
    optimal_gradient,
    optimal_schedule,
    regularized_epochs,
    regularizer_drift,
    tensor_contraction,
    tensor_gradient,
    tensor_schedule,
)
from proofs.spec_probes import verdict


@pytest.mark.parametrize("theorem", [tensor_schedule, optimal_schedule], ids=["thm-3.4", "thm-3.7"])
def test_a_theorem_is_not_proved_for_a_constant_near_one(theorem):
    assert verdict(theorem.term_two) == "proved"
    assert verdict(theorem.term_two, least_constant="1.01") != "proved"


@pytest.mark.parametrize(
    ("module", "lines"),
    [
        (regularizer_drift, {527}),
        (tensor_contraction, {571, 608}),
        (tensor_gradient, {625, 628, 633, 664, 670, 676}),
        (optimal_contraction, {743}),
        (optimal_gradient, {749, 755, 760}),
    ],
    ids=lambda value: getattr(getattr(value, "RESULT", None), "id", ""),
)
def test_the_false_lines_are_refuted(module, lines):
    refuted = [link for link in module.RESULT.links if link.witness]
    assert {link.line for link in refuted} == lines
    assert {verdict(link, "printed") for link in refuted} == {"refuted"}


def last_point(weights, misses):
    """Algorithm 3.1 on x^2 / 2 from 1. A subproblem's minimiser is a weighted mean of 0 and the centres."""
    x, pulled, before = Fraction(1), Fraction(0), Fraction(0)
    for epoch, sigma in enumerate(weights, 1):
        pulled += (sigma - before) * x
        x, before = pulled / (1 + sigma) + misses.get(epoch, 0), sigma
    return x


@pytest.mark.parametrize(
    ("step", "weights", "misses", "eps"),
    [
        (
            tensor_gradient.printed_accuracy,
            [Fraction(2**i, 64) for i in range(7)],
            {1: Fraction(3, 100)},
            Fraction(101, 6400),
        ),
        (optimal_gradient.printed_accuracy, [Fraction(1, 2), Fraction(2)], {}, Fraction(1, 4)),
    ],
    ids=["thm-3.4", "thm-3.7"],
)
def test_a_witness_replays_in_plain_fractions(step, weights, misses, eps):
    gradient = last_point(weights, misses)
    assert gradient > eps
    assert step.witness.values[regularized_epochs.peeled](Integer(0)) == Rational(gradient)


def test_lemma_3_2_needs_the_contraction():
    statement = regularizer_drift.RESULT.printed
    rest = [each for each in statement.hypotheses if each is not contracting_epochs.contraction]
    checker = Checker("printed")
    assert audit_statement(statement, checker).verdict == "proved"
    assert audit_statement(replace(statement, hypotheses=rest), checker).verdict == "undecided"
