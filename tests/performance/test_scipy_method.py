"""`scipy_method` under `scipy.optimize.minimize`, against closed forms and SciPy's own methods."""

from collections import Counter

import numpy as np
import pytest
from scipy import sparse
from scipy.optimize import Bounds, OptimizeResult, OptimizeWarning, minimize, rosen, rosen_der, rosen_hess
from scipy.sparse.linalg import aslinearoperator

import accreg

C = np.array([0.5, 2.0, 3.0])
ANSWER = np.log(C)


def f(x, c):
    return np.exp(x).sum() - c @ x


def jac(x, c):
    return np.exp(x) - c


def hess(x, c):
    return np.diag(np.exp(x))


def solve(fun=f, **arguments):
    return minimize(fun, np.zeros(3), method=accreg.scipy_method, **{"args": (C,), "jac": jac, **arguments})


@pytest.mark.parametrize(
    "second",
    [
        {"hess": hess},
        {"hess": lambda x, c: sparse.diags(np.exp(x))},
        {"hess": lambda x, c: aslinearoperator(hess(x, c))},
        {"hess": lambda x, c: hess(x, c).tolist()},
        {"hess": "2-point"},
        {"hessp": lambda x, p, c: np.exp(x) * p},
        {},
    ],
)
def test_every_form_of_the_hessian(second):
    result = solve(tol=1e-10, **second)
    assert isinstance(result, OptimizeResult)
    assert (result.success, result.status) == (True, 0)
    assert result.x == pytest.approx(ANSWER, abs=1e-9)
    assert result.fun == pytest.approx(f(ANSWER, C))
    assert np.array_equal(result.jac, jac(result.x, C))
    assert np.linalg.norm(result.jac) <= 1e-10
    assert (result.nit < 15) == bool(second)


def test_a_function_that_returns_its_gradient():
    def both(x, c):
        return f(x, c), jac(x, c)

    assert solve(both, jac=True, hess=hess).x == pytest.approx(ANSWER)
    assert accreg.scipy_method(both, [0, 0, 0], C, jac=True, hess=hess).x == pytest.approx(ANSWER)


def test_one_variable_given_as_a_scalar():
    result = minimize(
        lambda x: (x - 2) ** 2, 0, jac=lambda x: 2 * (x[0] - 2), hess=lambda x: 2, method=accreg.scipy_method
    )
    assert result.x == pytest.approx([2])


def test_the_counts_are_those_of_the_functions():
    calls = Counter()

    def counted(name, function):
        return lambda *arguments: (calls.update([name]), function(*arguments))[1]

    result = solve(counted("nfev", f), jac=counted("njev", jac), hess=counted("nhev", hess))
    assert {name: result[name] for name in ("nfev", "njev", "nhev")} == calls


def test_functions_may_change_their_argument_and_reuse_their_answer():
    buffer = np.zeros(3)

    def careless(x, c):
        buffer[:] = jac(x, c)
        x[:] = np.nan
        return buffer

    assert solve(jac=careless, hess="3-point").x == pytest.approx(ANSWER)


@pytest.mark.parametrize(
    "bounds",
    [[(-0.1, None), (None, None), (0, 1)], Bounds([-0.1, -np.inf, 0], [np.inf, np.inf, 1]), Bounds(-0.1, 1)],
)
@pytest.mark.parametrize("second", [{"hess": hess}, {}])
def test_bounds(bounds, second):
    result = solve(bounds=bounds, tol=1e-10, **second)
    assert result.success
    assert list(result.x) == [-0.1, pytest.approx(ANSWER[1]), 1]


def test_tol_and_gtol():
    assert 1e-8 < np.linalg.norm(solve(hess=hess, tol=0.1).jac) <= 0.1
    assert np.linalg.norm(solve(hess=hess, tol=0.1, options={"gtol": 1e-12}).jac) <= 1e-12
    hopeless = solve(hess=hess, args=(C / 7,), tol=1e-300)
    assert (hopeless.success, hopeless.status) == (False, 2)


def test_both_forms_of_callback():
    points, results = [], []
    done = solve(hess=hess, callback=points.append)
    solve(hess=hess, callback=lambda intermediate_result: results.append(intermediate_result))
    assert len(points) == len(results) == done.nit
    assert np.array_equal(points[-1], done.x)
    assert all(np.array_equal(r.x, x) and r.fun == f(x, C) for r, x in zip(results, points, strict=True))


def test_a_callback_stops_the_run_as_it_stops_scipys_own():
    def stop(intermediate_result):
        raise StopIteration

    ours = solve(hess=hess, callback=stop)
    theirs = minimize(f, np.zeros(3), (C,), "trust-exact", jac, hess, callback=stop)
    assert all(ours[key] == theirs[key] for key in ("success", "status", "message", "nit"))
    assert ours.fun < f(np.zeros(3), C)


def test_ctrl_c_is_not_swallowed():
    def interrupt(x):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        solve(hess=hess, callback=interrupt)


@pytest.mark.parametrize("maxiter", [0, 2])
def test_maxiter(maxiter):
    result = solve(hess=hess, options={"maxiter": maxiter})
    assert (result.success, result.status, result.nit) == (False, 1, maxiter)


def test_options(capsys):
    with pytest.warns(OptimizeWarning, match="Unknown solver options: xtol"):
        result = solve(hess=hess, options={"method": "cubic-newton", "M": 9, "xtol": 1, "disp": True})
    assert result.success
    assert "lemma-2.1/cubic-step" in [report.id for report in result.contracts]
    assert result.message in capsys.readouterr().out
    violated = solve(hess=hess, options={"method": "acnm", "L": 1e-3})
    assert (violated.success, violated.status) == (False, 3)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"jac": None}, "needs the gradient"),
        ({"hess": "cs"}, "hess must be"),
        ({"constraints": {"type": "eq", "fun": f}}, "no other constraints"),
        ({"bounds": [(0, 1), (0, 1)]}, "2 pairs, but there are 3"),
        ({"bounds": [0, 1, 2]}, "a pair"),
        ({"bounds": Bounds(0, 1, keep_feasible=True)}, "keep_feasible"),
        ({"options": {"maxiter": -1}}, "maxiter"),
        ({"options": {"digits": 30}}, "float64"),
    ],
)
def test_what_is_not_on_offer_is_refused(arguments, cause):
    with pytest.raises(ValueError, match=cause):
        solve(**arguments)


def test_a_function_that_is_not_convex_is_refused():
    with pytest.raises(accreg.NotConvexError):
        minimize(rosen, [0, 1], jac=rosen_der, hess=rosen_hess, method=accreg.scipy_method)
