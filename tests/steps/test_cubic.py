import random
from fractions import Fraction

import mpmath
import numpy as np
import pytest
from mpmath import matrix, mp, mpf

import accreg
from accreg.steps import cubic
from subproblems import counting


@pytest.fixture(autouse=True)
def _fine_mpmath():
    with mp.workdps(90):
        yield


def error(found, expected):
    return mpmath.norm(matrix(found) - matrix(expected)) / mpmath.norm(matrix(expected))


@pytest.mark.parametrize(("digits", "tolerance"), [(50, 1e-50), ("float64", 1e-14)])
class TestKnownAnswers:
    def test_hard_case(self, digits, tolerance):
        h = accreg.cubic_step([0, 3], [[-2, 0], [0, 1]], 2, digits)
        assert error([abs(h[0]), h[1]], [mpmath.sqrt(3), -1]) < tolerance

    def test_singular_hessian_and_tiny_gradient(self, digits, tolerance):
        assert (
            error(accreg.cubic_step(["1e-60", 0], [[0, 0], [0, 1]], 2, digits), [mpf("-1e-30"), 0])
            < tolerance
        )

    @pytest.mark.parametrize("exponent", [-200, 0, 200])
    def test_scale(self, digits, tolerance, exponent):
        c = Fraction(10) ** exponent
        assert (
            error(accreg.cubic_step([18 * c, 32 * c], [[c, 0], [0, 3 * c]], 2 * c, digits), [-3, -4])
            < tolerance
        )

    def test_zero_hessian(self, digits, tolerance):
        assert error(accreg.cubic_step([15, 20], [[0, 0], [0, 0]], 2, digits), [-3, -4]) < tolerance

    def test_saddle_with_no_gradient(self, digits, tolerance):
        h = accreg.cubic_step([0, 0], [[1, 0], [0, -5]], 2, digits)
        assert error([h[0], abs(h[1])], [0, 5]) < tolerance

    def test_zero_gradient(self, digits, tolerance):
        assert accreg.cubic_step([0, 0], [[1, 0], [0, 1]], 2, digits) == (0, 0)


def test_hard_case_in_a_rotated_basis():
    # diag(-2, 1) and (0, 3) turned by the rotation with cosine 3/5.
    h = accreg.cubic_step(["-2.4", "1.8"], [["-0.08", "-1.44"], ["-1.44", "-0.92"]], 2)
    assert error([abs(3 * h[0] + 4 * h[1]) / 5, (3 * h[1] - 4 * h[0]) / 5], [mpmath.sqrt(3), -1]) < 1e-50


def test_a_shift_far_below_the_rounding_of_H_is_still_resolved():
    size = mpf("1e-100") / mpmath.root(2, 4)
    assert error(accreg.cubic_step(["1e-200", "-1e-200"], [[1, 1], [1, 1]], 2), [-size, size]) < 1e-50


def by_eigenvalues(g, H, M):
    values, vectors = mpmath.eigsy(matrix(H))
    slopes = vectors.T * matrix(g)
    low = max(mpf(0), -values[0])
    high = low + 100
    pairs = list(zip(slopes, values, strict=True))
    for _ in range(200):
        shift = (low + high) / 2
        h = [-c / (value + shift) for c, value in pairs]
        low, high = (shift, high) if M * mpmath.sqrt(mpmath.fdot(h, h)) / 2 > shift else (low, shift)
    return list(vectors * matrix(h))


@pytest.mark.parametrize(("size", "shift"), [(3, 0), (8, 30), (16, 0), (16, 60)])
def test_agrees_with_plain_mpmath(size, shift):
    generator = random.Random(size)
    B = [[generator.randint(-5, 5) for _ in range(size)] for _ in range(size)]
    H = [[B[i][j] + B[j][i] + shift * (i == j) for j in range(size)] for i in range(size)]
    g = [generator.randint(-9, 9) for _ in range(size)]
    assert error(accreg.cubic_step(g, H, 3), by_eigenvalues(g, H, 3)) < 1e-50


def test_the_answer_is_plain_mpf():
    assert {type(entry) for entry in accreg.cubic_step([1, 2], [[1, 0], [0, 1]], 1)} == {mpmath.mpf}


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (([1], [[1]], 0), "M must be positive"),
        (([1], [[1, 2]], 1), "square"),
        (([1, 2], [[1]], 1), "g has 2 entries"),
        (([float("nan")], [[1]], 1), "finite"),
        (([1], [[1]], 1, 0), "digits"),
        (([1], [[1.0, 2.0]], 1), "square"),
        (([1, 1], [[1.0, 2.0], 1.0], 1), "H"),
        (([1, 1], [[1.0, 2.0], [1.0]], 1), "H"),
        (([1, 1], [[1.0, 2.0], [1.0, float("nan")]], 1), "finite"),
        (([1, 1], [[mpf(1), mpf(2)], [mpf(1), mpf("nan")]], 1), "finite"),
        (([1], 1.0, 1), "H"),
        (([1], [[float("inf")]], 1), "finite"),
        (([1], [[mpf("nan")]], 1), "finite"),
        (([1], [[mpf("-inf")]], 1), "finite"),
        (([1], [[mpf("1e99999999")]], 1), "exponent"),
        (([1], [[mpf("1e-99999999")]], 1), "exponent"),
    ],
)
def test_bad_input(arguments, cause):
    with pytest.raises(accreg.InputError, match=cause):
        accreg.cubic_step(*arguments)


@pytest.mark.parametrize("kind", [float, mpf, np.float64], ids=["float", "mpf", "array"])
def test_a_table_of_plain_numbers_is_not_read_again(kind, monkeypatch):
    monkeypatch.setattr(cubic, "Data", None)
    H = [[kind(1), kind(0)], [kind(0), kind(3)]]
    assert error(accreg.cubic_step([18, 32], np.array(H) if kind is np.float64 else H, 2), [-3, -4]) < 1e-50


@pytest.mark.parametrize(
    ("g", "H", "digits", "solves"),
    [
        ([18, 32], [[1, 0], [0, 3]], 50, 1),
        ([0, 0], [[0, 0], [0, 1]], 50, 1),
        ([0, 3], [[-2, 0], [0, 1]], 50, 3),  # the hard case, until the digits have tripled
        ([0, 3], [[-2, 0], [0, 1]], "float64", 1),
        (["1e-60"], [[-1]], 50, 2),
        (["1e-60", "-1e-60"], [[1, 1], [1, 1]], 50, 2),  # the shift 1e-30 costs 30 digits
    ],
)
def test_the_precision_doubles_only_while_the_answer_is_in_doubt(g, H, digits, solves, monkeypatch):
    calls = counting(monkeypatch, cubic, "global_step")
    accreg.cubic_step(g, H, 2, digits)
    bits = [gradient.arithmetic.bits for gradient, *_ in calls]
    assert bits == [bits[0] * 2**n for n in range(solves)]
    assert (bits[0] == 53) == (digits == "float64")


def test_a_nearly_hard_case_keeps_its_digits():
    # The shift 1 + 1e-30 leaves a gap of 1e-30 to the lowest eigenvalue, along (3, 4).
    gap, H = Fraction(1, 10**30), [["0.92", "-1.44"], ["-1.44", "0.08"]]
    h = [Fraction(3, 5) * (1 + gap), Fraction(4, 5) * (1 + gap)]
    assert error(accreg.cubic_step([-gap * entry for entry in h], H, 2), h) < 1e-50


def test_the_default_is_50_digits():
    assert accreg.cubic_step([2], [[0]], 2) == accreg.cubic_step([2], [[0]], 2, 50)
