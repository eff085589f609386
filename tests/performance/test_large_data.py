"""Products with large data against exact fractions, in every form that the data can take."""

import pickle
import random
from fractions import Fraction

import mpmath
import numpy as np
import pytest
from flint import arb, fmpq
from scipy import sparse

import accreg
from accreg.arithmetic import flint_design
from accreg.arithmetic.balls import Balls
from accreg.arithmetic.choice import arithmetic_for
from accreg.arithmetic.data import Data
from accreg.arithmetic.precision import FlintPrecision

ROWS, COLUMNS = 23, 5
ENTRIES = {
    "ones": lambda draw: Fraction(draw.random() < 0.5),
    "decimals": lambda draw: Fraction(draw.randint(-(10**7), 10**7), 10 ** draw.randint(0, 9)),
    "huge": lambda draw: Fraction(draw.randint(-9, 9) * 10**400),
    "no common scale": lambda draw: Fraction(draw.randint(-9, 9), draw.randint(1, 10**9)),
    "floats": lambda draw: draw.gauss(0, 1) * 10.0 ** draw.randint(-9, 9),
    "tiny floats": lambda draw: draw.gauss(0, 1) * 1e-310,
    "whole floats": lambda draw: 8.0 * draw.randint(-3, 3),
    "full limbs": lambda draw: 1 - 2.0**-53,
    "scattered floats": lambda draw: draw.gauss(0, 1) * 10.0 ** draw.randint(-99, 99),
}


@pytest.fixture(params=["dense", "sparse"])
def large(request, monkeypatch):
    """Small data take the paths of large data."""
    monkeypatch.setattr(flint_design, "LARGE_ENTRIES", 0)
    if request.param == "sparse":
        monkeypatch.setattr(flint_design, "_SPARSE_SHARE", 0)
        monkeypatch.setattr("accreg.arithmetic.tables.is_worth_compressing", lambda shape, nonzeros: True)


def drawn(kind):
    draw = random.Random(kind)
    rows = [[ENTRIES[kind](draw) * (i != 3 and j != 2) for j in range(COLUMNS)] for i in range(ROWS)]
    return np.array(rows) if isinstance(rows[0][0], float) else rows


def enclosed(value):
    return arb(fmpq(*Fraction(value).as_integer_ratio()))


def final_rows(rows, *, intercept, normalize):
    final = []
    for row in rows:
        entries = list(map(enclosed, row))
        length = sum(entry * entry for entry in entries).sqrt() if normalize and any(row) else 1
        final.append([arb(1)] * intercept + [entry / length for entry in entries])
    return final


def products(A, x, w):
    """The terms of each entry of A x, A' w and A' diag(w) A."""
    columns = range(len(x))
    return [
        *([a * t for a, t in zip(row, x, strict=True)] for row in A),
        *([row[j] * t for row, t in zip(A, w, strict=True)] for j in columns),
        *([row[j] * row[k] * t for row, t in zip(A, w, strict=True)] for j in columns for k in columns),
    ]


def computed(design, x, w):
    gram = [entry for row in design.gram(w).rows() for entry in row]
    return [*design.apply(x).entries(), *design.adjoint(w).entries(), *gram]


@pytest.mark.parametrize("kind", ENTRIES)
@pytest.mark.parametrize(("intercept", "normalize"), [(False, False), (True, True), (True, False)])
@pytest.mark.parametrize("bits", [53, 1200])
def test_enclosures_hold_the_true_products_and_are_tight(large, kind, intercept, normalize, bits):
    rows, balls, draw = drawn(kind), Balls(bits), random.Random(bits)
    design = balls.design(Data(rows, intercept=intercept, normalize=normalize))
    x, w = ([Fraction(draw.randint(-999, 999), 7) for _ in range(n)] for n in (COLUMNS + intercept, ROWS))
    found = computed(design, balls.vector(x), balls.vector(w))
    with FlintPrecision(8000):
        A = final_rows(rows, intercept=intercept, normalize=normalize)
        for ball, terms in zip(
            found, products(A, list(map(enclosed, x)), list(map(enclosed, w))), strict=True
        ):
            assert ball.contains(sum(terms))
            assert ball.rad() <= 64 * sum(map(abs, terms)).upper() * arb(2) ** -bits
        longest = max(sum(entry * entry for entry in row).sqrt().mid() for row in A)
        assert 1 - arb(2) ** -40 < design.longest_row().upper() / longest < 1 + arb(2) ** -40
        assert design.longest_row().upper() >= longest * (1 - arb(2) ** -7000)


@pytest.mark.parametrize("kind", ["ones", "decimals", "floats"])
@pytest.mark.parametrize("radius", ["1e-12", "3", "1e500"])
def test_wide_balls_hold_the_products_of_their_corners(large, kind, radius):
    rows, balls = drawn(kind), Balls(100)
    x, w = ([arb(i - 2, radius) for i in range(n)] for n in (COLUMNS, ROWS))
    found = computed(balls.design(Data(rows)), balls.vector(x), balls.vector(w))
    with FlintPrecision(8000):
        A = final_rows(rows, intercept=False, normalize=False)
        middles = products(A, [t.mid() for t in x], [t.mid() for t in w])
        reaches = products(A, [t.rad() for t in x], [t.rad() for t in w])
        for ball, middle, reach in zip(found, middles, reaches, strict=True):
            assert ball.contains(sum(middle) + sum(map(abs, reach)))
            assert ball.contains(sum(middle) - sum(map(abs, reach)))


def test_a_vector_that_is_not_finite_gives_no_finite_product(large):
    balls = Balls(100)
    design = balls.design(Data([[1, 2], [3, 4]]))
    for wrong in (arb.nan(), arb(0, "inf"), arb.pos_inf()):
        vector = balls.vector([arb(1), wrong])
        assert not any(entry.is_finite() for entry in computed(design, vector, vector))


@pytest.mark.parametrize("kind", ["ones", "decimals", "floats", "tiny floats", "scattered floats"])
@pytest.mark.parametrize(("digits", "error"), [("float64", 1e-12), (40, 1e-40)])
def test_rounded_products_are_right(large, kind, digits, error):
    rows, arithmetic = drawn(kind), arithmetic_for(digits)
    design = arithmetic.design(Data(rows, intercept=True, normalize=True))
    for w in ([i - 9 for i in range(ROWS)], list(range(ROWS))):
        x = [3, -1, 4, 1, -5, 9]
        found = computed(design, arithmetic.vector(x), arithmetic.vector(w))
        with FlintPrecision(400):
            A = final_rows(rows, intercept=True, normalize=True)
            for entry, terms in zip(found, products(A, x, w), strict=True):
                assert abs(arb(entry) - sum(terms)) <= 100 * error
    norms = np.linalg.norm(np.array([[float(entry) for entry in row] for row in A]), axis=0)
    assert design.column_norms().floats() == pytest.approx(norms)


def test_sums_of_many_full_limbs_stay_exact():
    count, entry = 2**15 - 1, 1 - 2.0**-53
    rows = np.full((count, 2), entry)
    rows[0, 1] = 2.0**-70
    balls, weight = Balls(400), 2**200 - 1
    design, weights = balls.design(Data(rows)), balls.vector([weight] * count)
    with FlintPrecision(2000):
        assert design.adjoint(weights).entry(0).contains(arb(entry) * weight * count)
        assert design.gram(weights).rows()[0][0].contains(arb(entry) * entry * weight * count)


def test_every_form_of_the_same_data_gives_the_same_answer():
    draw = np.random.default_rng(0)
    A = draw.integers(-3, 4, (1500, 24)) * (draw.random((1500, 24)) < 0.1)
    b = draw.integers(-5, 6, 1500)
    expected = np.linalg.lstsq(np.c_[np.ones(1500), A], b)[0]
    for rows in (A, A.astype(float), A.tolist(), sparse.csr_array(A), sparse.coo_matrix(A)):
        problem = accreg.squares(rows, b, intercept=True)
        result = accreg.minimize(problem, eps="1e-30")
        assert result.certified
        assert result.distance < mpmath.mpf("1e-30")
        assert list(map(float, result.x)) == pytest.approx(expected, abs=1e-12)
    assert accreg.minimize(pickle.loads(pickle.dumps(problem)), eps="1e-30").x == result.x


@pytest.mark.parametrize("form", [np.array, sparse.csr_array])
def test_an_entry_that_is_not_finite_is_named(form):
    A = np.eye(200)
    A[7, 3] = np.inf
    with pytest.raises(accreg.InputError, match=r"A\[7\]\[3\] must be finite, not inf"):
        accreg.squares(form(A), np.ones(200))


def test_a_sparse_matrix_is_never_rounded_on_the_way_in():
    for entry in (2**53 + 1, 1j):
        with pytest.raises(accreg.InputError, match="real entries that float64 holds"):
            accreg.squares(sparse.csr_array([[entry]]), [1])


@pytest.mark.parametrize("middles", [[-3, 0, 2], [-900, -800], [700, 1e5, -4], [-1e200, 1], [1e200, -1]])
@pytest.mark.parametrize("radius", [0, 1e-9, 30])
def test_the_logistic_functions_of_extreme_balls(middles, radius):
    balls = Balls(100)
    vector = balls.vector(arb(middle, radius) for middle in middles)
    total, sigmoids = vector.softplus_total(), vector.each("sigmoid").entries()
    with mpmath.workprec(1000):
        for side in (-radius, radius):
            ends = [mpmath.mpf(middle) + side for middle in middles]
            expected = sum(max(t, 0) + mpmath.log1p(mpmath.exp(-abs(t))) for t in ends)
            assert total.contains(arb(expected)) or (radius > 1 and not total.is_finite())
            assert radius or total.rel_accuracy_bits() > 90
            for found, t in zip(sigmoids, ends, strict=True):
                assert found.contains(arb(1 / (1 + mpmath.exp(-t)))) or (radius > 1 and not found.is_finite())


@pytest.mark.parametrize("digits", [30, "float64"])
@pytest.mark.parametrize("form", [np.array, np.ndarray.tolist])
def test_data_with_no_nonzero_entry(large, form, digits):
    problem = accreg.squares(form(np.zeros((4, 2))), [1, 2, 3, 6], intercept=True, normalize=True)
    result = accreg.minimize(problem, eps="1e-12", digits=digits)
    assert result.certified
    assert list(map(float, result.x)) == pytest.approx([3, 0, 0])
