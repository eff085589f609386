"""The algorithms of Sections 4 and 5, with no race."""

import math
from fractions import Fraction
from itertools import count, pairwise

import pytest

import accreg
from support import assert_sound, report, small_logistic


def run(problem, **options):
    events = []
    result = accreg.minimize(problem, callback=events.append, **options)
    return result, events


def only(kind, events):
    return [event for event in events if isinstance(event, kind)]


def test_algorithm_4_1_stops_by_its_own_test_at_100_digits():
    result, events = run(accreg.power_chain(6), method="adaptive-ar", sigma="0.2", eps="0.99", digits=100)
    assert_sound(result)
    (*_, last) = only(accreg.WindowEnded, events)
    assert (last.stops, last.reason) == (True, "rule")
    assert report(result, "thm-4.1/termination").held == len(only(accreg.EpochStarted, events))
    assert (
        min(event.step.length for event in only(accreg.Iteration, events)) > 1e-50
    )  # rounding played no part
    assert not [entry.id for entry in result.contracts if entry.undecided]


def worst_case_estimates():
    """Exact epochs on x^2 / 2, with L_{s,N} = 2^-s and L_{s,2N} = 1. Assumption 3 allows it."""
    epochs = count(1)

    def subroutine(task):
        x = [task.start[0] - task.gradient(task.start)[0] / (1 + task.sigma)]
        estimate, ended = Fraction(1, 2 ** next(epochs)), False
        for k in count(1):
            yield accreg.Estimated(x, 1 if ended else estimate)
            ended = ended or k >= max(2, 8 * math.sqrt(estimate / (2 * float(task.sigma))) + 1)

    return accreg.Subroutine(subroutine, assumption=3, constant=1)


def test_as_printed_algorithm_4_1_need_not_stop_and_says_so():
    problem = accreg.quadratic([[1]], x0=[1])
    options = {"method": "adaptive-ar", "order": 1, "sigma": 1, "L_0": 1, "eps": "0.1", "check": False}
    stop = count()

    def give_up(event):
        if isinstance(event, accreg.WindowEnded) and next(stop) == 25:
            raise KeyboardInterrupt

    with pytest.raises(accreg.Interrupted):
        accreg.minimize(problem, subroutine=worst_case_estimates(), printed=True, callback=give_up, **options)
    result, events = run(problem, subroutine=worst_case_estimates(), **options)
    assert [event.stops for event in only(accreg.WindowEnded, events)] == [True]
    result = accreg.minimize(
        problem, subroutine=worst_case_estimates(), printed=True, max_calls=50, **options
    )
    assert result.status == "budget-exhausted"
    assert "as printed, the test of Algorithm 4.1 need never be met" in result.message


def test_algorithm_4_2_quadruples_a_guess_that_starts_below_the_distance():
    result, events = run(
        accreg.power_chain(3), method="guess-and-check", eps="0.01", L_0=10**6, early_exit=True
    )
    assert_sound(result)
    guesses = [float(event.D) for event in only(accreg.RoundStarted, events)[1:]]
    assert guesses[0] / 4 <= math.sqrt(9 + 4 + 1)
    assert len(guesses) > 1
    assert [later / earlier for earlier, later in pairwise(guesses)] == pytest.approx(
        [4] * (len(guesses) - 1)
    )


def rounds(events):
    """The iterations and the final gradient norm of each round."""
    found, iterations = [], 0
    for event in events:
        iterations += isinstance(event, accreg.Iteration)
        if isinstance(event, accreg.RoundEnded):
            found.append((iterations, event.gradient_norm))
            iterations = 0
    return found


def planned(events):
    return [event.length for event in only(accreg.EpochStarted, events) if event.epoch == 1]


def test_restart_is_linear_when_the_degree_is_p_plus_1():
    result, events = run(
        accreg.quadratic([[1, 0], [0, 4]], x0=[1, 1]), method="restart", order=1, eps="1e-6", check=False
    )
    assert result.status == "converged"
    norms = [norm for _, norm in rounds(events)]
    assert len(norms) >= 4
    assert len(set(planned(events))) == 1
    assert all(0.01 < later / earlier <= 0.5 for earlier, later in pairwise(norms))


def test_restart_is_sublinear_when_the_degree_is_above_p_plus_1():
    # x^4 / 4 has the modulus 1/3 in degree 4, and L = 3 on [-1, 1], which the run does not leave.
    problem = accreg.expression("x^4 / 4", x0=[1])
    options = {"order": 1, "L": 3, "modulus": "1/3", "convexity_degree": 4}
    result, events = run(problem, method="restart", eps="1e-3", **options)
    assert_sound(result)
    lengths, norms = planned(events), [1, *(norm for _, norm in rounds(events))]
    assert len(lengths) >= 3
    # m_k grows like |nu|^(-2 (q - p - 1) / ((3p + 1)(q - 1))), which is |nu|^(-1/3) here.
    assert [
        length * float(norm) ** (1 / 3) for length, norm in zip(lengths, norms, strict=False)
    ] == pytest.approx([lengths[0]] * len(lengths), rel=0.03)
    assert report(result, "prop-5.1/count").held


def test_restart_is_superlinear_when_the_degree_is_below_p_plus_1():
    result, events = run(small_logistic(), method="restart", eps="1e-60")
    assert_sound(result)
    digits = [-math.log10(norm) for _, norm in rounds(events)]
    assert len(digits) >= 4
    assert all(later > 1.8 * earlier for earlier, later in pairwise(digits[:-1]))
    assert planned(events)[-1] < planned(events)[0]
    assert report(result, "prop-5.1/superlinear").held >= 3


def test_as_printed_a_restart_is_too_short_to_halve_the_gradient():
    problem = accreg.quadratic([[1, 0], [0, 50]], x0=[1, 0])
    with pytest.raises(accreg.ContractViolation) as caught:
        accreg.minimize(problem, method="restart", order=1, L=50, modulus=1, eps="0.1", printed=True)
    assert (caught.value.contract, caught.value.result.iterations) == ("prop-5.1/halving", 10)


@pytest.mark.parametrize("L_0", ["1e-6", "1e6"])
@pytest.mark.parametrize("method", ["auto", "guess-and-check"])
def test_a_first_line_search_value_that_is_far_off(method, L_0):
    result = accreg.minimize(
        accreg.power_chain(2),
        method=method,
        eps="1e-8" if method == "auto" else "0.01",
        L_0=L_0,
        early_exit=True,
    )
    assert_sound(result)
    assert report(result, "thm-4.2/count").held


@pytest.mark.parametrize(
    ("sigma", "L_0"), [("1e-6", 1), ("1e6", 1), (1, "1e-6"), (1, "1e6"), ("1e6", "1e-6"), ("1e-6", "1e6")]
)
def test_guesses_of_the_modulus_that_are_far_off(sigma, L_0):
    options = {"method": "adaptive-restart", "order": 1, "sigma": sigma, "L_0": L_0, "early_exit": True}
    result, events = run(accreg.quadratic([[1, 0], [0, 4]], x0=[1, 1]), eps="1e-4", **options)
    assert_sound(result)
    assert report(result, "thm-5.2/rounds").held
    assert report(result, "thm-5.2/round-count").held
    assert min(event.guess for event in only(accreg.RoundStarted, events)) >= min(float(sigma), 1 / 4) * 0.999


def test_the_race_gives_the_accelerated_sequence_its_share():
    result, events = run(accreg.expression("x^4", x0=[1]), eps="1e-20")
    sequences = [event.sequence for event in only(accreg.Iteration, events)]
    assert sequences[:10] == (["newton"] * 4 + ["accelerated"]) * 2
    assert sequences.count("newton") <= 4 * (sequences.count("accelerated") + 1)
    assert result.sequence == "newton"


def test_the_accelerated_sequence_can_win_the_race_at_order_1():
    result = accreg.minimize(accreg.power_chain(12, 2), eps="1e-3", order=1, digits="float64", check=False)
    assert (result.status, result.sequence) == ("converged", "accelerated")
