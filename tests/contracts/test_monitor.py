"""Which watch sees an event, and where a violation is said to be."""

from accreg.contracts.ledger import ContractReport, Place
from contracts.scripted import Run, claiming, parabola


def auto():
    return Run(parabola(), "auto", 8, claiming(3), eps=0.5)


def test_each_violation_is_handed_on_once_and_stays_in_the_reports():
    run = auto().iterate(9, sequence="newton").iterate(0, sequence="newton")
    assert len(run.violations) == 1
    assert run.monitor.reports == (ContractReport("thm-4.2/newton-descent", 1, 1, 0, 0),)


def test_a_violation_has_its_round_epoch_and_iteration():
    run = auto().start_round(index=2, sigma=1).start_epoch(3).iterate(1, 3, estimate=1e-6)
    assert [violation.place for violation in run.violations] == [Place(2, 1), Place(2, 1, 3)]


def test_newtons_sequence_and_the_end_are_in_no_round():
    run = auto().start_round(index=0).iterate(9, sequence="newton").finish(9)
    assert [violation.place for violation in run.violations] == [Place(k=1), Place()]


def test_the_race_keeps_its_two_sequences_apart():
    run = auto().start_round(index=0).iterate(1, sequence="newton").iterate(7, estimate=1)
    run.iterate(0.25, sequence="newton").finish(reason="reached")
    assert run.verdicts("thm-4.2/newton-descent") == ["held", "held"]
    assert run.last("thm-4.2/count").left == 1
    assert run.verdicts("thm-4.2/termination") == ["held"]


def test_a_method_with_no_end_promises_nothing_of_its_last_point():
    assert not Run(parabola(), "cubic-newton", 8, p=2, M=2, eps=1).start_epoch(1).finish().made()
