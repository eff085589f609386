"""Made-up results under the paper's names, one for each verdict."""

from sympy import S

from accreg_proofs.audit import audit_result
from accreg_proofs.checker import Checker
from accreg_spec import axioms
from accreg_spec.language import Statement, Witness, big_o
from checker.made_up import assume, e, k, mended, n, result, step, x

_MEMORY = {}


def _true(name, of, **options):
    return step(e(0) <= 1, name, of, given=[e(0) <= 0], **options)


def _results():
    bounded = assume(e(n) <= mended, "bounded", "lemma-2.1", over=[n])
    example = {e: lambda _: 0}
    stated = step(e(1) <= 1, "stated", "prop-2.2", witness=Witness({e: lambda _: 2}, "run", "It overshoots."))
    repaired = step(
        e(1) <= big_o(), "repaired", "prop-2.2", given=[x > 0], by=[bounded(n=1)], constant=mended
    )
    return {
        "holds": result([_true("claim", "lemma-3.1", by=[axioms.triangle])], name="lemma-3.1"),
        "proof-repaired": result(
            [_true("claim", "lemma-2.1")],
            links=[
                _true("link", "lemma-2.1", line=11, by=[bounded], note="Plain <b>."),
                step(k <= 2, "slip", "lemma-2.1", line=12, witness={k: 3}),
            ],
            name="lemma-2.1",
            repair="Write 3.",
        ),
        "false": result(
            [stated], [bounded], example, name="prop-2.2", repaired=Statement([bounded], [repaired], example)
        ),
        "undecided": result([step(e(0) <= 1, "claim", "thm-3.4")], name="thm-3.4", repair="Try harder."),
        "cited": result([_true("claim", "agd")], name="agd"),
    }


RESULTS = _results()


def audits(*names, **overrides):
    """Each check is made once, since these tests are about the reports alone."""
    checker = Checker(overrides={name: S(value) for name, value in overrides.items()}, memory=_MEMORY)
    return [audit_result(RESULTS[name], checker) for name in names]
