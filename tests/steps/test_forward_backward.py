"""Terms that are known by their prox alone, on problems built from their answers."""

from itertools import product

import mpmath
import pytest

from accreg.problems.custom_term import Custom
from accreg.steps import forward_backward
from accreg.steps.proximal_newton import proximal_newton
from subproblems import close, matrix, number, vector


class Norm:
    """weight |x|, in the Euclidean norm or in the sum of the components."""

    def __init__(self, weight, together):
        self.weight, self.together, self.calls = weight, together, 0

    def value(self, x):
        return self.weight * mpmath.norm(x, 2 if self.together else 1)

    def prox(self, x, step):
        self.calls += 1
        sizes = [mpmath.norm(x) if self.together else abs(entry) for entry in x]
        return [
            entry * max(0, 1 - self.weight * step / size) if size else 0
            for entry, size in zip(x, sizes, strict=True)
        ]


HESSIANS = {"mild": [[4, 3], [3, 5]], "stiff": [[1000, 999], [999, 1000]], "skew": [[1, -30], [-30, 1000]]}


@pytest.mark.parametrize("hessian", HESSIANS)
@pytest.mark.parametrize(
    ("together", "w", "xi"), [(True, (3, -4), (3, -4)), (False, (2, 0), (5, 1)), (False, (2, -1), (5, -5))]
)
@pytest.mark.parametrize(("size", "length"), [(1, 1), ("1e-60", "1e40"), ("1e60", "1e-40")])
def test_newtons_method_finds_it_from_every_side(hessian, together, w, xi, size, length):
    size, length = number(size), number(length)
    B, w, xi = matrix(*HESSIANS[hessian]) * (size / length), vector(*w) * length, vector(*xi) * size
    for x in product([-30, 7], repeat=2):
        term, x = Norm(5 * size, together), vector(*x) * length
        found, subgradient = proximal_newton(Custom(term), x, -xi - B @ (w - x), B)
        assert close(found, w, 1e-28) and close(subgradient, xi, 1e-28)
        assert term.calls <= 80


def test_a_start_at_the_answer_costs_one_prox():
    term = Norm(5, together=False)
    assert proximal_newton(Custom(term), vector(2), vector(-5), matrix([4])) == (vector(2), vector(5))
    assert term.calls == 1


@pytest.mark.parametrize("direction", [None, -1], ids=["none", "uphill"])
def test_it_converges_without_newtons_help(direction, monkeypatch):
    monkeypatch.setattr(forward_backward, "_newton_direction", lambda *_: direction and vector(direction))
    found, _ = proximal_newton(Custom(Norm(5, False)), vector("1.99999"), vector("-5.00004"), matrix([4]))
    assert close(found, 2, 1e-15)


def test_the_merit_function_is_the_envelope():
    # At z = 3 the quadratic 2 (z - 1) + 2 (z - 1)^2 has the value 12 and the slope 10.
    # 12 + 10 (w - 3) + 4 (w - 3)^2 + 6 |w| is least at w = 1.
    at = forward_backward._Pass(
        Custom(Norm(6, False)), vector(1), vector(2), matrix([4]), number("1/8"), vector(3)
    )
    assert (at.w, at.envelope) == (vector(1), 14)
