"""The whole audit as one web page that needs no network and no script."""

from collections.abc import Iterable, Sequence
from html import escape

from sympy import Basic
from sympy.logic.boolalg import Boolean

from accreg_proofs import structure
from accreg_proofs.audit import ResultAudit, StepAudit
from accreg_proofs.reports import wording
from accreg_proofs.reports.notation import MathML
from accreg_proofs.reports.typeset import Typesetter
from accreg_spec.constants import Edition, resolve
from accreg_spec.language.facts import Fact, Hypothesis
from accreg_spec.language.proof import explicit

_STYLE = """
:root { color-scheme: light dark; --good: #11703a; --bad: #b3261e; --open: #8a5a00; --rule: #8884; }
@media (prefers-color-scheme: dark) { :root { --good: #6fd695; --bad: #ff9088; --open: #f0c060; } }
body { font: 16px/1.5 system-ui, sans-serif; max-width: 64rem; margin: 2rem auto; padding: 0 1rem; }
h1 { font-size: 1.6rem; } h2 { font-size: 1.2rem; margin-top: 2rem; }
h3 { font-size: 1rem; margin-bottom: .3rem; }
summary { cursor: pointer; padding: .3rem 0; }
.result { border-top: 1px solid var(--rule); }
.result > div { padding: 0 0 1rem 1.2rem; }
.result > summary b { display: inline-block; min-width: 9.5rem; }
.result > summary .verdict { display: inline-block; min-width: 16.5rem; }
.proved, .holds { color: var(--good); } .refuted, .false { color: var(--bad); }
.undecided, .proof-repaired { color: var(--open); }
.fact { border-left: 3px solid var(--rule); margin: .6rem 0; padding-left: .8rem; color: inherit; }
.fact.refuted { border-color: var(--bad); } .fact.undecided { border-color: var(--open); }
.fact p { margin: .15rem 0; }
.formula { overflow: auto hidden; padding: .4rem 0; line-height: 2.1; }
small { opacity: .8; } code { overflow-wrap: anywhere; font-size: .9em; }
math { font-size: 1.1em; } mi.w { padding: 0 .12em; }
"""
_MEANING = (
    "Proved means derived for all admissible values from the hypotheses and axioms listed. Refuted comes "
    "with exact values in one variable. The encoding and the repairs are model-derived: compare each "
    "formula with the line of the paper's LaTeX source that it names. Formulas appear as sympy orders and "
    "simplifies them."
)
_mathml = Typesetter(MathML())


def html(audits: Sequence[ResultAudit]) -> str:
    results = wording.of_paper(audits)
    others = [audit for audit in audits if all(audit is not each for each in results)]
    axioms = sorted({axiom for audit in audits for axiom in audit.axioms}, key=lambda axiom: axiom.id)
    title = f"Audit of {wording.SOURCE}"
    body = [
        f"<h1>{title}</h1>",
        *(f"<p>{escape(text)}</p>" for text in (wording.settings(audits), wording.overview(audits)) if text),
        *map(_result, results),
        f"<p><small>{escape(_MEANING)} {escape(wording.READING)}</small></p>",
        *(["<h2>The subroutines, which the paper only cites</h2>"] if others else []),
        *map(_result, others),
        "<h2>Axioms</h2>",
        *(
            _fact(each, f'<b id="axiom-{escape(each.id)}">{escape(each.id)}</b>', each.claim, each.given)
            for each in axioms
        ),
    ]
    return (
        '<!doctype html>\n<html lang="en">\n<head><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width, initial-scale=1"><link rel="icon" href="data:,">'
        f"<title>{title}</title><style>{_STYLE}</style></head>\n<body>\n"
        + "\n".join(body)
        + "\n</body>\n</html>\n"
    )


def _result(audit: ResultAudit) -> str:
    result = audit.result
    shown = [*audit.faults, *audit.links]
    others = [step for step in audit.steps if all(step is not each for each in shown)]
    axioms = ", ".join(f'<a href="#axiom-{escape(each.id)}">{escape(each.id)}</a>' for each in audit.axioms)
    parts = [
        f"<p>Proved edition: {escape(wording.proved(audit))}. "
        f"Printed steps: {wording.tally(audit.links)}.</p>",
        "<h3>What fails</h3>" + "".join(_step(step, audit) for step in audit.faults) if audit.faults else "",
        f"<h3>Repair</h3><p>{escape(result.repair)}</p>" if result.repair else "",
        *(_statement(audit, edition) for edition in audit.editions),
        _folded(f"The printed steps ({len(audit.links)})", (_step(step, audit) for step in audit.links)),
        _folded(f"The other steps ({len(others)})", (_step(step, audit) for step in others)),
        f"<p>Axioms: {axioms or 'none'}. Other results used: {escape(', '.join(audit.uses)) or 'none'}.</p>",
    ]
    return (
        f'<details class="result" id="{escape(result.id)}"><summary><b>{escape(wording.label(audit))}</b> '
        f'<span class="verdict {audit.verdict}">{wording.VERDICTS[audit.verdict]}</span> '
        f"<small>{escape(result.title)}</small></summary><div>{''.join(parts)}</div></details>"
    )


def _folded(title: str, parts: Iterable[str]) -> str:
    inside = "".join(parts)
    return f"<details><summary>{title}</summary>{inside}</details>" if inside else ""


def _statement(audit: ResultAudit, edition: Edition) -> str:
    checked = audit.editions[edition]

    def show(fact: Fact) -> str:
        claim, *given = (resolve(each, edition, audit.overrides) for each in (explicit(fact), *fact.given))
        return _fact(fact, _heading(fact.id, fact), claim, given)

    parts = [
        f"<p>{escape(checked.reason)}</p>" if checked.reason else "",
        "<h3>It assumes</h3>",
        *map(show, checked.statement.hypotheses),
        "<h3>It claims</h3>",
        *map(show, checked.statement.claims),
    ]
    return _folded(
        f'The {edition} statement: <span class="{checked.verdict}">{checked.verdict}</span>', parts
    )


def _heading(name: str, fact: Fact) -> str:
    over = ", ".join(map(_math, fact.over)) if isinstance(fact, Hypothesis) else ""
    parts = [f"<code>{escape(name)}</code>", fact.line and f"line {fact.line}", over and f"for all {over}"]
    return ", ".join(part for part in parts if part)


def _step(step: StepAudit, audit: ResultAudit) -> str:
    fact, verdict = step.fact, step.outcome.verdict
    stated = {each for edition in audit.editions.values() for each in edition.statement.hypotheses}
    extra = [each.id for each in structure.hypotheses(fact) if each not in stated]
    cites = [each.id for each in structure.sources(fact)]
    if verdict == "proved":
        remarks = [f"<small>From {escape(', '.join(cites))}.</small>"] if cites else []
    else:
        sentence, values = wording.failure(step)
        remarks = [f"{escape(sentence)} <code>{escape(values)}</code>"]
    remarks += [f"<small>It also assumes {escape(', '.join(extra))}.</small>"] if extra else []
    heading = f'<b class="{verdict}">{verdict}</b> {_heading(step.id, fact)}'
    claim = explicit(fact) if verdict == "proved" else fact.claim
    return _fact(
        fact,
        heading,
        step.valued(claim),
        [step.valued(each) for each in fact.given],
        verdict,
        remarks,
        step.notes,
    )


def _fact(
    fact: Fact,
    heading: str,
    claim: Boolean,
    given: Sequence[Boolean],
    style: str = "",
    remarks: Sequence[str] = (),
    note: str = "",
) -> str:
    conditions = f'<div class="formula">given {"; ".join(map(_math, given))}</div>' if given else ""
    lines = "".join(f"<p>{line}</p>" for line in (*remarks, escape(note or fact.note)) if line)
    formula = f'<div class="formula">{_math(claim)}</div>'
    return f'<div class="fact {style}"><p>{heading}</p>{formula}{conditions}{lines}</div>'


def _math(formula: Basic) -> str:
    """A browser does not break a line inside <math>, so each outermost piece is an element of its own."""
    pieces = (
        f"<mi></mi>{piece}<mi></mi>" if piece.startswith("<mo>") else piece
        for piece in _mathml.pieces(formula)
    )
    return "<wbr>".join(f'<math displaystyle="true">{piece}</math>' for piece in pieces)
