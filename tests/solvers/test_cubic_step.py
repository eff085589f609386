import random
from fractions import Fraction

import mpmath
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from mpmath import matrix, mp, mpf

import accreg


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
    for _ in range(280):
        shift = (low + high) / 2
        h = matrix([-c / (value + shift) for c, value in zip(slopes, values, strict=True)])
        low, high = (shift, high) if M * mpmath.norm(h) / 2 > shift else (low, shift)
    return list(vectors * h)


@pytest.mark.parametrize(("size", "shift"), [(3, 0), (8, 30), (17, 0), (17, 60)])
def test_agrees_with_plain_mpmath(size, shift):
    generator = random.Random(size)
    B = [[generator.randint(-5, 5) for _ in range(size)] for _ in range(size)]
    H = [[B[i][j] + B[j][i] + shift * (i == j) for j in range(size)] for i in range(size)]
    g = [generator.randint(-9, 9) for _ in range(size)]
    assert error(accreg.cubic_step(g, H, 3), by_eigenvalues(g, H, 3)) < 1e-50


@st.composite
def models(draw):
    size, small = draw(st.integers(1, 4)), st.integers(-3, 3)
    B = draw(st.lists(st.lists(small, min_size=size, max_size=size), min_size=size, max_size=size))
    g = draw(st.lists(small, min_size=size, max_size=size))
    g_scale, H_scale, M = (Fraction(2) ** draw(st.sampled_from([0, -300, -40, 3, 300])) for _ in range(3))
    return (
        [v * g_scale for v in g],
        [[(B[i][j] + B[j][i]) * H_scale for j in range(size)] for i in range(size)],
        M,
    )


@settings(max_examples=80)
@given(models())
def test_every_answer_meets_the_condition_for_a_global_minimiser(model):
    h = matrix(accreg.cubic_step(*model))
    g, H, M = matrix(model[0]), matrix(model[1]), mpmath.mpmathify(model[2])
    shift = M * mpmath.norm(h) / 2
    size = mpmath.mnorm(H, "f") + shift
    assert mpmath.norm(H * h + shift * h + g) <= 1e-50 * (size * mpmath.norm(h) + mpmath.norm(g))
    assert mpmath.eigsy(H, eigvals_only=True)[0] + shift >= -1e-50 * size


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
    ],
)
def test_bad_input(arguments, cause):
    with pytest.raises(accreg.InputError, match=cause):
        accreg.cubic_step(*arguments)
