"""The sentences of a report say what the audit found, and no more."""

from dataclasses import replace

from accreg_proofs.checker import Outcome
from accreg_proofs.refute import Refutation
from accreg_proofs.reports import wording
from checker.made_up import audited, k, step
from checker.reported import audits


def test_each_verdict_in_words():
    found = audits("holds", "proof-repaired", "false", "undecided", "cited")
    assert [
        (wording.label(each), wording.VERDICTS[each.verdict], wording.proved(each)) for each in found
    ] == [
        ("Lemma 3.1", "holds", "printed"),
        ("Lemma 2.1", "holds; its proof needs a repair", "printed"),
        ("Proposition 2.2", "false as printed", "repaired"),
        ("Theorem 3.4", "undecided", "none"),
        ("agd", "holds", "printed"),
    ]
    assert wording.proved(audited([step(k <= 2, only=(k, [1, 2]))])) == "printed; k = 1, 2 only"


def test_a_tally_counts_each_verdict_that_occurs():
    steps = [step for audit in audits("proof-repaired", "undecided") for step in audit.steps]
    assert wording.tally(steps) == "2 proved, 1 refuted, 1 undecided"
    assert (wording.tally(steps[:1]), wording.tally([])) == ("1 proved", "none")


def test_the_rates_stand_only_if_every_result_has_a_proved_edition():
    assert wording.overview(audits("holds", "proof-repaired", "false", "false", "cited")) == (
        "Results checked: 4 (1 true as printed, 1 true with a repaired proof, 2 false as printed). Printed "
        "steps: 1 proved, 1 refuted. Each result is proved as printed or after a repair, and the rates in "
        "eps stand."
    )
    assert wording.overview(audits("undecided")) == (
        "Results checked: 1 (1 undecided). Printed steps: none. No edition is proved of: Theorem 3.4."
    )
    assert "Results checked" not in wording.overview(audits("cited"))


def test_a_readers_constants_are_named():
    assert wording.settings(audits("holds")) == ""
    assert wording.settings(audits("holds", rate=72)).endswith("but about rate = 72.")


def test_a_failure_gives_its_kind_its_values_and_what_the_claim_then_reads():
    def failure(*arguments):
        (fault,) = audits("false")[0].faults
        return wording.failure(replace(fault, outcome=Outcome("refuted", "", Refutation(*arguments))))

    run, numbers = "It fails in a run of the algorithm", "It fails as an inequality between numbers"
    assert failure({"k": "3", "x": "1"}, "3 < 1", "run") == (
        f"{run}, at",
        "k = 3, x = 1; it then reads 3 < 1",
    )
    assert failure({}, "3 < 1") == (numbers, "it then reads 3 < 1")
    assert failure({"k": "3"}, "3 < " + "1" * 500)[1] == "k = 3"
    (fault,) = audits("undecided")[0].faults
    assert wording.failure(fault) == ("Undecided: cannot prove the claim: e(0) <= 1.", "")


def test_the_place_of_a_step():
    places = [wording.place(audit.faults[0], audit) for audit in audits("proof-repaired", "false")]
    assert places == ["Line 12", "Line 7, the statement"]
