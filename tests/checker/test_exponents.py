import pytest

from accreg_proofs.exponents import dependencies, is_small_natural, is_symbolic_integer, tidy, whole_part
from checker.shorthand import read, read_all


@pytest.mark.parametrize(
    ("exponent", "expected"),
    [("1", True), ("12", True), ("0", False), ("-1", False), ("1/2", False), ("n", False), ("10^6", False)],
)
def test_only_a_small_natural_power_is_written_out(exponent, expected):
    assert is_small_natural(read(exponent)) is expected


def test_a_symbolic_integer_is_whole_but_not_a_literal():
    assert [is_symbolic_integer(each) for each in read_all("2*k + 1; 2; k/2; q")] == [
        True,
        False,
        False,
        False,
    ]


@pytest.mark.parametrize(
    ("first", "second"),
    [("(q + 1)^2", "q^2 + 2*q + 1"), ("1 + 1/(q - 1)", "q/(q - 1)"), ("q^2/(q + 1) + q/(q + 1)", "q")],
)
def test_equal_exponents_are_tidied_alike(first, second):
    assert tidy(read(first)) == tidy(read(second))
    assert tidy(read(first)) != tidy(read(second) + 1)


@pytest.mark.parametrize(("exponent", "whole"), [("7/2", 3), ("-1/2", -1), ("4", 4), ("q", 0), ("q - 2", -2)])
def test_the_whole_part_of_a_number_is_its_floor(exponent, whole):
    assert whole_part(read(exponent)) == whole


@pytest.mark.parametrize("exponent", ["q/3", "1/(q + 1)", "q/(2*q - 1)"])
def test_the_whole_part_moves_with_the_exponent(exponent):
    assert whole_part(tidy(read(exponent) + 5)) == whole_part(tidy(read(exponent))) + 5


@pytest.mark.parametrize(
    ("exponents", "relations"),
    [
        ("", []),
        ("q", []),
        ("q; x", []),
        ("-1", [("1; -1", "")]),
        ("1/2", [("1", "1/2; 1/2")]),
        ("2/3", [("1", "1/3; 1/3; 1/3"), ("2/3", "1/3; 1/3")]),
        ("q + 1; q", [("q + 1", "1; q")]),
        ("2*q; 3*q", [("3*q; 3*q", "2*q; 2*q; 2*q")]),
        ("1/(q + 1); q/(q + 1)", [("1/(q + 1); q/(q + 1)", "1")]),
        ("q; 1000*q", []),  # true, but of too high a degree
    ],
)
def test_the_relations_are_those_that_hold(exponents, relations):
    expected = [tuple(tuple(read_all(side)) for side in sides) for sides in relations]
    assert list(dependencies(tuple(read_all(exponents)))) == expected
