"""Long numbers are rounded, and marked as rounded."""

import pytest
from sympy import And, Le, Rational, S, sqrt

from accreg_proofs.display import brief
from checker.made_up import x, y

HUGE = S(10) ** 5000


@pytest.mark.parametrize(
    ("formula", "text"),
    [
        (Le(sqrt(2), Rational(22, 7), evaluate=False), "sqrt(2) <= 22/7"),
        (Rational(2, 3) + Rational(1, 10**30), "~0.666667"),
        (x + 10**30, f"x + {10**30}"),
        (HUGE, "~1.00000E+5000"),
        (x <= 1 / HUGE, "x <= ~1.00000E-5000"),
        (x / 3 - HUGE, "~0.333333*x - 1.0e+5000"),
        (And(x > 0, y > HUGE), "a formula with huge numbers"),
        (And(x > 0, y > 1), "(x > 0) & (y > 1)"),
    ],
    ids=["short", "long", "symbolic", "huge", "tiny", "huge term", "huge formula", "formula"],
)
def test_a_formula_as_text(formula, text):
    assert brief(formula).lower() == text.lower()


def test_a_number_is_exact_up_to_the_length_asked_for():
    assert [brief(Rational(22, 7), longest) for longest in (4, 3)] == ["22/7", "~3.14286"]
