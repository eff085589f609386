from fractions import Fraction

import pytest

from accreg_proofs.boxes import Box
from checker.shorthand import read


def box(variable, low, high=None):
    return Box(read(variable), Fraction(low), high and Fraction(high))


def shown(text, low, high=None):
    """The truth value that the formula is shown to have on the range, or None."""
    where, formula = box("x", low, high), read(text)
    found = [truth for truth in (True, False) if where.shows(formula, truth)]
    assert len(found) < 2
    return found[0] if found else None


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        *(("true", True), ("false", False), ("x >= 1", True), ("x > 1", None), ("x < 1", False)),
        *(("x <= 1", None), ("x <= 2", True), ("x < 2", None), ("x > 2", False), ("x > 1/2", True)),
        *(("x != 3", True), ("x != 1/2", True), ("x != 1", None), ("x != 2", None)),
        *(("x == 3", False), ("x == 3/2", None), ("not x > 3", True), ("not x > 0", False)),
        *(("x > 0 and x < 3", True), ("x > 0 and x < 3/2", None), ("x > 3/2 and x > 3", False)),
        *(("x > 3/2 or x < 3", True), ("x > 3/2 or x < 0", None), ("x > 3 or x < 0", False)),
        *(
            ("Implies(x > 3, x > 3/2)", True),
            ("Implies(x > 3/2, x > 0)", True),
            ("Implies(x > 0, x > 3)", False),
        ),
        *(("Implies(x > 0, x > 3/2)", None), ("Implies(x > 3/2, x > 3)", None)),
        ("sqrt(x - 3/2) >= 0", None),
    ],
)
def test_formulas_between_one_and_two(text, expected):
    assert shown(text, "1", "2") is expected


@pytest.mark.parametrize(
    ("text", "low", "high", "expected"),
    [
        ("log(x) <= x - 1", "1", "2", True),
        ("log(x) < x - 1", "1", "2", None),
        ("log(x) <= x - 1", "1/2", "1", True),
        ("log(x) < x - 1", "1/2", "1", None),
        ("log(x) < x - 9/10", "1", "2", True),
        ("log(x) <= x - 11/10", "1", "2", None),
        ("x^2 >= x", "1", "2", True),
        ("x^2 >= x", "1/2", "2", None),
        ("exp(x) >= 1 + x", "0", "1", True),  # this takes the second derivative
        ("exp(x) >= 1 + x + x^2", "0", "3", None),
        ("x^3 - 3*x^2 + 3*x >= 1", "1", "2", True),  # its slope has a double root at 1
        ("-1/x >= 1", "-1", "1", None),  # it holds at -1 and its slope is positive, but it has a pole
        ("x >= 2*floor(x)", "0", "3/2", None),
    ],
)
def test_a_bound_that_is_attained_is_settled_by_the_slope(text, low, high, expected):
    assert shown(text, low, high) is expected


@pytest.mark.parametrize(
    ("text", "low", "expected"),
    [
        ("x^2 > 7*x", "8", True),
        ("x^2 > 9*x", "8", None),
        ("log(x) < x", "8", True),
        ("log(x) > 2", "8", True),
        ("log(x) != x", "8", True),
        ("log(x) != 2", "8", True),
        ("log(x) < 1000", "8", None),
        ("Abs(x) + 2^x > 3^(x/2)", "16", True),
        ("Abs(x) + 2^x > 5^(x/2)", "16", None),
        ("x > 0", "1", None),  # too early for a tail
    ],
)
def test_tails(text, low, expected):
    assert shown(text, low) is expected


@pytest.mark.parametrize(
    ("text", "at", "expected"),
    [
        ("log(x) == 3*log(2)", "8", True),
        ("log(x) > 3*log(2)", "8", False),
        ("2^x*sqrt(x) >= 64", "4", False),
        ("x^2 > 1", "1e9", True),
        ("2^x*sqrt(x) > 1", "1e6", None),  # the exact power would be too long
        ("2^x > 1", "1e-6", None),
        ("1/x > 0", "0", None),
        ("Max(1/x, 1) > 0", "0", None),
    ],
)
def test_a_point_is_evaluated_exactly(text, at, expected):
    assert shown(text, at, at) is expected


def ranges(boxes):
    return sorted((each.low, each.high) for each in boxes)


def test_halves_cover_the_box():
    assert ranges(box("x", "1", "4").halves()) == [(1, 2.5), (2.5, 4)]
    assert ranges(box("k", "-4", "1").halves()) == [(-4, -2), (-1, 1)]


@pytest.mark.parametrize("low", [-100, 0, 100])
def test_a_tail_is_cut_further_out(low):
    (start, end), (cut, beyond) = ranges(box("x", low).halves())
    assert (start, end, beyond) == (low, cut, None)
    assert cut > max(low, 7.4)


def test_only_a_sum_is_divided_by_its_parts():
    assert not box("p", 8).shows(read("-p/2 > 0"), True)


def test_the_ends_of_a_box_count_whatever_the_variable_is_declared_to_be():
    assert not box("p", "0", "1").shows(read("p^2 + p > 0"), True)
