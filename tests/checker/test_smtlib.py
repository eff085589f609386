from fractions import Fraction

import pytest

from accreg_proofs import smtlib


@pytest.mark.parametrize(
    ("value", "text"),
    [("0", "0.0"), ("7", "7.0"), ("-7", "(- 7.0)"), ("1/2", "(/ 1.0 2.0)"), ("-2/3", "(- (/ 2.0 3.0))")],
)
def test_a_number_is_spelt_without_a_sign_or_a_slash_of_its_own(value, text):
    assert smtlib.number(Fraction(value)) == text


def test_an_operation_needs_two_parts():
    assert smtlib.join("+", ["a", "b", "c"]) == "(+ a b c)"
    assert smtlib.join("+", iter(["a"])) == "a"


@pytest.mark.parametrize(
    ("operator", "neutral"), [("+", "0.0"), ("*", "1.0"), ("and", "true"), ("or", "false"), ("xor", "false")]
)
def test_an_operation_on_nothing_is_its_neutral_element(operator, neutral):
    assert smtlib.join(operator, []) == neutral
