from fractions import Fraction

import pytest
from sympy import Integer, S

from accreg_proofs.polynomials import (
    Base,
    TooLarge,
    add,
    content,
    divided,
    expanded,
    merged,
    single,
    subtract,
    times,
)
from checker.shorthand import read

X, Y, TWO = Base(0, read("x")), Base(1, read("y")), Base(2, Integer(2))
SUM = Base(3, read("x + 1"), {((X, 1),): Fraction(1), (): Fraction(1)})


def in_x(*coefficients):
    """A polynomial in x, from the constant term up."""
    return {
        ((X, Integer(degree)),) if degree else (): Fraction(each)
        for degree, each in enumerate(coefficients)
        if each
    }


def test_sums_and_differences_drop_what_cancels():
    assert add([in_x(1, 2, 3), in_x(4, -2), single(X)]) == in_x(5, 1, 3)
    assert subtract(in_x(1, 2, 3), in_x(4, 2)) == in_x(-3, 0, 3)


def test_dividing_by_the_content_leaves_coprime_integers():
    polynomial = in_x("-4/3", "2/5")
    assert divided(polynomial, content(polynomial.values())) == in_x(-10, 3)


def test_a_product_is_multiplied_out():
    assert times(in_x(3, 2), in_x(-3, 2)) == in_x(-9, 0, 4)
    assert times(single(Y), single(X)) == times(single(X), single(Y))


def test_exponents_add_and_then_multiply():
    assert merged([(X, S(2)), (Y, S(5)), (X, S(1))], read("q")) == {X: read("3*q"), Y: read("5*q")}


def test_a_whole_power_of_a_sum_is_expanded_and_no_other():
    assert expanded(Fraction(2), {SUM: S(3)}) == in_x(2, 6, 6, 2)
    for exponent in map(read, ["-1", "1/2", "n", "1000"]):
        assert expanded(Fraction(2), {SUM: exponent}) == {((SUM, exponent),): 2}


def test_a_zero_exponent_and_a_zero_coefficient_vanish():
    assert expanded(Fraction(3), {X: S(0), SUM: S(0)}) == in_x(3)
    assert expanded(Fraction(0), {X: S(1)}) == {}


def test_the_whole_power_of_an_integer_joins_the_coefficient():
    assert expanded(Fraction(5), {TWO: read("q + 3")}) == {((TWO, read("q")),): 40}
    assert expanded(Fraction(5), {TWO: read("-1/2")}) == {((TWO, S.Half),): Fraction(5, 2)}
    assert expanded(Fraction(5), {TWO: read("q + 10^6")}) == {((TWO, read("q + 10^6")),): 5}


def test_an_integer_that_may_not_be_split_keeps_its_exponent():
    zero = Base(4, Integer(0), {})
    assert expanded(Fraction(1), {zero: read("q - 1")}) == {((zero, read("q - 1")),): 1}


def test_a_product_of_long_sums_is_refused():
    long = in_x(*[1] * 200)
    with pytest.raises(TooLarge):
        times(long, long)
