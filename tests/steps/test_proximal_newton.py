"""Each problem is built from its answer w and a subgradient xi there: u = -xi - B (w - x)."""

from itertools import product

import pytest

import accreg
from accreg.arithmetic.choice import arithmetic_for
from accreg.steps import proximal_newton as module
from accreg.steps.proximal_newton import proximal_newton
from subproblems import close, counting, matrix, vector

B = [[4, 3, -2], [3, 5, 1], [-2, 1, 6]]
CASES = {
    "none": (None, (1, 2, 3), (0, 0, 0)),
    "l1": (accreg.l1(2), ("0.5", 0, -3), (2, "1.5", -2)),
    "l1 at zero": (accreg.l1(2), (0, 0, 0), (1, -1, 0)),
    "box": (accreg.box(-1, 2), (2, "0.5", -1), ("0.25", 0, -3)),
    "half open": (accreg.box(lower=0), (0, 7, "0.25"), (-5, 0, 0)),
    "sphere": (accreg.ball(3, [1, 1, 1]), (2, 3, -1), (2, 4, -4)),
    "inside": (accreg.ball(3, [1, 1, 1]), (2, 3, "0.5"), (0, 0, 0)),
}


@pytest.mark.parametrize("name", CASES)
def test_the_minimiser_and_its_subgradient_from_every_side(name, monkeypatch):
    (h, w, xi), solves = CASES[name], counting(monkeypatch, module, "definite_solve")
    w, xi, hessian = vector(*w), vector(*xi), matrix(*B)
    for x in [vector(0, 0, 0), *(vector(*x) for x in product([-3, "1.5"], repeat=3))]:
        solves.clear()
        found, subgradient = proximal_newton(h and h.fitted(3), x, -xi - hessian @ (w - x), hessian)
        assert close(found, w) and close(subgradient, xi)
        assert [entry == 0 for entry in found] == [entry == 0 for entry in w]
        assert len(solves) <= 7


def test_a_minimiser_exactly_on_a_kink_or_a_sphere():
    for h, x, u, w in [
        (accreg.l1(1), 2, 1, 0),
        (accreg.box(0, 1), "0.5", "-0.5", 1),
        (accreg.ball(1), 0, -1, 1),
    ]:
        assert proximal_newton(h.fitted(1), vector(x), vector(u), matrix([1]))[0] == vector(w)


@pytest.mark.parametrize("digits", ["float64", 30])
def test_a_singular_quadratic_with_minimisers_inside_the_ball(digits):
    """Rounding can put the free step outside. The search for a multiplier then has no root."""
    arithmetic = arithmetic_for(digits)
    for entries in product(
        [(1, 3), ("0.3", "0.7")], [("0.3", "0.4"), ("-0.4", "0.1")], [(0, 0), ("0.9", "0.1")]
    ):
        row, w, x = (vector(*each, arithmetic=arithmetic) for each in entries)
        hessian = row.outer(row)
        found, _ = proximal_newton(accreg.ball(1).fitted(2), x, hessian @ (x - w), hessian)
        assert abs(row.dot(found - w)) < 100 * arithmetic.roundoff and found.norm() < 1 + 1e-15


def test_a_ball_far_from_the_free_minimiser():
    assert close(proximal_newton(accreg.ball(1, [5]), vector(5), vector(10), matrix([1]))[0], 4)


def test_a_faint_pull_frees_a_component():
    assert close(proximal_newton(accreg.l1("1e-9"), vector(0), vector("-3e-9"), matrix([1]))[0], "2e-9")


def test_a_start_on_the_right_pieces_takes_one_solve(monkeypatch):
    solves = counting(monkeypatch, module, "definite_solve")
    found, _ = proximal_newton(accreg.l1(2), vector(1, 0), vector(2, 1), matrix([8, 1], [1, 8]))
    assert (found, len(solves)) == (vector("0.5", 0), 1)
