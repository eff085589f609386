import pytest

from accreg_proofs import smt
from accreg_proofs.premises import Premises
from checker.shorthand import read, read_all


@pytest.mark.parametrize(
    ("given", "known"),
    [
        ("x > 0 and y > 0; true; x > 0", "x > 0; y > 0"),
        ("log(x) < 1/y", "log(x) < 1/y; x > 0; y != 0"),
        ("x^p < 1", "x^p < 1; x >= 0"),
        ("total(log(x), i, 0, k) < 1", "total(log(x), i, 0, k) < 1"),  # the sum may be empty
        ("(x^2)^n < 1", "x^(2*n) < 1"),  # this holds at x = -1/2
        ("log(y)^(2*n) < 1", "log(y)^(2*n) < 1; y > 0"),
    ],
)
def test_a_premise_grants_the_domain_of_its_terms(given, known):
    assert Premises(read_all(given)).formulas == read_all(known)


def test_adding_premises_leaves_the_old_ones_alone():
    old = Premises(read_all("x > 0"))
    assert old.plus(read("y > 0")).formulas == read_all("x > 0; y > 0")
    assert old.formulas == read_all("x > 0")


def test_one_question_leaves_no_trace_on_the_next():
    premises = Premises(read_all("x >= 1"))
    goals = read_all("x > 1; x > 0; x + s > 1; x + s >= 1; x + p > 1; false")
    assert [premises.plainly(goal) is not None for goal in goals] == [False, True, False, True, True, False]


def test_plain_evidence_is_a_script_that_stands_alone():
    premises, goal = Premises(read_all("x >= 1")), read("x + p > 1")
    premises.plainly(read("p > 2"))
    evidence = premises.plainly(goal)
    assert (evidence.goal, evidence.method, len(evidence.legend)) == (goal, "linear", 2)
    assert smt.solve(evidence.script, "linear", 10_000) == "unsat"
    assert smt.solve(evidence.script[: evidence.script.rindex("(assert")], "linear", 10_000) == "sat"


@pytest.mark.parametrize(
    ("term", "positive", "nonnegative"),
    [
        *(("pi - 3", True, True), ("0", False, True), ("3 - pi", False, False)),
        *(("p", True, True), ("s", False, True), ("y", False, False)),
        *(("x", True, True), ("x - 1", False, True), ("x - 2", False, False)),
    ],
)
def test_signs_come_from_numbers_declarations_and_premises(term, positive, nonnegative):
    premises = Premises(read_all("x >= 1"))
    assert [premises.is_above_zero(read(term), each) for each in (True, False)] == [positive, nonnegative]
