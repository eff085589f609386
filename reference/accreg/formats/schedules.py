"""The JSON that `schedule` prints. Real numbers are decimal strings."""

from typing import Literal

from msgspec import Struct

from accreg.formats.printing import parameter_text
from accreg.methods.schedules import Schedule
from accreg_spec.constants import Edition

_PARAMETERS = ("L", "D", "eps", "p", "q", "C_A")


class ScheduleFile(Struct, forbid_unknown_fields=True, kw_only=True):
    """`total` is the sum of `N` and `window`. `broken` lists the promises that the schedule breaks."""

    format: Literal["accreg-schedule/1"]
    result: str
    edition: Edition
    parameters: dict[str, str]
    S: int
    sigma: list[str]
    N: list[int]
    window: int
    total: int
    bound: int
    broken: list[str]


def schedule_file(schedule: Schedule) -> ScheduleFile:
    return ScheduleFile(
        format="accreg-schedule/1",
        result=schedule.result,
        edition=schedule.edition,
        parameters={
            name: parameter_text(schedule.values[name]) for name in _PARAMETERS if name in schedule.values
        },
        S=schedule.S,
        sigma=[parameter_text(sigma) for sigma in schedule.sigma],
        N=list(schedule.N),
        window=schedule.window,
        total=schedule.total,
        bound=schedule.bound,
        broken=_broken_promises(schedule),
    )


def _broken_promises(schedule: Schedule) -> list[str]:
    if schedule.S < 1:
        return [f"S is {schedule.S}, so no epoch runs and nothing brings the gradient within eps"]
    if schedule.counted > schedule.bound:
        return [f"the schedule takes {schedule.counted:,} iterations, over the promised {schedule.bound:,}"]
    return []
