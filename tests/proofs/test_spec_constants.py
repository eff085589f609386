"""A named constant proves its step at the value that a closed form gives, and not just below it."""

import pytest

from accreg_spec.results import (
    adaptive_accuracy,
    adaptive_count,
    adaptive_epochs,
    anpe_complexity,
    contracting_epochs,
    guess_and_check_count,
    hyperfast_complexity,
    optimal_contraction,
    tensor_contraction,
    tensor_schedule,
)
from accreg_spec.results.inner import early_exit
from proofs.spec_probes import verdict


@pytest.mark.parametrize(
    ("step", "name", "enough", "too_little"),
    [
        # 2 (20/3)^m <= c^m for every m >= 1 exactly when c >= 40/3.
        (contracting_epochs.within_shares, "drift_radius", "40/3", "13.3"),
        (tensor_contraction.RATE.enough, "tensor_epoch_factor", "4", "3.99"),
        (optimal_contraction.RATE.enough, "optimal_epoch_factor", "4", "3.99"),
        # A point within r/c of the minimiser is within R/(c - 1) of it.
        (early_exit.by_gradient, "exit_ratio", "5", "4.99"),
        # At q = 2 and C_A = 2, Term I is at most eps / sqrt(32 C_A).
        (tensor_schedule.term_one, "tensor_first_share", "1/8", "0.124"),
        # (1 + 0.28^2 + 0.28/0.7) / 2.
        (tensor_schedule.term_two, "tensor_second_share", "0.7392", "0.739"),
        # 12 (3 * 109^2)^(2/7) = 239.7 and 12 (4 * 1630000^2)^(1/5) = 4836.
        (anpe_complexity.order, "anpe_count", "240", "239"),
        (hyperfast_complexity.order, "hyperfast_count", "4840", "4830"),
        # 4 + 16 / (1 - 2^(-3/4)) = 43.47 is the value at q = 4.
        (adaptive_count.series, "adaptive_count", "44", "43.4"),
        # 50 r^2 / (r - 1) at r = 4.
        (guess_and_check_count.series, "guess_count", "800/3", "266.66"),
        (adaptive_epochs.rule_suffices, "epoch_factor", "8", "7.99"),
        # The proof's factor is 9/2 at q = 2.
        (adaptive_accuracy.constants, "accuracy_factor", "1/2", "0.49"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_constant_is_proved_down_to_its_closed_form(step, name, enough, too_little):
    assert verdict(step, **{name: enough}) == "proved"
    assert verdict(step, **{name: too_little}) != "proved"
