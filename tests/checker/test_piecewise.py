import pytest
from sympy import Rational

from accreg_proofs.piecewise import definition
from checker.shorthand import read


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("Max(x, 1)", {"0": 1, "1": 1, "2": 2}),
        ("Min(x, 1)", {"0": 0, "1": 1, "2": 1}),
        ("Abs(x)", {"-2": 2, "0": 0, "1": 1}),
        ("sign(x)", {"-1/2": -1, "0": 0, "1/2": 1}),
        ("ceiling(x)", {"-1/2": 0, "1": 1, "9/8": 2}),
        ("floor(x)", {"-1/2": -1, "1": 1, "15/8": 1}),
    ],
)
def test_the_value_is_the_only_integer_that_meets_the_definition(text, values):
    term = read(text)
    formula = definition(term)
    for at, value in values.items():
        allowed = [each for each in range(-2, 4) if formula.xreplace({term: each, read("x"): Rational(at)})]
        assert allowed == [value]


def test_a_smooth_function_has_none():
    assert definition(read("gamma(x)")) is None


def test_the_definition_of_a_number_is_not_simplified_away():
    term = read("ceiling(pi)")
    assert [each for each in range(2, 7) if definition(term).xreplace({term: each})] == [4]
