"""Each back end's kernels against plain mpmath at a higher precision."""

import random
from fractions import Fraction

import mpmath
import pytest
from mpmath import matrix, mp

from accreg.arithmetic.balls import Balls
from accreg.arithmetic.choice import arithmetic_for
from accreg.arithmetic.data import Data

BACK_ENDS = [(50, 1e-50), ("float64", 1e-12)]


@pytest.fixture(autouse=True)
def _fine_mpmath():
    with mp.workdps(80):
        yield


def table(rows, columns, seed):
    generator = random.Random(seed)
    return [[Fraction(generator.randint(-99, 99), 37) for _ in range(columns)] for _ in range(rows)]


def plain(values):
    return matrix([[mpmath.mpf(v.numerator) / v.denominator for v in row] for row in values])


def assert_close(found, expected, tolerance):
    assert mpmath.mnorm(matrix(found) - expected, "f") <= tolerance * mpmath.mnorm(expected, "f")


@pytest.mark.parametrize(("digits", "tolerance"), BACK_ENDS)
def test_matrix_kernels(digits, tolerance):
    arithmetic, rows, (right,) = arithmetic_for(digits), table(7, 7, 1), table(1, 7, 2)
    B, v, P, w = arithmetic.matrix(rows), arithmetic.vector(right), plain(rows), plain([right]).T
    assert_close(list(B @ v), P * w, tolerance)
    assert_close(list(B.solve(v)), mpmath.lu_solve(P, w), tolerance)
    assert_close(v.outer(v * 2).rows(), 2 * w * w.T, tolerance)
    assert_close(
        (B + B.transposed()).shifted(arithmetic.number(3)).rows(), P + P.T + 3 * mpmath.eye(7), tolerance
    )
    assert_close(
        [B.norm(), v.norm(), v.total()], matrix([mpmath.mnorm(P, "f"), mpmath.norm(w), sum(w)]), tolerance
    )
    assert arithmetic.matrix([[1, 1], [1, 1]]).solve(arithmetic.vector([1, 2])) is None


@pytest.mark.parametrize(("digits", "tolerance"), BACK_ENDS)
def test_definiteness_changes_at_the_least_eigenvalue(digits, tolerance):
    arithmetic, rows = arithmetic_for(digits), table(9, 9, 3)
    B, expected = arithmetic.matrix(rows), mpmath.eigsy(plain(rows) + plain(rows).T, eigvals_only=True)
    B = B + B.transposed()
    assert_close(list(B.spectrum()[0]), expected, tolerance)
    assert B.shifted(arithmetic.number(-expected[0] * (1 + mpmath.mpf(tolerance)))).is_positive_definite()
    assert not B.shifted(arithmetic.number(-expected[0] * (1 - mpmath.mpf(tolerance)))).is_positive_definite()


@pytest.mark.parametrize(("digits", "tolerance"), BACK_ENDS)
def test_design_is_normalised_and_then_gets_its_intercept(digits, tolerance):
    arithmetic, rows, (weights,) = arithmetic_for(digits), table(6, 3, 4), table(1, 6, 5)
    design = arithmetic.design(Data(rows, intercept=True, normalize=True))
    P = plain(rows)
    A = matrix([[1, *(P[i, :] / mpmath.norm(P[i, :]))] for i in range(6)])
    w, plain_w = arithmetic.vector(weights), plain([weights]).T
    assert_close(list(design.apply(arithmetic.vector([1, 2, 3, 4]))), A * matrix([1, 2, 3, 4]), tolerance)
    assert_close(list(design.adjoint(w)), A.T * plain_w, tolerance)
    assert_close(design.gram(w).rows(), A.T * mpmath.diag(list(plain_w)) * A, tolerance)


@pytest.mark.parametrize(("digits", "tolerance"), BACK_ENDS)
@pytest.mark.parametrize("t", [-700, -30, 0, 2, 700])
def test_elementwise_functions_keep_their_relative_accuracy(digits, tolerance, t):
    vector = arithmetic_for(digits).vector([t])
    assert_close(list(vector.each("sigmoid")), matrix([1 / (1 + mpmath.exp(-t))]), tolerance)
    assert_close(list(vector.each("softplus")), matrix([mpmath.log1p(mpmath.exp(t))]), tolerance)
    expected = mpmath.sign(t) * mpmath.mpf(abs(t)) ** 1.5
    assert_close(list(vector.powers(Fraction(3, 2), signed=True)), matrix([expected]), tolerance)


@pytest.mark.parametrize("scale", [1e-200, 1e200])
def test_a_float64_norm_neither_overflows_nor_underflows(scale):
    assert_close(
        [arithmetic_for("float64").vector([3 * scale, 4 * scale]).norm()], matrix([5 * scale]), 1e-15
    )


def test_a_power_of_a_ball_around_zero_is_finite_and_encloses():
    balls = Balls(100)
    root = balls.power(balls.around_zero(mpmath.mpf(4)), Fraction(3, 2))
    assert root.contains(0) and root.contains(8) and root < 8.001


def test_eigenvalue_bounds_enclose_and_are_close():
    balls, rows = Balls(100), table(5, 5, 6)
    gram = balls.design(Data(rows)).gram(balls.vector([1] * 5))
    values = mpmath.eigsy(plain(rows).T * plain(rows), eigvals_only=True)
    assert 0.98 * values[0] <= balls.lower(balls.least_eigenvalue(gram)) <= values[0]
    assert values[4] <= balls.upper(balls.largest_eigenvalue(gram)) <= 1.02 * values[4]
