"""Schedules against the paper's formulas, worked out in integers or in plain mpmath."""

import math
from fractions import Fraction
from itertools import count

import mpmath
import pytest

from accreg import InputError
from accreg.methods import schedules
from accreg.methods.schedules import build, schedule_of
from methods.scripts import Script, settings


def cubic(eps, edition="repaired", L=1, D=1):
    return build("prop-2.2", edition, {"L": Fraction(L), "D": Fraction(D), "eps": Fraction(eps)})


@pytest.mark.parametrize(
    ("L", "D", "eps"), [(1, 1, "0.1"), ("0.88", 3, "0.001"), ("1e-200", "1e50", "1e-103")]
)
def test_proposition_2_2(L, D, eps):
    schedule, (L, D, eps) = cubic(eps, L=L, D=D), map(Fraction, (L, D, eps))
    S = next(n for n in count() if 4**n >= L * D**2 / eps) + 1
    sigma = tuple(Fraction(4) ** (s - 2) * eps / D**2 for s in range(1, S + 1))
    N = tuple(next(n for n in count() if n**3 >= 64 * 480 * (L + 4 * weight) / weight) for weight in sigma)
    assert (schedule.S, schedule.sigma, schedule.N, schedule.total) == (S, sigma, N, sum(N))


@pytest.mark.parametrize("k", [1, 5, 29])
def test_the_number_of_epochs_is_exact_at_a_power_of_four(k):
    hair, eps = Fraction(1, 10**300), Fraction(1, 4**k)
    assert [cubic(eps * factor).S for factor in (1 + hair, 1, 1 - hair)] == [k + 1, k + 1, k + 2]


def test_an_epoch_length_is_exact_at_a_perfect_cube():
    # sigma_1 = 1, so N_1^3 >= 64 * 480 (L + 4), which is 240^3 at L = 446.
    assert [cubic(4, L=446 + hair).N[0] for hair in (0, Fraction(1, 10**200))] == [240, 241]


def test_the_printed_schedule_has_no_epoch_for_a_large_eps():
    assert (cubic(4, "printed").S, cubic(4, "printed").N, cubic(4).S) == (0, (), 1)


def test_the_printed_count_fails_and_the_repaired_one_holds():
    printed, repaired = cubic("1e-8", "printed"), cubic("1e-8")
    assert (printed.total, printed.bound) == (62_344, 61_333)
    assert repaired.total == 62_344 <= repaired.bound == math.ceil(135 * 1e8 ** (1 / 3) + 51 * 15)


def framework(result, p, q, C, edition="repaired"):
    values = {"L": 3, "D": 2, "eps": "0.01", "p": p, "q": q, "C_A": C}
    return build(result, edition, {name: Fraction(value) for name, value in values.items()})


@pytest.mark.parametrize(("p", "q", "C"), [(1, 2, 4), (2, 2.5, 10), (3, 4, 171)])
def test_theorem_3_4(p, q, C):
    scale = C * 4 ** (q - 2) * 2 ** (q - 1) / 0.01
    sigma = [2 ** ((q - 1) * s) / scale for s in range(math.ceil(math.log(3 * scale, 2 ** (q - 1))) + 1)]
    N = [int(mpmath.ceil(4 * (2 ** (q - 2) * q * C * 3 / weight) ** (1 / q))) + 1 for weight in sigma]
    schedule = framework("thm-3.4", p, q, C)
    assert [float(weight) for weight in schedule.sigma] == pytest.approx(sigma, rel=1e-12)
    assert (list(schedule.N), schedule.total) == (N, sum(N) + N[-1])
    assert schedule.total <= schedule.bound


@pytest.mark.parametrize(("p", "C"), [(1, 5), (2, 54), (3, 576)])
def test_theorem_3_7(p, C):
    m, scale = (3 * p + 1) / 2, C * 2**p / 0.01
    sigma = [2 ** (m * s) / scale for s in range(math.ceil(math.log2(3 * scale) / m) + 1)]
    N = [math.ceil(4 * ((p + 1) * C * 3 / weight) ** (1 / m)) for weight in sigma]
    schedule = framework("thm-3.7", p, p + 1, C)
    assert [float(weight) for weight in schedule.sigma] == pytest.approx(sigma, rel=1e-12)
    assert (list(schedule.N), schedule.total) == (N, sum(N) + N[-1])


def test_only_the_repaired_edition_raises_a_small_constant_to_two():
    assert framework("thm-3.7", 1, 2, "0.5").N == framework("thm-3.7", 1, 2, 2, "printed").N
    assert framework("thm-3.7", 1, 2, "0.5", "printed").N[0] < framework("thm-3.7", 1, 2, 2).N[0]


def test_an_absurd_number_of_epochs_is_refused():
    with pytest.raises(InputError, match="epochs"):
        cubic(Fraction(1, 10**4000))


def test_the_limit_of_2000_epochs(monkeypatch):
    monkeypatch.setattr(schedules, "exact_ceiling", lambda formula, edition, values: int(values["L"]))
    assert cubic(1, L=2000).S == 2000
    with pytest.raises(InputError, match="2,001 epochs"):
        cubic(1, L=2001)


def test_only_the_repaired_count_of_theorem_3_4_includes_the_window():
    printed, repaired = (framework("thm-3.4", 1, 2, 4, edition) for edition in ("printed", "repaired"))
    assert (printed.counted, repaired.counted) == (sum(printed.N), sum(repaired.N) + repaired.N[-1])


@pytest.mark.parametrize(
    ("method", "assumption", "result", "constant"),
    [
        ("cubic-ar", 2, "prop-2.2", 4),
        ("ar", 1, "thm-3.4", 4),
        ("ar", 2, "thm-3.7", 4),
        ("ar", 3, "thm-3.4", 8),
    ],
)
def test_the_result_that_a_method_follows(method, assumption, result, constant):
    # Assumption 3 caps its estimates at C_A max(p L, L_0, theta), which is 8 L.
    options = settings(method, Script(None, assumption).inner, 2, L=3, D=1, eps=9, C_A=4, L_0=1)
    schedule = schedule_of(options, D=Fraction(2))
    assert (schedule.result, schedule.values["C_A"], schedule.values["D"]) == (result, constant, 2)
