"""Tiny made-up proofs and results. A claim about the sequences e and g sets off no search for a witness."""

import pytest
from sympy import Lambda, Symbol

from accreg_proofs.audit import audit_result
from accreg_proofs.checker import Checker
from accreg_proofs.model import Model
from accreg_proofs.tables import Unmet
from accreg_spec.constants import constant
from accreg_spec.language import Proof, Result, Statement, objective, sequence, vector

x, y, t = (Symbol(name, real=True) for name in "xyt")
a, b = Symbol("a", positive=True), Symbol("b", nonnegative=True)
n, m = Symbol("n", integer=True, nonnegative=True), Symbol("m", integer=True)
j, k = Symbol("j", integer=True), Symbol("k", integer=True, positive=True)
u, v = vector("u"), vector("v")
e, g = sequence("e"), sequence("g")
size = sequence("size", nonnegative=True)
f, h = objective("f"), objective("h")

three = constant("trial_three", "the same in both editions", 3)
mended = constant("trial_mended", "printed as 2 and repaired to 5", 2, 5)


def step(claim, name="step", of="trial", **options):
    return Proof(of).step(name, claim, **options)


def assume(claim, name="assumed", of="trial", **options):
    return Proof(of).assume(name, claim, line=1, **options)


def specialise(source, replacement, **options):
    return Proof("trial").specialise("special", source, replacement, **options)


def verdict(fact, edition="printed", **overrides):
    return Checker(edition, overrides).outcome(fact).verdict


def reason(fact):
    outcome = Checker().outcome(fact)
    assert outcome.verdict == "undecided"
    return outcome.reason


def result(claims, hypotheses=(), example=None, links=(), name="trial", **options):
    return Result(name, "A title", 7, Statement(hypotheses, claims, example or {}), links, **options)


def audited(*arguments, **options):
    return audit_result(result(*arguments, **options))


def model(values):
    return Model(values, Checker().value)


def function(body):
    return Lambda(t, body)


def holds(formula, values):
    try:
        model(values).require(formula, "it")
    except Unmet:
        return False
    return True


def unmet(words):
    return pytest.raises(Unmet, match=words)
