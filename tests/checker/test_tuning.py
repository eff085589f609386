"""The range of a constant, on proofs for which it is known in closed form."""

import pytest
from sympy import Ge, Le, Rational, S, sqrt

from accreg_proofs.checker import Checker
from accreg_proofs.tuning import Limit, Range, as_text, constants_in, supported_range
from accreg_spec.language import Statement
from checker.made_up import assume, e, mended, result, step, three, x


def at_least(bound, named=three):
    return step(Ge(named, bound), "low", witness={})


def at_most(bound, named=three):
    return step(Le(named, bound), "high", witness={})


def supported(*claims, **overrides):
    return supported_range(three, [result(claims)], Checker(overrides=overrides))


def test_each_limit_is_rounded_to_five_digits_on_the_safe_side():
    least, greatest = Limit(Rational("1.4143"), "trial/low"), Limit(Rational("333.33"), "trial/high")
    assert supported(at_least(sqrt(2)), at_most(Rational(1000, 3))) == Range(3, least, greatest)


def test_a_limit_may_be_the_current_value_itself():
    found = supported(at_least(sqrt(2)), at_most(sqrt(2)), trial_three=sqrt(2))
    assert found == Range(sqrt(2), Limit(sqrt(2), "trial/low"), Limit(sqrt(2), "trial/high"))


def test_the_limit_next_to_an_irrational_value_is_not_skipped():
    assert supported(at_most(Rational("1.4143")), trial_three=sqrt(2)).greatest.value == Rational("1.4143")


def test_no_limit_means_a_full_factor_of_a_million():
    assert supported(at_most(3_000_005), trial_three=Rational("3.00001")).greatest.value == 3_000_000


def test_the_search_reaches_a_factor_of_a_million_and_no_farther():
    near = supported(at_least(Rational("3.0001e-6")), at_most(2_999_900))
    assert (near.least.value, near.greatest.value) == (Rational("3.0001e-6"), 2_999_900)
    assert supported(at_least(Rational("3e-6")), at_most(3_000_000)) == Range(3, None, None)


def test_there_is_no_range_without_a_proof():
    assert supported(at_least(4)) is None
    assert supported(at_least(1), step(e(0) <= 0)) is None


def test_the_repair_is_the_edition_that_is_tuned():
    repaired = Statement([], [at_least(4, mended)], {})
    found = supported_range(mended, [result([at_most(1, mended)], repaired=repaired)], Checker())
    assert found == Range(5, Limit(4, "trial/low"), None)


def test_the_other_constants_keep_the_readers_values():
    assert supported(at_most(mended), trial_mended=S(7)).greatest.value == 7


@pytest.mark.parametrize("claims", [[at_least(1)], [at_least(1), at_most(9)]], ids=["no step", "a step"])
def test_a_value_is_not_supported_if_the_example_fails_there(claims):
    found = supported_range(three, [result(claims, [assume(x >= three)], {x: 4})], Checker())
    assert found.greatest == Limit(4, "trial")


def test_the_constants_of_a_result_by_name():
    found = constants_in([result([at_least(1)], extras=[step(x <= 1, by=[at_most(9, mended)])])])
    assert list(found.items()) == [("trial_mended", mended), ("trial_three", three)]


@pytest.mark.parametrize(
    ("number", "text"),
    [
        (S(480), "480"),
        (Rational("71.942"), "71.942"),
        (Rational(1, 3), "1/3"),
        (sqrt(2), "sqrt(2)"),
        (Rational("2.5e-30"), "2.5e-30"),
        (Rational("2.5e30"), "2.5e+30"),
    ],
    ids=str,
)
def test_a_number_is_a_decimal_only_where_that_is_exact(number, text):
    assert as_text(number) == text
