"""The likely cause that a violation's own numbers show."""

import struct
from fractions import Fraction

import pytest
from mpmath import mpf

from accreg.contracts.ledger import Miscount, Place, StepFit, Violation
from accreg.validation.causes import Cause, check_cause, precision_cause, step_cause


def cause(contract, found=2, due=1, subject=None):
    return check_cause(Violation(contract, mpf(found), mpf(due), "any words", Place(), subject=subject))


@pytest.mark.parametrize(
    ("contract", "flag"),
    [
        ("cor-3.5/taylor-bound", "L-too-small"),
        ("thm-3.4/distance", "D-too-small"),
        ("thm-5.2/termination", "stopping-test"),
    ],
)
def test_some_checks_name_their_cause(contract, flag):
    assert cause(contract).flag == flag


@pytest.mark.parametrize(
    ("contract", "found", "subject", "flag", "words"),
    [
        (
            "x/schedule",
            4,
            Miscount.EPOCHS,
            "epoch-count",
            "a wrong number of epochs: 4 where 5 are due, off by one",
        ),
        ("x/schedule", 3, Miscount.LENGTH, "short-epoch", "a short epoch: 3 iterations where 5 are due"),
        ("x/schedule", 7, Miscount.WINDOW, "long-window", "a long window: 7 iterations where 5 are due"),
        ("thm-4.2/probe", 6, None, "long-probe", "a long probe: 6 iterations where 5 are due, off by one"),
        ("prop-5.1/schedule", 9, None, "long-epoch", "a long epoch: 9 iterations where 5 are due"),
    ],
)
def test_a_wrong_count_is_known_by_its_subject(contract, found, subject, flag, words):
    assert cause(contract, found, 5, subject) == Cause(flag, words)


def test_a_wrong_parameter_is_a_multiple_of_what_is_due():
    words = "a wrong constant or index: it is 0.666667 times what is due"
    assert cause("thm-4.2/parameters", 2, 3, "parameter") == Cause("wrong-parameter", words)
    assert cause("thm-4.2/parameters", 2, 0, "parameter") is None


@pytest.mark.parametrize("contract", ["thm-5.2/parameters", "thm-3.4/schedule", "thm-3.4/gradient"])
def test_a_wrong_point_is_not_read_as_a_count(contract):
    assert cause(contract) is None


def step(factor):
    return step_cause(StepFit(None if factor is None else mpf(factor), mpf("0.01234")))


@pytest.mark.parametrize(
    ("factor", "flag"),
    [
        (0, "plain-newton"),
        (0.5, "M-is-L"),
        (1.996, "third-for-sixth"),
        (2.004, "third-for-sixth"),
        (2.006, "other-M"),
        (None, "inexact-step"),
    ],
)
def test_a_step_is_put_down_to_a_known_factor_within_half_a_percent_of_M(factor, flag):
    assert step(factor).flag == flag


@pytest.mark.parametrize(
    ("factor", "shown"),
    [(31.4159, "31.4"), (3.14159, "3.14"), (1.314159, "1.314"), (0.9999685841, "0.99996858"), (1, "1")],
)
def test_another_factor_shows_how_it_differs_from_1(factor, shown):
    assert f"the step for {shown} M, and its residual is 0.012 of the gradient" in step(factor).words


def single(value):
    return struct.unpack("f", struct.pack("f", value))[0]


def coarseness(entries, excess=None, bits=53):
    found = precision_cause(tuple(map(Fraction, entries)), bits, excess and mpf(excess))
    return found and found.flag


@pytest.mark.parametrize(
    "spell", [float, repr, "{:.9g}".format, "{:.8g}".format, "{:.7g}".format], ids=range(5)
)
def test_float32_is_known_however_it_is_printed(spell):
    assert coarseness([spell(single(1 / 3)), 0, spell(single(2 / 7))]) == "float32"


def test_one_entry_may_print_two_digits_shorter_than_the_longest():
    longest = f"{single(1 / 3):.11g}"
    assert coarseness([longest, f"{single(2 / 3):.9g}"]) == "float32"
    assert coarseness([longest, f"{single(2 / 3):.8g}"]) is None


def test_any_six_digits_are_a_float32s_and_so_show_nothing():
    assert coarseness(["0.333333"]) is None


@pytest.mark.parametrize("other", [2 / 7, "1.2345678e50"])
def test_one_entry_that_is_no_float32_rules_it_out(other):
    assert coarseness([single(1 / 3), other]) is None


def test_ten_digits_that_no_float32_rounds_to_rule_it_out():
    assert coarseness(["0.3333333432"]) is None


@pytest.mark.parametrize(("excess", "flag"), [(2**29, "float32"), (2**29 + 1, None)])
def test_float32_explains_no_more_than_its_29_missing_bits(excess, flag):
    assert coarseness([single(1 / 3)], excess) == flag


@pytest.mark.parametrize(("bits", "flag"), [(24, None), (25, "float32")])
def test_float32_is_no_fault_where_it_is_declared(bits, flag):
    assert coarseness([single(0.1234567)], bits=bits) == flag


def test_zero_has_no_digits_to_count():
    assert coarseness([0, 0], 10) is None


@pytest.mark.parametrize(
    ("entry", "excess", "flag"),
    [
        ("0.12", 10, None),
        ("0.123", 10, "few-digits"),
        ("0.123", None, None),
        ("0.123", 10**13, "few-digits"),
        ("0.123", 10**13 + 1, None),
        ("0.12345678901234", 10, "few-digits"),
        ("0.123456789012345", 10, None),
    ],
)
def test_few_digits_explain_an_error_of_their_size(entry, excess, flag):
    """float64 holds 15 digits. One or two look like an exact number, not like a rounded one."""
    assert coarseness([entry], excess) == flag


def test_the_longest_entry_gives_the_digits_even_after_a_trip_through_float64():
    found = precision_cause((Fraction(0.5), Fraction(0.12345)), 53, mpf(10))
    assert found.words == "the iterates are printed with only 5 digits; float64 needs 17"
