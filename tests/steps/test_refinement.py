from fractions import Fraction

import pytest

from accreg.arithmetic.float64 import FloatMatrix
from accreg.steps import refinement
from accreg.steps.refinement import refined_solve, refined_step
from subproblems import NUMBERS, close, counting, diagonal, matrix, number, vector

H = [["0.7", "0.1"], ["0.1", "0.3"]]


@pytest.mark.parametrize("power", [Fraction(5, 2), Fraction(3), Fraction(4)], ids=str)
@pytest.mark.parametrize(
    ("size", "shift", "length"),
    [
        (1, 3, 1),
        (-1, 1, 1),
        ("1e400", "1e399", "1e-700"),
        ("1e-400", "1e-300", "1e350"),
        (1, "1e-400", 1),
        (0, 3, 1),
    ],
)
def test_a_step_gains_the_digits_of_float64_in_each_pass(size, shift, length, power, monkeypatch):
    B, h, shift = matrix(*H) * number(size), vector("0.3", "0.4") * number(length), number(shift)
    products = counting(monkeypatch, type(B), "__matmul__")
    g, weight = -(B.shifted(shift) @ h), shift / NUMBERS.power(h.norm(), power - 2)
    assert close(refined_step(g, B, weight, power), h, 1e-33)
    assert len(products) <= 1 + 3


@pytest.mark.parametrize(("size", "length"), [(1, 1), ("1e400", "1e-700"), ("1e-400", "1e350")])
def test_so_does_a_solve(size, length, monkeypatch):
    B, h = matrix(*H) * number(size), vector("0.3", "0.4") * number(length)
    products = counting(monkeypatch, type(B), "__matmul__")
    assert close(refined_solve(B, B @ h), h, 1e-33)
    assert len(products) <= 1 + 3


@pytest.mark.parametrize(("least", "is_taken"), [("1e-9", True), ("9e-10", False), ("-1e-11", False)])
def test_a_condition_number_above_2_to_the_30_is_left_alone(least, is_taken):
    B, g = diagonal(1, least), vector(1, 0)
    assert (refined_solve(B, g) is not None) == is_taken
    assert (refined_step(g, B, number("1e-20"), Fraction(3)) is not None) == is_taken


def test_a_refinement_that_gains_too_little_gives_no_answer(monkeypatch):
    monkeypatch.setattr(
        type(refinement._FLOATS), "inverse", lambda floats, _: floats.matrix([[1, 0], [0, 1]])
    )
    assert refined_solve(matrix(*H), vector(1, 3)) is None


def test_a_failure_in_float64_gives_no_answer(monkeypatch):
    def fail(*_):
        raise ArithmeticError

    monkeypatch.setattr(refinement, "spectral_solve", fail)
    monkeypatch.setattr(FloatMatrix, "solve", lambda *_: None)
    assert refined_step(vector(1), diagonal(1), number(1), Fraction(3)) is None
    assert refined_solve(diagonal(1), vector(1)) is None
