"""Public data with published answers."""

import re
from decimal import Decimal

import numpy as np
import pytest
from sklearn.datasets import load_svmlight_file
from sklearn.linear_model import LogisticRegression

import accreg
from support import assert_sound, report

HEART_MINIMUM = 0.378775243338969  # by SciPy's trust-exact


@pytest.fixture(scope="module")
def heart(shared_data):
    return accreg.load(shared_data("heart_scale"), loss="logistic", l2="0.01")


def test_cubic_ar_on_heart_scale(heart):
    result = accreg.minimize(heart, method="cubic-ar", eps="0.4", D="2.1")
    assert_sound(result)
    assert result.certified
    assert report(result, "lemma-2.1/rate").held > 200
    assert 0 <= result.value - HEART_MINIMUM <= result.gradient_norm**2 / 0.02


@pytest.mark.parametrize(("eps", "hessians"), [("1e-40", 30), ("1e-200", 40)])
def test_auto_converges_at_newtons_rate(heart, eps, hessians):
    result = accreg.minimize(heart, eps=eps)
    assert_sound(result)
    assert (result.certified, result.sequence) == (True, "newton")
    assert result.calls.hessian <= hessians
    assert float(result.value) == pytest.approx(HEART_MINIMUM, abs=1e-15)
    assert np.linalg.norm(np.array(result.x, dtype=float)) == pytest.approx(2.0423, abs=1e-4)


@pytest.mark.filterwarnings("ignore::FutureWarning", "ignore::UserWarning")
@pytest.mark.parametrize(
    "options",
    [
        {"eps": "1e-20"},
        {"eps": "1e-6", "method": "ar", "subroutine": "anpe", "digits": "float64", "check": False},
    ],
)
def test_l1_logistic_regression_agrees_with_scikit_learn(shared_data, options):
    A, b = load_svmlight_file(str(shared_data("heart_scale")))
    A, weight = A.toarray(), 0.02
    model = LogisticRegression(
        penalty="l1",
        l1_ratio=1,
        C=1 / (weight * len(b)),
        solver="liblinear",
        fit_intercept=False,
        tol=1e-12,
        random_state=0,
    )
    (w,) = model.fit(A, b).coef_
    result = accreg.minimize(accreg.load(shared_data("heart_scale"), loss="logistic", l1="0.02"), **options)
    assert_sound(result)
    assert 0 < sum(w == 0) < 13
    assert [x == 0 for x in result.x] == list(w == 0)
    assert float(result.value) == pytest.approx(
        np.logaddexp(0, -b * (A @ w)).mean() + weight * abs(w).sum(), abs=1e-9
    )


@pytest.mark.parametrize(("name", "degree"), [("Norris", None), ("Longley", None), ("Filip", 10)])
def test_every_coefficient_that_nist_certifies(shared_data, name, degree):
    path = shared_data(f"{name}.dat")
    certified = [Decimal(found) for found in re.findall(r"^\s*B\d+\s+(\S+)", path.read_text(), re.MULTILINE)]
    result = accreg.minimize(accreg.load(path, loss="squares", intercept=True, degree=degree), eps="1e-30")
    assert_sound(result)
    assert result.distance < 1e-19
    assert (
        max(abs(found / expected - 1) for found, expected in zip(result.decimals, certified, strict=True))
        < 1e-14
    )
