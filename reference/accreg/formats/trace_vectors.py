"""The shape of the known-answer files. Real numbers are decimal strings."""

from typing import Literal, TypeAlias

from msgspec import Struct

from accreg.formats.trace_structs import Header, Row


class _Case(Struct, forbid_unknown_fields=True, kw_only=True):
    """`id` never changes its meaning. `flags` name the mistakes that the case catches."""

    id: str
    comment: str
    flags: list[str]
    tolerance: str


class StepCase(_Case, kw_only=True):
    """Each of `answers` minimises g.h + h.Hh / 2 + M |h|^3 / 6. `tolerance` is relative to its norm."""

    g: list[str]
    H: list[list[str]]
    M: str
    answers: list[list[str]]


class ScheduleCase(_Case, kw_only=True):
    """S and N must match exactly, and each sigma within the relative `tolerance`."""

    result: str
    parameters: dict[str, str]
    S: int
    sigma: list[str]
    N: list[int]


class RunCase(_Case, kw_only=True):
    """A trace. Each x must be within the distance `tolerance` of its row's."""

    header: Header
    rows: list[Row]


class _File(Struct, forbid_unknown_fields=True, tag_field="kind", kw_only=True):
    """`flags` explains each flag of its cases."""

    format: Literal["accreg-vectors/1"]
    flags: dict[str, str]


class StepFile(_File, tag="steps", kw_only=True):
    cases: list[StepCase]


class SchedulesFile(_File, tag="schedules", kw_only=True):
    cases: list[ScheduleCase]


class RunFile(_File, tag="runs", kw_only=True):
    cases: list[RunCase]


VectorFile: TypeAlias = StepFile | SchedulesFile | RunFile
