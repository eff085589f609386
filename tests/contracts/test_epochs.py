"""What every epoch promises. On x^2 / 2 from 2 with sigma_1 = 1, the first minimiser is 1, and R = 1."""

import pytest

from accreg.contracts import minimizer
from contracts.scripted import HAIR, OwnAbs, Run, U, both_sides, claiming, near, parabola

SCHEDULE, CONTRACTION, CLOSER = "thm-4.1/schedule", "thm-4.1/contraction", "thm-4.1/closer-start"
EXIT, GAP, WINDOW = "thm-4.1/early-exit", "thm-4.1/assumption-3-gap", "thm-4.1/assumption-3-window"


def epochs(x0=2, problem=None, inner=None, **values):
    return Run(problem or parabola(), "adaptive-ar", x0, inner or claiming(3), sigma_1=1, eps=1, **values)


def noise(x):
    """Of x + (x - 2): x is rounded in both terms, and the weight in the second."""
    return (2 * abs(x) + abs(x - 2)) * U


@both_sides
@pytest.mark.parametrize("side", [1, -1])
def test_an_epoch_ends_four_times_closer_to_its_minimiser(side, factor, verdict):
    check = epochs(8).whole_epoch(1, 4 + side * factor, 2).last(CONTRACTION)
    assert (check.verdict, check.sides) == (verdict, near((1, 1)))


def test_a_contraction_of_exactly_a_quarter_is_undecided():
    assert epochs().whole_epoch(1, 1.25, 2).verdicts(CONTRACTION) == ["undecided"]


def test_the_point_that_ends_the_epoch_is_judged_and_not_the_last_iterate():
    assert epochs().start_epoch(1).iterate(1, 2).end_epoch(x=3).last(CONTRACTION).left == near(2)


def test_rounding_excuses_the_distance_at_which_a_subgradient_is_lost_in_it():
    """The subproblem's modulus is at least sigma = 4, which is more than that of f."""
    run = epochs().whole_epoch(4, 1.5, 2, estimate=1)
    error = (1.5 + 4 * 1.5 + 4 * 0.5) * U
    assert (run.last(CONTRACTION).doubt, run.last(GAP).doubt) == near((error / 4, error**2 / 4))


def test_a_stall_excuses_its_subgradient_but_makes_nothing_hold():
    check = epochs().whole_epoch(1, 1.5, 2, "stalled").last(CONTRACTION)
    assert (check.verdict, check.doubt) == ("undecided", near(1))


def test_the_next_minimiser_is_no_further_from_the_start_than_the_last():
    """The second is (2 + 1.25) / 3."""
    run = epochs().whole_epoch(1, 1.25, 2).whole_epoch(2, 1, 2)
    assert (run.verdicts(CLOSER), run.last(CLOSER).sides) == (["held"], near((1.25 - 3.25 / 3, 0.25)))


@both_sides
def test_a_wrong_centre_can_move_the_minimiser_away(factor, verdict):
    """With the centre 2.5 the second minimiser is 1.5, as far from 1.25 as the first."""
    run = epochs().whole_epoch(1, 1.25, 2).start_epoch(2, 2.5 * factor).iterate(1).end_epoch()
    assert run.verdicts(CLOSER) == [verdict]


def test_without_a_minimiser_the_checks_that_need_it_are_undecided(monkeypatch):
    monkeypatch.setattr(minimizer, "LARGEST_DIMENSION", 0)
    run = epochs().whole_epoch(1, 1, 2, estimate=1).whole_epoch(2, 1, 2, estimate=1)
    assert {verdict for name in (CLOSER, CONTRACTION, GAP) for verdict in run.verdicts(name)} == {"undecided"}


@both_sides
def test_an_early_exit_needs_a_subgradient_within_a_fifth_of_the_way_moved(factor, verdict):
    """2 (x - 1) = (2 - x) / 5 at x = 12/11."""
    check = epochs().whole_epoch(1, 12 / 11 * factor, 1, "contracted").last(EXIT)
    assert (check.verdict, check.sides) == (verdict, near((2 / 11, 2 / 11)))


@pytest.mark.parametrize("reason", ["rule", "stalled"])
def test_no_other_end_needs_that_certificate(reason):
    assert not epochs().whole_epoch(1, 1, 2, reason).checks(EXIT)


def test_an_epoch_that_reached_eps_promises_nothing():
    assert epochs().whole_epoch(1, 0, 1, "reached").made() == {SCHEDULE: 1}


def test_lemma_3_1_is_checked_between_the_first_iterate_and_the_end():
    run = epochs().start_epoch(1).iterate(4).iterate(3).iterate(1).end_epoch()
    assert [check.sides for check in run.checks("lemma-3.1/uniform-convexity")] == [near((4.5, 9))]
    assert not epochs().start_epoch(1).end_epoch().checks("lemma-3.1/uniform-convexity")


@pytest.mark.parametrize(
    ("x", "verdicts"), [(2, []), (2 + 2 * U, ["undecided"]), (2 + HAIR, ["violated"])], ids=str
)
def test_an_epoch_starts_where_the_last_one_ended(x, verdicts):
    assert epochs().start_epoch(1, x).verdicts(SCHEDULE) == ["held", *verdicts]
    assert epochs(4).whole_epoch(1, 2, 1, "stalled").start_epoch(2, x).verdicts(SCHEDULE)[2:] == verdicts


@pytest.mark.parametrize(("length", "verdict"), [(2, "violated"), (3, "held"), (4, "violated")])
def test_a_window_is_as_long_as_its_epoch(length, verdict):
    check = epochs().whole_epoch(1, 1, 3).iterate(1, length).end_window().last(SCHEDULE)
    assert (check.verdict, check.sides) == (verdict, (length, 3))


@pytest.mark.parametrize("reason", ["reached", "stalled"])
def test_a_window_that_ends_early_promises_nothing(reason):
    run = epochs().whole_epoch(1, 1, 3).iterate(1).end_window(reason)
    assert (run.made()[SCHEDULE], run.made()[WINDOW]) == (1, 0)


def test_the_windows_least_subgradient_counts_and_none_from_before_it():
    run = epochs().whole_epoch(1, 1, 3).iterate(3).iterate(0.5).iterate(2, estimate=1).end_window()
    assert (run.last(WINDOW).left, run.last(WINDOW).doubt) == near((1, noise(2)))


def test_in_a_window_the_end_of_a_step_counts_and_not_the_iterate_that_was_kept():
    run = epochs(inner="adaptive-tensor").whole_epoch(1, 1, 1).step(2, 1.5, 1, x=1, estimate=1).end_window()
    assert run.last(WINDOW).left == near(1)


def test_an_empty_window_is_undecided():
    assert epochs().whole_epoch(1, 1, 3, estimate=1).end_window().verdicts(WINDOW) == ["undecided"]


def test_the_rounding_errors_of_all_epochs_and_windows_excuse_the_answer():
    run = epochs().whole_epoch(1, 1.5, 2).iterate(4, 2).end_window().finish()
    assert run.last("thm-4.1/accuracy").doubt == near(noise(1.5) + noise(4))


def test_a_stall_adds_its_subgradient_to_the_rounding_error():
    run = epochs().whole_epoch(1, 1 + 16 * U, 2, "stalled").finish()
    assert run.last("thm-4.1/accuracy").doubt == near(noise(1) + 32 * U, 0.05)


@pytest.mark.parametrize(("which", "norm"), [(0, 0.25), (1, 0.5), (2, 0.75), (None, 0)], ids=str)
def test_with_a_users_term_the_answer_has_the_subgradient_that_was_reported_there(which, norm):
    """At the kink of |x| the least subgradient is 0, but only the reported one can be trusted."""
    run = epochs(0, parabola(h=OwnAbs()))
    points = [run.point(0) for _ in range(3)]
    run.start_epoch(1).iterate(points[0], subgradient=0.25).end_epoch()
    run.iterate(points[1], subgradient=0.5).iterate(points[2], subgradient=0.75)
    run.finish(0 if which is None else points[which])
    assert run.last("thm-4.1/accuracy").left == pytest.approx(norm)


def test_an_iteration_needs_its_epoch():
    with pytest.raises(ValueError, match="before the epoch started"):
        epochs().iterate(1)
