"""A schedule for a person to read."""

from collections.abc import Mapping
from fractions import Fraction

from accreg.arithmetic.scalars import text
from accreg.cli.common import ExitStatus
from accreg.cli.tables import show_table
from accreg.formats.documents import to_json
from accreg.formats.schedules import schedule_file
from accreg.methods.schedules import Schedule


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
