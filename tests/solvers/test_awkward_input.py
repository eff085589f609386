"""Inputs at the edge of the assumptions: no false claim, no traceback and no endless run."""

import math
from fractions import Fraction
from itertools import islice

import flint
import mpmath
import numpy as np
import pytest

import accreg
from accreg.arithmetic.choice import arithmetic_for
from accreg.arithmetic.precision import FlintPrecision
from accreg.solving.certificate import certify, decimals

A, B = [[1, 0], [0, 1], [1, 1]], [3, "0.2", 3]


def exponential(exp, slope):
    return accreg.from_callables(
        lambda x: exp(x[0]) - slope * x[0], lambda x: [exp(x[0]) - slope], lambda x: [[exp(x[0])]], x0=[0]
    )


@pytest.mark.parametrize("problem", [exponential(mpmath.exp, 2), accreg.expression("exp(x) - 2*x")])
def test_a_gradient_that_rounds_to_zero_does_not_reach_any_eps(problem):
    result = accreg.minimize(problem, eps="1e-80", digits=30, certify=False)
    assert result.status == "precision-exhausted"


def test_float32_functions_are_not_trusted_to_float64s_accuracy():
    problem = accreg.from_callables(
        lambda x: np.exp(x.astype("f4"))[0] - np.float32(3 * x[0]),
        lambda x: np.exp(x.astype("f4")) - 3,
        x0=[0],
        float64=True,
    )
    assert accreg.minimize(problem, eps=1e-11).status == "precision-exhausted"
    assert abs(accreg.minimize(problem, eps=1e-3).x[0] - math.log(3)) < 1e-3


def test_the_default_eps_follows_a_fall_back_to_float64():
    result = accreg.minimize(exponential(math.exp, 3))
    assert (result.status, result.digits) == ("converged", "float64")
    assert abs(result.x[0] - math.log(3)) < 1e-10


@pytest.mark.parametrize(("log", "float64"), [(math.log, True), (mpmath.log, False)])
def test_a_step_out_of_a_users_domain_is_only_too_long(log, float64):
    problem = accreg.from_callables(
        lambda x: x[0] * log(x[0]), lambda x: log(x[0]) + 1, lambda x: 1 / x[0], x0=[5], float64=float64
    )
    assert abs(accreg.minimize(problem, eps=1e-10).x[0] - 1 / math.e) < 1e-9


def test_a_users_own_error_is_not_swallowed():
    problem = accreg.from_callables(lambda x: 0, lambda x: [int("seven")], x0=[0])
    with pytest.raises(ValueError, match="seven") as caught:
        accreg.minimize(problem)
    assert not isinstance(caught.value, accreg.AccregError)


def test_a_users_start_at_a_maximum_is_refused():
    problem = accreg.from_callables(lambda x: -(x[0] ** 2), lambda x: [-2 * x[0]], lambda x: [[-2]], x0=[0])
    with pytest.raises(accreg.NotConvexError):
        accreg.minimize(problem)


def test_a_kink_at_the_start_does_not_loosen_the_default_eps():
    result = accreg.minimize(accreg.expression("abs(x) + (x - 5)^2"))
    assert result.status == "converged" and abs(result.x[0] - 4.5) < 1e-15


@pytest.mark.parametrize("x0", [0, 1])
def test_a_kink_at_zero_ends_the_run(x0):
    problem = accreg.expression("abs(x) + (x - 0.25)^2", x0=[x0])
    result = accreg.minimize(problem, digits="float64", check=not x0, max_calls=5000)
    assert result.status == "budget-exhausted" and "kink" in result.message


@pytest.mark.parametrize("square", ["sqrt(x)^4", "exp(2*log(x))", "sin(asin(x + 2))^2"])
def test_simplification_does_not_widen_a_formulas_domain(square):
    with pytest.raises(accreg.InputError, match="not finite"):
        accreg.minimize(accreg.expression(f"{square} + 2*x", x0=["-0.5"]))
    assert accreg.minimize(accreg.expression("sqrt(x)^4 - 2*x", x0=[3]), eps=1e-20).certified


def test_the_edge_of_a_formulas_domain_is_named_and_has_a_value():
    result = accreg.minimize(accreg.expression("(x - 0.1)^2.5 + x", x0=[5], h=accreg.box("0.1", None)))
    assert not result.certified and "domain" in result.message
    assert abs(result.value - 0.1) < 1e-15


def test_the_bound_holds_on_the_constraint_that_x_rounds():
    problem = accreg.squares([[1, 0], [3, 1]], [-1, 1], h=accreg.box(["1/3", None], None))
    near = math.nextafter(1 / 3, 1)
    x = arithmetic_for("float64").vector([near, 1 - 3 * Fraction(near)])
    # The second slope is 0 at x itself, and x[1] where x[0] is 1/3.
    assert certify(problem, x, decimals(problem, x)).gradient_norm >= abs(x[1]) > 0


def test_a_ball_below_the_precision_asks_for_more_digits():
    problem = accreg.squares([[1, 0], [0, 1]], [3, 4], h=accreg.ball("1e-20", [1, 1]))
    assert accreg.minimize(problem, eps=1e-10, digits="float64").status == "precision-exhausted"


@pytest.mark.parametrize(
    "problem", [accreg.quadratic([[1, 0], [0, 0]], [1, 1], l2=1), accreg.expression("x^2/2 + x + y", l2=1)]
)
def test_l2_gives_a_singular_quadratic_its_modulus(problem):
    assert 0.99 < problem.objective.convexity().modulus <= 1
    assert accreg.minimize(problem, eps=1e-20).distance < 1.1e-20


def test_l2_gives_no_modulus_to_an_indefinite_quadratic():
    assert accreg.quadratic([[1, 0], [0, -2]], l2=1).objective.convexity() is None


def test_none_is_each_options_default_and_numpy_integers_are_integers():
    problem = accreg.squares(A, B)
    given = accreg.minimize(problem, method=None, check=None, certify=None, digits=np.int64(20))
    assert given == accreg.minimize(problem, digits=20) and given.contracts and given.certified


def test_truths_as_labels_a_column_as_a_vector_and_an_array_as_a_number():
    h = accreg.box(np.array(0.0), None)
    expected = accreg.minimize(accreg.logistic(A, [1, -1, 1], l2=1, h=accreg.box(0, None))).decimals
    for labels in (np.array([True, False, True]), np.array([[1], [-1], [1]])):
        assert accreg.minimize(accreg.logistic(A, labels, l2=1, h=h)).decimals == expected


@pytest.mark.parametrize("scale", ["1e200", "1e-200"])
def test_float64_solves_a_problem_of_any_scale_that_it_holds(scale):
    result = accreg.minimize(accreg.expression(f"{scale} * (exp(x) - 3*x)"), digits="float64")
    assert result.status == "converged" and abs(result.x[0] - math.log(3)) < 1e-10


def test_the_events_of_an_unbounded_problem_end():
    events = accreg.iterate(accreg.quadratic([[0]], [1]), digits="float64", check=False)
    assert len(list(islice(events, 1000))) < 1000


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"printed": "no"}, "True or False"),
        ({"holder": "1e-30"}, "exceed it by"),
        ({"method": "ar", "subroutine": print}, "needs its claim"),
        ({"method": "ar", "subroutine": accreg.Subroutine(lambda task: None, 1, 2)}, "must yield"),
    ],
)
def test_a_misused_option_is_named(options, cause):
    with pytest.raises(accreg.InputError, match=cause):
        accreg.minimize(accreg.squares(A, B), **options)


@pytest.mark.parametrize("has_hessian", [True, False])
@pytest.mark.parametrize("offset", [1e-12, 1e-6])
def test_a_warm_start_on_a_quadratic_that_is_multiplied_out(offset, has_hessian):
    X = np.random.default_rng(0).normal(size=(200, 5))
    best = np.arange(5.0)
    G, z = X.T @ X, X @ best
    problem = accreg.from_callables(
        lambda w: w @ G @ w / 2 - (X.T @ z) @ w + z @ z / 2,
        lambda w: G @ w - X.T @ z,
        (lambda w: G) if has_hessian else None,
        x0=best + offset,
        float64=True,
    )
    result = accreg.minimize(problem)
    assert result.status == "converged" and np.allclose(np.array(result.x, float), best, rtol=0, atol=1e-10)


def test_data_frames_and_mpmath_matrices_are_tables():
    class Frame:
        def __iter__(self):
            return iter(["u", "v"])

        def __array__(self, dtype=None, copy=None):
            return np.array(A)

    expected = accreg.minimize(accreg.squares(A, B)).decimals
    for table in (Frame(), mpmath.matrix(A), np.array(A, bool)):
        assert accreg.minimize(accreg.squares(table, B)).decimals == expected


def test_ctrl_c_in_a_half_entered_block_gives_the_precision_back():
    def strike(event):
        FlintPrecision(999).__enter__()
        raise KeyboardInterrupt

    before = flint.ctx.prec
    with pytest.raises(accreg.Interrupted):
        accreg.minimize(accreg.squares(A, B), callback=strike)
    assert flint.ctx.prec == before


def test_steps_that_grow_from_nothing_do_not_make_a_loss_unbounded():
    assert accreg.minimize(accreg.squares(A, B, x0=[0, 0]), L_0=1e140, check=False).status == "converged"


def test_a_vanishing_gradient_at_the_start_is_within_eps():
    result = accreg.minimize(accreg.logistic([[1], [-1]], [1, -1], x0=[10**8]), eps=1e-8)
    assert (result.status, result.certified, result.iterations) == ("converged", True, 0)


def test_a_poor_start_is_named():
    with pytest.raises(accreg.InputError, match="x0"):
        accreg.minimize(accreg.expression("x*log(x)"))
    assert "give eps" in accreg.minimize(accreg.expression("cosh(x)", x0=[70]), check=False).message
