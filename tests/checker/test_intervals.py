import pytest

from accreg_proofs import intervals
from accreg_proofs.boxes import Box
from checker.shorthand import obligation, twins


def proves(claim):
    return intervals.proves(*obligation(claim))


@pytest.mark.parametrize(
    ("claim", "true"),
    twins(
        # The range is read off the declaration and the premises.
        ("s + 1 >= 1", "s + 1 > 1"),
        ("2*n >= 2", "2*n >= 3", "2*i >= 2", "2*p >= 2"),
        ("x >= 1; x >= 3 => 2*x >= 6", "x >= 1; x >= 3 => 2*x >= 7", "x <= 3 => 2*x >= 6"),
        ("s <= 5; s <= 3 => 2*s <= 6", "s <= 5; s <= 3 => 2*s <= 5", "s >= 3 => 2*s <= 6"),
        ("k >= 1/2; k <= 5/2 => k*(3 - k) == 2", "k >= 0; k <= 5/2 => k*(3 - k) == 2"),
        ("k >= 1/2; k <= 2 => k*(3 - k) == 2", "k >= 1; k <= 3 => k*(3 - k) == 2"),
        ("x >= 2; x <= 1 => x == 7", "x >= 1; x <= 1 => x == 7"),
        (
            "s^2 <= 4 => s < 3",
            "s^2 <= 16 => s < 3",
            "s != 3 => s < 3",
            "s <= y => s < 3",
            "s + 1 <= 4 => s < 3",
        ),
        ("s + 1 >= 4 => s > 2", "s + 1 >= 2 => s > 2"),
        ("2*s >= 1 => s >= 1/4", "2*s >= 1 => s >= 1"),
        ("s/2 <= 3 => s <= 7", "s/2 <= 3 => s <= 3"),
        ("x >= 0; x <= 4; x^2 - 2*x < -2 => x > 5", "x >= 0; x <= 4; x^2 - 2*x < 0 => x > 5"),
        # Both sides of zero.
        ("x^2 + x > -1", "x^3 > -1", "-x^3 > -1"),
        ("k^2 >= k", "x^2 >= x"),
        ("k <= -1 => k^3 <= -1", "k <= 0 => k^3 <= -1"),
        ("k != 0 => Max(1/k, 1) < 2", "k != 0 => Max(1/k, 1) > 1"),
        # Towards zero and towards infinity.
        ("log(p) < p", "log(p) < p - 2", "log(p) > -2"),
        ("x > 0 => x + 1/x > 1", "x >= 0 => Abs(x) > 0", "x > 0 => x + 1/x > 2.2"),
        ("x > 0 => log(x) < Abs(x)",),
        ("k >= 4 => 2^k >= k^2", "k >= 3 => 2^k >= k^2"),
        ("n^2 >= n", "n^2 <= 10^3*n", "log(n) <= 1000"),
    ),
)
def test_a_claim_is_proved_on_its_whole_range_or_not_at_all(claim, true):
    assert proves(claim) is true


@pytest.mark.parametrize(
    "claim", ["p + r > -1", "2 > 1", "norm(u) >= 0", "a(p) > a(p) - 1", "big_o(p) + 1 > big_o(p)"]
)
def test_only_arithmetic_in_one_number_is_tried(claim):
    assert not proves(claim)


def test_a_maximum_that_is_undefined_below_zero_is_not_an_error():
    assert not proves("x^3 >= 1 => Max(sqrt(x), 1) >= 2")


@pytest.fixture
def cuts(monkeypatch):
    """The boxes that have been cut in two."""
    found, halves = [], Box.halves
    monkeypatch.setattr(Box, "halves", lambda box: found.append(box) or halves(box))
    return found


def test_the_search_stops_at_a_range_of_counterexamples(cuts):
    assert not proves("x >= 1; x <= 2 => x > 3")
    assert cuts == []


@pytest.mark.parametrize("claim", ["x >= 0; x <= 1 => Abs(3*x - 1) > 0", "x >= 8 => log(x) < 1000"])
def test_the_search_stops_at_a_tiny_or_a_far_range(claim, cuts):
    assert not proves(claim)
    assert len(cuts) < 100


def test_running_out_of_boxes_proves_nothing(monkeypatch):
    claim = "x >= 0; x <= 4 => x^2 - 2*x > -2"
    assert proves(claim)
    monkeypatch.setattr(intervals, "_BOXES", 2)
    assert not proves(claim)
