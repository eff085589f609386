import pytest

from accreg_proofs.sampling import guesses
from checker.shorthand import read, read_all


def all_guesses(text):
    return list(guesses(read_all(text)))


def first_solution(text):
    formulas = read_all(text)
    for guess in guesses(formulas):
        if all(each.xreplace(guess) for each in formulas):
            return {str(symbol): value for symbol, value in guess.items()}
    return None


def test_the_plainest_values_come_first():
    assert first_solution("x > 1") == {"x": 2}
    assert first_solution("x > y; y > z") == {"x": 3, "y": 2, "z": 1}


@pytest.mark.parametrize(
    ("text", "solution"),
    [
        ("7*x == 22", {"x": read("22/7")}),
        ("2*k > 41; 2*k < 43", {"k": 21}),
        ("7*x == 22; y*(z + 1) >= y*z + y", {"x": read("22/7"), "y": 1, "z": 1}),
    ],
)
def test_z3_finds_what_no_plain_value_meets(text, solution):
    assert first_solution(text) == solution


@pytest.mark.parametrize("text", ["log(p) < -50", "log(p) + 2*log(r) < -200", "log(p) > 10; log(r) < -10"])
def test_extreme_values_are_tried_too(text):
    assert first_solution(text) is not None


@pytest.mark.parametrize(
    ("variable", "least", "whole"), [("i", 0, True), ("s", 0, False), ("n", 1, True), ("k", -10, True)]
)
def test_guesses_keep_to_the_declared_range_and_reach_its_end(variable, least, whole):
    values = [guess[read(variable)] for guess in all_guesses(f"{variable} > {variable}")]
    assert min(values) == least
    assert all(each.is_integer for each in values) is whole


def test_a_positive_variable_comes_near_zero_but_never_reaches_it():
    assert 0 < min(guess[read("p")] for guess in all_guesses("p > p")) < 1e-9


@pytest.mark.parametrize("power", ["2^x", "exp(x)"])
def test_an_exponent_is_never_huge(power):
    found = all_guesses(f"{power} > y; x > 10^6; z^2 > 0; q < 1/2")
    assert max(guess[read("x")] for guess in found) < 10**5 < max(guess[read("z")] for guess in found)


def test_one_small_exponent_does_not_excuse_another():
    assert all(guess[read("x")] < 10**5 for guess in all_guesses("2^x > 2^y; x > 10^6; 2*y == 1"))


def test_a_defined_variable_follows_its_first_definition():
    x, y = read("x"), read("y")
    found = all_guesses("x == y + 1; y == x - 1; x == 2*y; z == z^2; 2*q == 1")
    assert {guess[x] for guess in found} == {y + 1}
    assert all(guess[each].is_number for guess in found for each in read_all("y; z; q"))


def test_the_guesses_are_the_same_each_time_and_few():
    first, second = (all_guesses("x*y*z > q") for _ in range(2))
    assert first == second
    assert len(first) < 1000


def test_a_formula_too_large_for_z3_still_gets_the_plain_values():
    assert {read("x"): 1} in all_guesses("(2*x + 2)^(10^6) > 0")


def test_a_single_variable_gets_each_value_once():
    values = [guess[read("x")] for guess in all_guesses("x > x")]
    assert len(values) == len(set(values))
