"""The work of `accreg schedule`: from its options to a schedule, and from that to a table."""

from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction

from accreg import problems
from accreg.arithmetic.evaluator import upper_bound
from accreg.arithmetic.scalars import text
from accreg.cli.common import ExitStatus
from accreg.cli.tables import show_table
from accreg.errors import InputError
from accreg.formats.documents import real, to_json
from accreg.formats.results import schedule_file
from accreg.methods.schedules import FORMULAS, Schedule, build, schedule_of
from accreg.solving.options import Options, given_settings
from accreg.spelling import choose


def planned(
    result: str, texts: Mapping[str, str | None], order: int | None, subroutine: str | None, *, printed: bool
) -> Schedule:
    """The schedule that `solve` would follow with the same options."""
    result = choose(result, FORMULAS, "schedule")
    numbers = {name: real(given, name) for name, given in texts.items() if given is not None}
    for name in ("L", "constant"):
        if numbers.get(name, 1) <= 0:
            raise InputError(f"{name} must be positive, and is {text(numbers[name])}")
    constant = numbers.get("constant")
    if constant is not None and (result == "prop-2.2" or subroutine):
        raise InputError("--constant is for thm-3.4 and thm-3.7, in place of --subroutine")
    usual = {"prop-2.2": None, "thm-3.4": "tensor", "thm-3.7": "agd" if order == 1 else "anpe"}[result]
    options = Options(
        method="cubic-ar" if result == "prop-2.2" else "ar",
        subroutine=subroutine or usual,
        order=order,
        holder=numbers.get("holder"),
        L=numbers["L"],
        D=numbers["D"],
        eps=numbers["eps"],
        printed=printed,
    )
    # A formula has derivatives of every order, so only the options can be refused.
    settings = given_settings(problems.expression("exp(x)"), options)
    if constant is not None:
        return build(result, settings.edition, {**settings.values, "C_A": constant})
    if settings.inner:
        values = {**settings.values, "L_0": numbers["L"]}
        C_A = upper_bound(settings.inner.constant, settings.edition, values)
        settings = replace(settings, values={**values, "C_A": C_A})
    schedule = schedule_of(settings)
    if schedule.result != result:
        raise InputError(f"the subroutine {subroutine} follows {schedule.result}, not {result}")
    return schedule


def show_schedule(schedule: Schedule, as_json: bool) -> ExitStatus:
    file = schedule_file(schedule)
    status = ExitStatus.FAILED if file.broken else ExitStatus.DONE
    if as_json:
        print(to_json(file))
        return status
    print(f"{file.result}, {file.edition}: {parameters_text(schedule.values)}\n")
    rows = [
        [str(s), text(sigma, 6), f"{N:,}"]
        for s, (sigma, N) in enumerate(zip(schedule.sigma, file.N, strict=True), start=1)
    ]
    if file.window:
        rows.append(["window", "", f"{file.window:,}"])
    show_table([">epoch", ">sigma", ">iterations"], rows)
    promised = f"at most {file.bound:,}" + " before the window" * (schedule.counted < file.total)
    print(f"S = {file.S}: {file.total:,} iterations in all, and the promise is {promised}")
    for promise in file.broken:
        print(f"broken: {promise}")
    return status


def parameters_text(values: Mapping[str, Fraction]) -> str:
    names = ("p", "q", "L", "M", "D", "C_A", "L_0", "sigma_1", "eps")
    return ", ".join(f"{name} = {text(values[name], 6)}" for name in names if name in values)
