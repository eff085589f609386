import pytest
from sympy import Implies

from accreg_proofs import exact
from checker.shorthand import read

ZERO = "(log(6) - log(2) - log(3))"
HIDDEN_ZERO = "(sqrt(3 + 2*sqrt(2)) - 1 - sqrt(2))"  # neither method can tell


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        *(("pi - 3", 1), ("3 - pi", -1), ("0", 0), (ZERO, 0), (HIDDEN_ZERO, None)),
        ("1/(1 + sqrt(2)) + 1 - sqrt(2)", 0),
        ("log(2*pi - 6) - log(2) - log(pi - 3)", 0),
        ("ceiling(log(8)/log(2)) - 3", 0),
        ("ceiling(log(8)/log(2)) - 7/2", -1),
        ("(1 + sqrt(2))^20000*(sqrt(2) - 1)^20000 - 1", None),
    ],
)
def test_sign(text, expected):
    assert exact.sign(read(text)) == expected


@pytest.mark.parametrize(
    ("text", "positive", "nonnegative"),
    [("pi - 3", True, True), (ZERO, False, True), ("3 - pi", False, False), (HIDDEN_ZERO, False, False)],
)
def test_zero_is_above_zero_only_weakly(text, positive, nonnegative):
    number = read(text)
    assert (exact.is_above_zero(number, True), exact.is_above_zero(number, False)) == (positive, nonnegative)
    assert exact.is_positive(number) is positive


@pytest.mark.parametrize("text", ["p", "I", "oo", "1/2 + 0*oo"])
def test_only_a_real_number_is_positive(text):
    assert not exact.is_positive(read(text))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        *(("pi", (3, 4)), ("-pi", (-4, -3)), ("sqrt(3)", (1, 2)), ("log(8)/log(2)", (3, 3)), ("3", (3, 3))),
        ("log(8 + 10^-150)/log(2)", (3, 4)),
        ("log(8 - 10^-150)/log(2)", (2, 3)),
    ],
)
def test_floor_and_ceiling_are_exact_at_and_beside_an_integer(text, expected):
    assert tuple(exact.whole(read(f"{kind}({text})")) for kind in ("floor", "ceiling")) == expected


@pytest.mark.parametrize("text", [HIDDEN_ZERO, "10^200*pi", f"1/{ZERO}"])
def test_a_rounding_that_cannot_be_told_is_left_alone(text):
    rounded = read(f"floor({text})")
    assert exact.whole(rounded) == rounded


def test_folding_reaches_every_rounding_of_a_number():
    assert exact.fold(read("floor(x) + x*ceiling(pi) + floor(E)")) == read("floor(x) + 4*x + 2")


def test_an_outer_rounding_is_not_left_to_sympy():
    """sympy would try for minutes to show that the argument is whole."""
    assert exact.fold(read("ceiling(ceiling(sqrt(2)) + log(4 + 10^-200)/log(2))")) == 5


@pytest.mark.parametrize(
    ("relation", "expected"),
    [("<", "100"), ("<=", "110"), ("==", "010"), ("!=", "101"), (">=", "011"), (">", "001")],
)
def test_each_comparison_below_at_and_above(relation, expected):
    found = [exact.compare(read(f"{left} {relation} 2")) for left in (1, 2, 3)]
    assert found == [digit == "1" for digit in expected]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        *(("true", True), ("false", False), ("not pi < 3", True), ("not pi > 3", False)),
        *(("pi > 3 and E < 3", True), ("pi > 3 and E > 3", False)),
        *(("pi < 3 or E < 3", True), ("pi < 3 or E > 3", False)),
        (f"{HIDDEN_ZERO} >= 0", None),
        (f"not {HIDDEN_ZERO} >= 0", None),
        (f"log(pi - 3) + 1/{ZERO} == log(pi - 3) + 1/{ZERO}", None),
        ("sqrt(3 - pi) == sqrt(3 - pi)", None),
        ("I == I", None),
        ("not I == I", None),
    ],
)
def test_a_formula_is_true_false_or_unknown(text, expected):
    assert exact.compare(read(text)) is expected


def test_an_implication_fails_only_from_true_to_false():
    true, false = read("pi > 3"), read("E > 3")
    assert [exact.compare(Implies(*pair)) for pair in ((true, false), (false, true))] == [False, True]


def test_an_enclosure_that_holds_two_integers_settles_nothing():
    """The argument is 0, and is enclosed by 0 and 1."""
    rounded = read(f"ceiling(Max(0, -floor({ZERO})))")
    assert exact.whole(rounded) in (0, rounded)
