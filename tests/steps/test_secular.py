"""Each problem is built from its answer: g = -(H + shift I) h."""

from fractions import Fraction
from itertools import product

import pytest

from accreg.arithmetic.choice import arithmetic_for
from accreg.steps import secular
from accreg.steps.secular import Length, convex_solve, spectral_solve
from subproblems import NUMBERS, close, counting, diagonal, matrix, number, vector

POWERS = [Fraction(21, 10), Fraction(3), Fraction(4), None]  # None is a trust region


def posed(values, shift, power, h=(3, 4), arithmetic=NUMBERS):
    H, shift = diagonal(*values, arithmetic=arithmetic), number(shift, arithmetic)
    h = vector(*h, arithmetic=arithmetic)
    if power is None:
        return -(H.shifted(shift) @ h), H, Length(arithmetic, h.norm(), Fraction(0))
    weight = shift / arithmetic.power(h.norm(), power - 2)
    return -(H.shifted(shift) @ h), H, Length.of_power(arithmetic, weight, power)


@pytest.fixture
def rounds(monkeypatch):
    return counting(monkeypatch, Length, "at")


@pytest.mark.parametrize("power", POWERS, ids=str)
@pytest.mark.parametrize("solve", ["convex", "spectral"])
@pytest.mark.parametrize(
    ("values", "shift"),
    [
        ((1, 3), 5),
        ((0, 0), 7),
        ((0, 1), "1e-3"),
        (("1e-6", "1e3"), "1e-2"),
        (("1e-90", "3e-90"), "5e-90"),
        ((1, 2), "1e9"),
    ],
)
def test_the_answer_comes_at_newtons_rate(values, shift, power, solve, rounds):
    g, H, length = posed(values, shift, power)
    found = convex_solve(g, H, length) if solve == "convex" else spectral_solve(g, H.spectrum(), length)
    assert close(found.h, [3, 4], 1e-32) and close(found.shift, shift, 1e-31)
    assert len(rounds) <= (9 if power else 12)


@pytest.mark.parametrize("power", POWERS[:3], ids=str)
@pytest.mark.parametrize("shift", ["1e-50", "1e-4000"])
def test_the_first_guess_is_right_where_the_regularisation_is_negligible(shift, power, rounds):
    assert close(convex_solve(*posed(("0.7", "0.7"), shift, power)).h, [3, 4])
    assert len(rounds) == 1


@pytest.mark.parametrize("power", POWERS, ids=str)
def test_the_first_guess_is_right_where_the_hessian_is_zero(power, rounds):
    assert close(convex_solve(*posed((0, 0), 7, power)).h, [3, 4])
    assert len(rounds) == 1


@pytest.mark.parametrize("power", POWERS, ids=str)
@pytest.mark.parametrize("gap", [3, Fraction(1, 2**20), Fraction(1, 2**80)], ids=["far", "near", "nearer"])
def test_an_indefinite_matrix(gap, power, rounds):
    g, H, length = posed((-2, 1), 2 + gap, power)
    found = spectral_solve(g, H.spectrum(), length)
    assert close(found.h, [3, 4], 1e-30) and close(found.shift, 2 + gap)
    assert len(rounds) <= 14


@pytest.mark.parametrize("power", POWERS, ids=str)
@pytest.mark.parametrize(("values", "h"), [((-2, 1), (3, 4)), ((-2, 1), (0, 1)), ((-2, 1), ("0.3", "0.4"))])
def test_the_hard_case(values, h, power):
    g, H, length = posed(values, 2, power, h)
    found = spectral_solve(g, H.spectrum(), length)
    assert close([abs(found.h[0]), found.h[1]], h, 1e-16) and close(found.shift, 2)


def test_no_slope_along_the_lowest_eigenvector_is_not_always_the_hard_case():
    g, H, length = posed((-2, 1), 3, Fraction(3), (0, 4))
    assert close(spectral_solve(g, H.spectrum(), length).h, [0, 4])


def test_a_trust_region_with_a_flat_direction_is_filled_along_it():
    g, H, length = posed((0, 1), 0, None)
    found = spectral_solve(g, H.spectrum(), length)
    assert close([abs(found.h[0]), found.h[1]], [3, 4]) and found.shift == 0


def test_no_gradient_gives_no_step():
    H, length = diagonal(1, 2), Length.of_power(NUMBERS, number(1), Fraction(3))
    for found in convex_solve(vector(0, 0), H, length), spectral_solve(vector(0, 0), H.spectrum(), length):
        assert (found.h, found.shift) == (vector(0, 0), 0)


@pytest.mark.parametrize(("digits", "scale"), [("float64", 0), (30, 0), (30, -300), (30, 300)])
@pytest.mark.parametrize("power", [Fraction(3), None], ids=str)
def test_a_singular_matrix_and_a_shift_near_its_rounding_error(digits, scale, power, rounds):
    """The answer is then right for a matrix within that error, and the search must not creep."""
    arithmetic = arithmetic_for(digits)
    for row, bits, h in product([(1, 1), ("0.1", "0.7")], [-30, 0, 3, 8, 40], [(3, 4), (-4, 1)]):
        row, h = vector(*row, arithmetic=arithmetic), vector(*h, arithmetic=arithmetic) * number(2) ** scale
        H, shift = row.outer(row), arithmetic.context.ldexp(arithmetic.roundoff, bits)
        g, radius = -(H @ h + h * shift), h.norm()
        length = (
            Length.of_power(arithmetic, shift / radius, power)
            if power
            else Length(arithmetic, radius, Fraction(0))
        )
        rounds.clear()
        found = convex_solve(g, H, length)
        assert len(rounds) <= 120
        assert (
            H @ found.h + found.h * found.shift + g
        ).norm() <= 100 * arithmetic.roundoff * H.norm() * radius
        assert power or close(found.h.norm(), radius, 1e-12) or (found.shift == 0 and found.h.norm() < radius)


@pytest.mark.parametrize("power", [Fraction(21, 10), Fraction(3)], ids=str)
def test_the_search_does_not_stop_before_the_last_digit(power):
    floats = arithmetic_for("float64")
    for shift in range(1, 40):
        assert close(convex_solve(*posed((1, 90), shift, power, arithmetic=floats)).h, [3, 4], 2e-15)


@pytest.mark.parametrize("power", [Fraction(3), None], ids=str)
@pytest.mark.parametrize(
    ("values", "shift", "h"),
    [((1, 3), "1e-12", (3, 4)), ((0, 1), "1e-200", (3, "1e-300")), ((0, 1), "1e-200", (3, 4))],
)
def test_a_far_shift_is_found_as_quickly_at_any_scale(values, shift, h, power, rounds):
    arithmetic, costs = arithmetic_for(250), set()
    for scale in [Fraction(1), Fraction(2) ** 900, Fraction(2) ** -900]:
        rounds.clear()
        g, H, length = posed([scale * v for v in values], scale * Fraction(shift), power, h, arithmetic)
        assert close(spectral_solve(g, H.spectrum(), length).h, h)
        costs.add(len(rounds))
    assert len(costs) == 1 and costs.pop() <= 20


@pytest.mark.parametrize("length", ["0.81", "0.9", 5])
def test_a_slide_gives_the_length_or_nothing(length):
    # The line from (1, 0) along (0.3, 0.4) passes the origin at the distance 0.8.
    response, softness = vector("0.3", "0.4"), number("0.3")
    slide = secular._slide(response, softness, -NUMBERS.context.log(number(length)))
    assert close((vector(1, 0) - response * slide).norm(), length) and slide < 1.2
    assert secular._slide(response, softness, -NUMBERS.context.log(number("0.79"))) is None


def test_a_matrix_that_rounding_has_made_indefinite_is_padded():
    H, length = diagonal("-1e-33", 1), Length.of_power(NUMBERS, number("1e-40"), Fraction(3))
    g = vector("1e-36", 1)
    h = convex_solve(g, H, length).h
    assert (H @ h + g).norm() < 1e-32 and -1 < h[0] < 0


def test_a_search_that_fails_is_an_error_and_no_answer(monkeypatch):
    monkeypatch.setattr(secular, "_search", lambda *_: None)
    g, H, length = posed((1, 3), 5, Fraction(3))
    with pytest.raises(ArithmeticError, match="no solution"):
        convex_solve(g, H, length)
    with pytest.raises(ArithmeticError, match="no solution"):
        spectral_solve(g, H.spectrum(), length)


def test_jitter_is_of_the_size_of_rounding():
    assert 5e3 * NUMBERS.roundoff < secular.jitter(matrix([3000, 0], [0, 4000])) < 5e4 * NUMBERS.roundoff
