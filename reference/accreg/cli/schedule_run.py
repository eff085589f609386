"""From the options of `accreg schedule` to a schedule."""

from collections.abc import Mapping
from dataclasses import replace

from accreg import problems
from accreg.arithmetic.evaluator import upper_bound
from accreg.arithmetic.scalars import text
from accreg.errors import InputError
from accreg.formats.documents import real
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
