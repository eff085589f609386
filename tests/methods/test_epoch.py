import pytest

from accreg.events import EpochEnded, Iteration
from accreg.methods.epoch import Epoch, after
from accreg.steps.subproblem import Step
from methods.scripts import drained, iteration, only
from subproblems import number, subproblem, vector


def epoch_of(iterations, enough=None):
    """Of x^2 / 2 + 5 (x - 1)^2 / 2, from 1. A subgradient within sigma r / 5 = r shows a contraction."""
    problem = subproblem("x^2/2", 1).with_center(vector(1), number(5))
    return Epoch(7, problem, vector(1), iter(iterations), None if enough is None else number(enough))


def gradients(*norms):
    return [iteration(k, norm) for k, norm in enumerate(norms, 1)]


def end_of(epoch, length, **options):
    (end,) = only(EpochEnded, list(epoch.run(after(length), **options)), "iterations", "reason")
    return end


def test_an_epoch_takes_its_length_and_labels_its_iterations():
    events = list(epoch_of(gradients(9, 8, 7, 6)).run(after(3)))
    assert only(Iteration, events, "epoch", "k") == [(7, 1), (7, 2), (7, 3)]
    assert only(EpochEnded, events, "epoch", "x", "gradient_norm", "reason") == [(7, vector(3), 7, "rule")]


def test_a_subroutine_that_ends_first_has_stalled():
    assert end_of(epoch_of(gradients(9, 8)), 3) == (2, "stalled")


def test_a_gradient_of_exactly_eps_is_enough():
    assert end_of(epoch_of(gradients(9, 8, 7), enough=8), 3) == (2, "reached")
    assert end_of(epoch_of(gradients(9, 8, 7), enough=8), 3, may_reach=False) == (3, "rule")


def test_a_contraction_is_certified_up_to_equality():
    def iterations(slope):
        return [iteration(1, 9, x=4, subgradient=vector(slope)), iteration(2, 9)]

    assert end_of(epoch_of(iterations("2.999"), enough=1), 2) == (1, "contracted")
    assert end_of(epoch_of(iterations("3.001"), enough=1), 2) == (2, "rule")
    assert end_of(epoch_of(iterations(1), enough=1), 2, may_contract=False) == (2, "rule")
    assert end_of(epoch_of(iterations(1)), 2) == (2, "rule")
    at_the_minimiser = [iteration(1, 9, x=1, subgradient=vector(0))]
    assert end_of(epoch_of(at_the_minimiser, enough=1), 2) == (1, "contracted")


def window_of(norms, enough=None):
    epoch = epoch_of(gradients(*norms), enough)
    list(epoch.run(after(3), may_reach=False))
    events, final = drained(epoch.run_window())
    return [event.k for event in events], final.k, epoch.last.k, epoch.reason


def test_the_window_gives_the_first_least_gradient_of_as_many_iterations_again():
    assert window_of([1, 1, 1, 6, 5, 5, 2]) == ([4, 5, 6], 6, 5, "rule")


def test_the_window_ends_at_eps():
    assert window_of([9, 9, 9, 6, 5, 4], enough=5) == ([4, 5], 5, 5, "reached")


def test_a_window_that_stalls_gives_its_final_point():
    assert window_of([9, 9, 9, 5, 6]) == ([4, 5], 5, 5, "stalled")
    assert window_of([9, 9, 9]) == ([], 3, 3, "stalled")


def test_the_gradient_is_read_at_the_end_of_the_step():
    step = Step(vector(5), vector(1), number(1), vector(0), number(1))
    epoch = epoch_of([iteration(1, 9, step=step)], enough=1)
    assert end_of(epoch, 3) == (1, "reached")
    assert (epoch.outcome().x, epoch.outcome().gradient_norm) == (vector(5), 1)


@pytest.mark.parametrize(
    ("gradient_norm", "subgradient", "length", "reason"),
    [
        ("1e-20", "1e-20", 3, "stalled"),
        ("1e-40", 0, 3, "stalled"),  # within the rounding error
        ("1e-20", "1e-23", 3, "rule"),  # the subproblem is solved, and f is not
        ("1e-20", None, 3, "stalled"),
        ("1e-20", "1e-20", 1, "rule"),
        ("1e-50", "1e-20", 3, "reached"),
    ],
)
def test_a_stall_is_the_runs_only_if_f_has_stalled(gradient_norm, subgradient, length, reason):
    subgradient = None if subgradient is None else vector(subgradient)
    epoch = epoch_of([iteration(1, gradient_norm, subgradient=subgradient)], enough="1e-45")
    list(epoch.run(after(length), may_contract=False, may_reach=False))
    assert epoch.outcome().reason == reason
