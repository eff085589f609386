import pytest

from accreg_proofs.premises import Premises
from accreg_proofs.rewriting import rewritten
from checker.shorthand import obligation


def rewrite(claim):
    premises, goal = obligation(claim)
    found = rewritten(Premises(premises), goal)
    return found and (found[0].formulas, found[1])


@pytest.mark.parametrize(
    ("claim", "expected"),
    [
        ("x == 2*y; x > z => x^2 > 1", "2*y > z; x == 2*y => 4*y^2 > 1"),
        ("x == y + 1; y == 2 => x > 1", "x == y + 1; y == 2 => 3 > 1"),
        ("x == y; y == x => x > 1", "y == y; x == y => y > 1"),
        ("a(k) == 2 => a(k) > a(j)", "a(k) == 2 => 2 > a(j)"),
        ("gradient(F, u) == v => norm(gradient(F, u)) > 1", "gradient(F, u) == v => norm(v) > 1"),
        ("total(a(i), i, 0, n) == x => total(a(i), i, 0, n) > 1", "total(a(i), i, 0, n) == x => x > 1"),
        ("y >= 0; x == 2 => x*y^n > 1", "y >= 0; x == 2 => 2*y^n > 1"),
    ],
)
def test_definitions_are_put_in_and_kept(claim, expected):
    assert rewrite(claim) == obligation(expected)


@pytest.mark.parametrize(
    "claim", ["x >= y => x > 1", "2*x == y => x > 1", "x == x^2 => x > 1", "convex(F) => convex(F)"]
)
def test_other_premises_define_nothing(claim):
    assert rewrite(claim) is None


@pytest.mark.parametrize(
    "claim", ["x == 0 => 1/x > 1", "x == 0; Max(1/x, 1) > 0 => false", "k == x => total(a(i), i, 0, k) > 1"]
)
def test_a_term_that_would_be_malformed_stops_it(claim):
    assert rewrite(claim) is None


def test_the_exponent_of_a_base_that_may_be_negative_stays_whole():
    """Otherwise y^(2q) would grant y >= 0."""
    assert rewrite("n == q; y^(2*n) >= 2^n => y >= 0") is None
