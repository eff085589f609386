from fractions import Fraction

import pytest

from accreg.arithmetic.choice import arithmetic_for
from accreg.steps import refinement
from accreg.steps.newton_step import convex_step, definite_solve, global_step, quick_step
from subproblems import NUMBERS, close, counting, diagonal, matrix, number, vector


@pytest.mark.parametrize(("power", "weight"), [(2, 5), (3, 1), (4, "0.2")])
def test_a_step_of_each_power(power, weight):
    assert close(convex_step(vector(18, 32), diagonal(1, 3), number(weight), Fraction(power)), [-3, -4])


@pytest.mark.parametrize(("g", "values"), [((18, 32), (1, 3)), ((3, 32), (-4, 3))])
def test_the_global_step(g, values):
    assert close(global_step(vector(*g), diagonal(*values), number(1), Fraction(3)), [-3, -4])


@pytest.mark.parametrize(
    ("size", "digits", "slope", "is_refined"),
    [
        (40, 30, 1, True),
        (4, 30, 1, False),
        (40, "float64", 1, False),
        (40, 2000, 1, False),
        (40, 30, 0, False),
    ],
)
def test_only_large_systems_at_moderate_precision_are_refined(size, digits, slope, is_refined, monkeypatch):
    arithmetic, solves = arithmetic_for(digits), counting(monkeypatch, refinement, "refined_solve")
    g, H = vector(*[slope] * size, arithmetic=arithmetic), diagonal(*[2] * size, arithmetic=arithmetic)
    assert (quick_step(g, H, arithmetic.number(1), Fraction(3)) is not None) == is_refined
    assert close(definite_solve(H, g), [slope / 2] * size, 1e-15)
    assert bool(solves) == is_refined


def test_a_large_system_that_float64_cannot_solve():
    values = [Fraction(1, 4**i) for i in range(32)]
    assert close(definite_solve(diagonal(*values), vector(*values)), [1] * 32)


@pytest.mark.parametrize(
    "H", [[[1, 1], [1, 1]], [[1, 1], [1, 1 - Fraction(1, 2**100)]]], ids=["singular", "below"]
)
def test_a_system_that_is_definite_only_up_to_rounding(H):
    right = vector(1, -1)
    solution = definite_solve(matrix(*H), right)
    assert solution.dot(right) > 1e27


def test_a_system_with_no_solution():
    with pytest.raises(ArithmeticError, match="no solution"):
        definite_solve(diagonal(0), vector(1))


def test_a_definite_system_is_solved_as_it_stands():
    assert definite_solve(diagonal(1, NUMBERS.roundoff), vector(0, NUMBERS.roundoff)) == vector(0, 1)


@pytest.mark.parametrize(("size", "is_refined"), [(15, False), (16, True)])
def test_a_step_is_refined_from_16_variables(size, is_refined):
    step = quick_step(vector(*[1] * size), diagonal(*[2] * size), number(1), Fraction(3))
    assert (step is not None) == is_refined
