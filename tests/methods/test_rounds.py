"""Algorithms 4.2, 5.1 and 5.2 at p = 1, around an inner algorithm whose answers are scripted."""

from fractions import Fraction

import pytest

from accreg.events import Iteration, RoundEnded, RoundStarted
from accreg.methods import adaptive_restart, guess_and_check, restart
from accreg.methods.outcome import Outcome
from methods.scripts import Script, drained, iteration, only, settings
from subproblems import close, number, subproblem, vector


def answering(monkeypatch, module, name, answers, iterations=0):
    """Call t ends at the point t, with the line-search value 10 t if t is odd."""
    calls = []

    def inner(problem, start, *arguments):
        calls.append((start[0], *arguments))
        t = len(calls)
        yield from (iteration(k, 1, x=100 + k) for k in range(1, iterations + 1))
        norm, reason = answers[t - 1] if isinstance(answers[t - 1], tuple) else (answers[t - 1], "rule")
        return Outcome(vector(t), number(norm), reason, number(10 * t) if t % 2 else None)

    monkeypatch.setattr(module, name, inner)
    return calls


class TestGuessAndCheck:
    def run(self, monkeypatch, answers, probe=lambda call, k: iteration(k, 12 // k, estimate=k)):
        calls = answering(monkeypatch, guess_and_check, "adaptive_ar", answers)
        problem, options = subproblem("x^2/2", 1, eps=1, L_0=5), settings("", Script(probe).inner)
        return calls, *drained(guess_and_check.guess_and_check(problem, vector(8), options))

    def test_each_round_starts_afresh_with_four_times_the_guess(self, monkeypatch):
        calls, events, outcome = self.run(monkeypatch, [3, 2, 1])
        assert only(Iteration, events, "k") == [1, 2]
        assert only(RoundStarted, events, "round", "D") == [(0, None), (1, 12), (2, 48), (3, 192)]
        assert only(RoundEnded, events, "round", "reason") == [(t, "rule") for t in range(4)]
        assert close([sigma for _, sigma, _, _ in calls], [Fraction(1, 27 * D) for D in (12, 48, 192)])
        assert [(start, M) for start, _, M, _ in calls] == [(8, 5), (8, 10), (8, 5)]
        assert (outcome.x, outcome.reason) == (vector(3), "reached")

    def test_a_stalled_round_is_the_last(self, monkeypatch):
        assert self.run(monkeypatch, [(3, "stalled")])[2].reason == "stalled"

    @pytest.mark.parametrize(
        ("probe", "reason"),
        [
            (lambda call, k: iteration(k, 1, estimate=1), "reached"),
            (lambda call, k: iteration(k, 2), "stalled"),
            (lambda call, k: iteration(k, 2, estimate=1) if k == 1 else None, "stalled"),
        ],
        ids=["within eps", "no estimate", "one step"],
    )
    def test_the_probe_may_end_the_run(self, monkeypatch, probe, reason):
        calls, _, outcome = self.run(monkeypatch, [], probe)
        assert (calls, outcome.reason) == ([], reason)


class TestRestart:
    def run(self, monkeypatch, answers, edition="repaired", early_exit=False, iterations=0):
        calls = answering(monkeypatch, restart, "ar", answers, iterations)
        values = {"eps": 3, "L": 8, "C_A": 4, "degree": 2, "modulus": 2}
        options = settings("restart", Script(None, 1).inner, 1, edition, early_exit, **values)
        problem = subproblem("x^2/2", 1, edition=edition, **values)
        return calls, *drained(restart.restart(problem, vector(16), options))

    def test_each_round_asks_for_half_the_gradient(self, monkeypatch):
        calls, events, outcome = self.run(monkeypatch, [4, 3], iterations=5)
        assert only(RoundStarted, events, "round", "D", "eps") == [(1, 8, 8), (2, 2, 2)]
        assert [(x, plan.values["D"], plan.values["eps"], enough) for x, plan, _, enough in calls] == [
            (16, 8, 8, None),
            (1, 2, 2, None),
        ]
        assert (len(only(Iteration, events, "k")), outcome.x, outcome.reason) == (10, vector(2), "reached")

    def test_early_exit_never_asks_for_less_than_eps(self, monkeypatch):
        assert [call[-1] for call in self.run(monkeypatch, [4, 3], early_exit=True)[0]] == [8, 3]

    def test_a_stalled_round_is_the_last(self, monkeypatch):
        assert self.run(monkeypatch, [(4, "stalled")])[2].reason == "stalled"

    @pytest.mark.parametrize(("iterations", "end"), [(5, 103), (3, 103), (2, 1)])
    def test_as_printed_a_round_is_cut_after_m_k_iterations(self, monkeypatch, iterations, end):
        # m_k = sqrt(q L / sigma) = sqrt(8) rounds up to 3.
        assert self.run(monkeypatch, [1], "printed", iterations=iterations)[2].x == vector(end)


class TestAdaptiveRestart:
    def run(self, monkeypatch, answers, edition="repaired"):
        calls = answering(monkeypatch, adaptive_restart, "adaptive_ar", answers)
        problem = subproblem("x^2/2", 1, eps=1, L_0=5, guess_0=864)
        return calls, *drained(
            adaptive_restart.adaptive_restart(problem, vector(16), settings("", None, 1, edition))
        )

    def test_the_guess_falls_fourfold_unless_the_gradient_halves(self, monkeypatch):
        calls, events, outcome = self.run(monkeypatch, [8, "4.001", 1])
        assert only(RoundStarted, events, "round", "guess") == [(1, 864), (2, 864), (3, 216)]
        assert close([sigma for _, sigma, _, _ in calls], [16, 16, 4])  # guess / (3 (p + 1) 9^p)
        assert [(start, M) for start, _, M, _ in calls] == [(16, 5), (1, 10), (2, 10)]
        assert (outcome.x, outcome.reason) == (vector(3), "reached")

    @pytest.mark.parametrize(("edition", "starts"), [("repaired", [16, 16, 16]), ("printed", [16, 1, 2])])
    def test_only_the_repaired_edition_discards_a_point_that_is_no_better(self, monkeypatch, edition, starts):
        assert [call[0] for call in self.run(monkeypatch, [16, 20, 1], edition)[0]] == starts

    def test_a_stall_gives_the_best_point(self, monkeypatch):
        outcome = self.run(monkeypatch, [2, (3, "stalled")])[2]
        assert (outcome.x, outcome.reason) == (vector(1), "stalled")

    def test_the_secant_guess_is_the_curvature_of_a_quadratic(self):
        problem = subproblem("3*x^2/2", 1)
        assert close(adaptive_restart.secant_guess(problem, vector(2), number(7)), 3)
        assert adaptive_restart.secant_guess(problem, vector(0), number(7)) == 7
        assert adaptive_restart.secant_guess(subproblem("x", 1), vector(2), number(7)) == 7

    def test_the_secant_is_that_of_an_exact_step(self):
        # From 2, the step on x^3 / 3 + x^2 / 2 with M = 1 solves 6 - 5 r + r^2 - r^3 = 0 at order 3.
        problem = subproblem("x^3/3 + x^2/2", 3)
        r = problem.arithmetic.context.findroot(lambda r: 6 - 5 * r + r**2 - r**3, 1)
        assert close(adaptive_restart.secant_guess(problem, vector(2), number(1)), 2 * (5 - r) / r**2)
