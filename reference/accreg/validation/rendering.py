"""A validation as text for people."""

from accreg.formats.trace_report import Deviation, Validation

FAULTS = {
    "algorithm": "differs from the algorithm",
    "guarantee": "breaks the guarantee",
    "premise": "disproves a declared fact",
}


def report_lines(validation: Validation) -> list[str]:
    whole = "a whole run" if validation.complete else "not a whole run"
    size = f"{validation.method or 'no method'}, {validation.rows:,} row{'s' * (validation.rows != 1)}"
    lines = [
        f"{validation.verdict}: {validation.message}",
        f"{size}, {whole}; guarantee: {validation.guarantee}",
    ]
    if first := validation.first_deviation:
        lines += ["", f"first deviation: {_place(first)}", *_details(first)]
    for later in validation.later_deviations:
        lines += ["", f"then: {_place(later)}", *_details(later)]
    if validation.untested:
        lines += ["", "not tested:", *(f"  {part}" for part in validation.untested)]
    return lines


def report_text(validation: Validation) -> str:
    return "\n".join(report_lines(validation))


def _place(deviation: Deviation) -> str:
    counts = (("round", deviation.round), ("epoch", deviation.epoch), ("k =", deviation.k))
    where = ", ".join(f"{name} {count}" for name, count in counts if count is not None)
    return f"{where} (line {deviation.line}) {FAULTS[deviation.kind]}"


def _details(deviation: Deviation) -> list[str]:
    sizes = "" if deviation.check == "trace/finite" else f" ({deviation.size} against {deviation.tolerance})"
    lines = [f"  {deviation.check}: {deviation.meaning}{sizes}"]
    if deviation.likely_cause:
        lines.append(f"  likely cause: {deviation.likely_cause}")
    if deviation.also_fits:
        lines.append(f"  the rows also fit: {', '.join(deviation.also_fits)}")
    return lines
