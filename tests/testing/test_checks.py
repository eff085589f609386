"""`check_step` and `check_solver` pass the independent NumPy examples, and shrink their mistakes."""

import runpy
from pathlib import Path

import numpy as np
import pytest

import accreg
from accreg.testing import CheckFailed, check_solver, check_step, convex_problems

EXAMPLES = Path(__file__).parents[2] / "examples"
CUBIC = runpy.run_path(str(EXAMPLES / "numpy_cubic.py"))
FRAMEWORK = runpy.run_path(str(EXAMPLES / "numpy_framework.py"))
step = CUBIC["cubic_step"]
SMALL = convex_problems(families=["squares", "logistic", "power-sum"], max_dimension=3, float64=True)


def inputs(case):
    return (lambda x: (case.gradient(x), case.hessian(x))), np.array(case.x0, float)


def failure(check, *arguments, **options):
    with pytest.raises(CheckFailed) as caught:
        check(*arguments, **options)
    return caught.value


def test_a_right_step_passes():
    checked = check_step(step, examples=24)
    assert checked.conforming >= 12


def test_a_step_with_the_wrong_weight_shrinks_to_one_variable_and_gets_a_cause():
    error = failure(check_step, lambda g, H, M: step(g, H, 2 * M))
    assert "g = [1.0], H = [[1.0]], M = 1.0" in str(error)
    assert error.validation.first_deviation.likely_cause in str(error)


def test_a_step_that_ignores_the_off_diagonal_needs_two_variables():
    error = failure(check_step, lambda g, H, M: step(g, np.diag(np.diag(H)), M), problems=SMALL)
    assert error.case.dimension == 2


def test_an_absolute_threshold_is_found():
    def guarded(g, H, M):
        return step(g, H, M) if np.linalg.norm(g) > 1e-12 else 0 * g

    error = failure(check_step, guarded, problems=SMALL)
    assert 0 < np.linalg.norm(error.case.gradient(error.case.x0)) <= 1e-12


def test_an_exception_is_shrunk_and_kept_as_the_cause():
    def needs_a_definite_hessian(g, H, M):
        np.linalg.cholesky(H)
        return step(g, H, M)

    error = failure(check_step, needs_a_definite_hessian, problems=SMALL)
    assert isinstance(error.__cause__, np.linalg.LinAlgError)
    assert error.case.dimension <= 2 and error.validation is None


def test_float32_passes_only_when_declared():
    def narrow(g, H, M):
        return step(g, H, M).astype(np.float32)

    assert check_step(narrow, precision="float32", examples=15).conforming
    assert failure(check_step, narrow).validation.verdict == "deviates"


def test_right_solvers_pass():
    def endless(case, L):
        return CUBIC["acnm"](*inputs(case), L, 10**9)

    def whole(case, L, D, eps):
        return CUBIC["cubic_ar"](*inputs(case), L, D, eps)

    assert check_solver(endless, method="acnm", problems=SMALL, examples=6).conforming
    assert check_solver(whole, method="cubic-ar", problems=SMALL, examples=3).conforming


@pytest.mark.parametrize(
    ("method", "names"),
    [
        ("ar", "L D eps"),
        ("adaptive-ar", "sigma L_0"),
        ("guess-and-check", "eps L_0"),
        ("restart", "L modulus eps"),
        ("adaptive-restart", "sigma eps L_0"),
    ],
)
def test_each_algorithm_gets_its_parameters(method, names):
    def solver(case, **parameters):
        run = FRAMEWORK["Run"](case.gradient)
        getattr(run, method.replace("-", "_"))(np.array(case.x0, float), *map(parameters.get, names.split()))
        return run.rows

    promise = {"assumption": 2, "C_A": FRAMEWORK["C_A"]} if "L" in names.split() else {}
    problems = convex_problems(
        families="logistic", order=1, uniformly_convex=True, scaled=False, max_dimension=2
    )
    assert check_solver(solver, method=method, order=1, problems=problems, examples=1, **promise).conforming


def test_a_solver_may_yield_one_array_again_and_again():
    def in_place(case, M):
        f, x = inputs(case)
        for _ in range(3):
            x += step(*f(x), M)
            yield x

    assert check_solver(in_place, method="cubic-newton", problems=SMALL, examples=5).conforming


def test_a_wrong_solver_shrinks_to_the_simplest_problem():
    error = failure(check_solver, lambda case, L: CUBIC["acnm"](*inputs(case), 2 * L, 3), method="acnm")
    assert (error.case.A, error.case.x0, error.validation.first_deviation.k) == (((1,),), (1,), 1)


def test_a_solver_that_gives_nothing_does_not_pass():
    assert "could be decided" in str(failure(check_solver, lambda case, L: [], method="acnm", examples=3))


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({}, "needs a method"),
        ({"method": "cubic_ra"}, "did you mean 'cubic-ar'"),
        ({"method": "acnm", "L": 1}, "L is set for each problem"),
        ({"method": "ar"}, "give C_A"),
        ({"method": "acnm", "problems": convex_problems(order=1)}, "must have order 2"),
        ({"method": "acnm", "examples": 0}, "examples must be"),
    ],
)
def test_a_fault_in_the_call_is_not_blamed_on_the_solver(options, cause):
    with pytest.raises(accreg.InputError, match=cause):
        check_solver(lambda case, **parameters: [], **options)
