import pytest

import accreg
from accreg.errors import NotConvexError
from accreg.steps.curvature import require_convex_hessian, require_convex_secant
from subproblems import subproblem, vector


def complaint(check, problem, *points):
    oracle = subproblem(problem).oracle
    try:
        check(oracle, *(oracle.at(vector(*x)) for x in points))
    except NotConvexError as error:
        return str(error)
    return None


def claiming(gradient, hessian):
    return accreg.from_callables(lambda x: 0, gradient, lambda x: hessian, x0=[0] * len(hessian))


def test_the_message_gives_the_point_the_direction_and_the_curvature():
    message = complaint(require_convex_hessian, "x^2 - y^2/4 + z^2/2", (5, 6, 7)).replace("-1", "1")
    assert message.endswith("at x = (5, 6, 7) its curvature along (0, 1, 0) is -0.5")
    message = complaint(require_convex_secant, "-x^2/4 - y^2/4", (1, 1), (4, 5))
    assert message.endswith("at x = (1, 1) its curvature along (0.6, 0.8) is -0.5")


@pytest.mark.parametrize("scale", ["1e-50", 1, "1e50"])
@pytest.mark.parametrize(("curvature", "is_refused"), [("-1e-30", True), ("-1e-33", False), (0, False)])
def test_a_formulas_curvature_counts_beyond_rounding(scale, curvature, is_refused):
    formula = f"{scale}*(x^2 + ({curvature})*y^2 + y)"
    assert bool(complaint(require_convex_hessian, formula, (1, 1))) == is_refused


@pytest.mark.parametrize(("curvature", "is_refused"), [(-1e-8, True), (-1e-11, False)])
@pytest.mark.parametrize("x", [0, "1e-9", "1e9"])
def test_a_users_hessian_may_be_good_to_float64_only(curvature, is_refused, x):
    problem = claiming(lambda x: x, [[1, 0], [0, curvature]])
    assert bool(complaint(require_convex_hessian, problem, (x, 0))) == is_refused


@pytest.mark.parametrize(("x", "is_refused"), [("1e-9", False), (0, False), ("1e9", True)])
def test_a_users_curvature_must_move_the_gradient_beyond_its_noise(x, is_refused):
    def check(oracle, local):
        assert local.gradient[0] == 1  # from which the noise is estimated
        require_convex_hessian(oracle, local)

    assert bool(complaint(check, claiming(lambda x: [1], [[-1e-34]]), (x,))) == is_refused


def test_a_hessian_that_cancels_is_not_called_negative():
    """It is (x - c)^2, multiplied out."""
    rounded = []
    for c in ["0.1", "0.3", "0.7", "0.9", "0.11", "0.13", "0.17"]:
        formula = f"x^4/12 - {c}*x^3/3 + {c}^2*x^2/2"
        rounded += subproblem(formula).oracle.at(vector(c)).hessian.rows()[0]
        assert not complaint(require_convex_hessian, formula, (c,))
    assert min(rounded) < 0


@pytest.mark.parametrize("length", ["1e-6", "1e6"])
@pytest.mark.parametrize(("fall", "is_refused"), [("1e-27", True), ("1e-30", False), (0, False), (-1, False)])
def test_a_secant_counts_once_the_gradient_falls_far_beyond_its_noise(fall, is_refused, length):
    formula = f"x - ({fall})*x^2/{length}"
    assert bool(complaint(require_convex_secant, formula, (0,), (length,))) == is_refused


def test_a_problem_that_is_convex_by_construction_is_not_examined():
    oracle = subproblem(accreg.squares([[1]], [0])).oracle
    require_convex_hessian(oracle, oracle.at(vector(1)))
    require_convex_secant(oracle, oracle.at(vector(1)), oracle.at(vector(2)))
    assert not oracle.meter.counts
