import pytest

from accreg_proofs import intervals, smt
from accreg_proofs.decide import contradictory, decide
from accreg_proofs.premises import Premises
from checker.shorthand import obligation, read_all


def evidence(claim, persist=lambda: False):
    premises, goal = obligation(claim)
    return decide(Premises(premises), goal, persist)


@pytest.mark.parametrize(
    ("claim", "method"),
    [
        ("true", "given"),
        ("x > 0 => x > 0", "given"),
        ("pi > 3", "evaluation"),
        ("x > 1 => x > 0", "linear"),
        ("x > 1; x < 0 => pi > 4", "linear"),
        ("x + 1 > x", "linear"),
        ("a(1) + 1 > a(1)", "linear"),
        ("total(i, i, 0, 3) + 1 > total(i, i, 0, 3)", "linear"),
        ("x > 0; y > 0 => log(x*y) == log(x) + log(y)", "linear"),
        ("x == y + 1 => a(x^2) == a(y^2 + 2*y + 1)", "linear"),
        ("x^2 + y^2 >= 2*x*y", "polynomial"),
        ("s <= t => s^3 <= t^3", "polynomial"),
        ("s <= t => sqrt(s) <= sqrt(t)", "logarithms"),
        ("sqrt(s) <= sqrt(t) => s^2 <= t^2", "logarithms"),
        ("p^2 <= r^2 => log(p) <= log(r)", "logarithms"),
        ("x >= 1; x <= 2 => gamma(x) < 2", "intervals"),
        ("x >= 1; x <= 2; y == x => gamma(y) < 1 + x", "intervals"),
    ],
)
def test_a_true_goal_is_closed_by_the_first_method_that_can(claim, method):
    assert evidence(claim).method == method


@pytest.mark.parametrize(
    "claim",
    [
        *("false", "pi > 4", "x >= 0 => x > 0", "x^2 + y^2 > 2*x*y", "s <= t => sqrt(s) < sqrt(t)"),
        "x >= 1; x <= 2 => exp(x) >= 2 + x",
        "x == y^2; x^n >= 1 => y >= 0",  # sympy makes y^(2n) of that power
        "(y^2)^n >= 1 => y >= 0",
        "(y + 1)*((y + 1)^2)^n >= 0",
    ],
)
def test_a_false_goal_is_not_closed(claim):
    assert evidence(claim, persist=lambda: True) is None


def test_a_goal_too_large_to_write_out_is_undecided():
    assert evidence("(2*x + 2)^(10^6) >= 0") is None


def test_the_evidence_is_the_script_that_z3_refuted():
    found = evidence("x^2 + 1 >= 2*x")
    assert smt.solve(found.script, "cells", 100_000) == "unsat"
    assert [name for name, _ in found.legend] == ["v0", "v1"]


@pytest.fixture
def asked(monkeypatch):
    """Makes z3 give up unless it may take very many steps, and records what it is asked."""
    calls = []

    def solve(script, engine, steps):
        calls.append(engine)
        return "unsat" if engine == "cells" and steps >= 10**6 else "unknown"

    monkeypatch.setattr(smt, "solve", solve)
    monkeypatch.setattr(intervals, "proves", lambda premises, goal: False)
    return calls


def test_the_costly_round_runs_only_with_leave(asked):
    assert evidence("x^2 + 1 >= 2*x", persist=lambda: False) is None
    assert {"lemmas", "cells"} <= set(asked)
    assert evidence("x^2 + 1 >= 2*x", persist=lambda: True).method == "polynomial"


def test_a_contradiction_is_sought_without_the_costly_round(asked):
    assert not contradictory(tuple(read_all("z^2 + 5 < 2*z")))


def test_a_view_with_a_solution_is_not_tried_again(monkeypatch):
    scripts = []
    monkeypatch.setattr(smt, "solve", lambda script, engine, steps: scripts.append(script) or "sat")
    assert evidence("s^2 > t", persist=lambda: True) is None
    assert len(scripts) == len(set(scripts)) > 1


def test_contradictory():
    assert contradictory(tuple(read_all("x^2 + 1 < 2*x")))
    assert not contradictory(tuple(read_all("x^2 + 1 <= 2*x")))


def test_the_last_assertion_denies_the_goal():
    assert evidence("x^2 + 2 > 2*x").script.splitlines()[-1].startswith("(assert (not ")
