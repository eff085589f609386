"""A trace, read once and cut into its epochs.

Where an epoch ends shows only afterwards, and a pipe cannot be read twice. So the rows wait in a temporary
file, and memory holds two rows of each epoch. Bad input is also found before the slow checks start.
"""

import pickle
from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack
from dataclasses import dataclass, replace
from tempfile import TemporaryFile
from typing import IO

from accreg.errors import InputError
from accreg.formats.text import naming
from accreg.formats.trace_structs import Coordinates, Record
from accreg.methods.catalog import CUBIC, ENDLESS, SCHEDULED
from accreg.methods.schedules import MAX_EPOCHS, schedule_of
from accreg.methods.settings import Settings

_PROBING = ("auto", "guess-and-check")
_WITH_ROUNDS = (*_PROBING, "restart", "adaptive-restart")
_STEP_KEYS = ("y", "M", "subgradient")


@dataclass
class Segment:
    """The rows of one epoch, or of one loop that has none."""

    spool: IO[bytes]
    offset: int
    first: Record
    last: Record
    count: int = 0
    start: Record | None = None  # a row with k = 0

    def __iter__(self) -> Iterator[Record]:
        offset = self.offset
        for _ in range(self.count):
            self.spool.seek(offset)
            record: Record = pickle.load(self.spool)  # written by `add`, never by a user
            offset = self.spool.tell()
            yield record

    def add(self, record: Record) -> None:
        self.count += 1
        if record.k is not None and record.k != self.count:
            raise InputError(
                f"k is {record.k} where {self.count} is due: every iterate needs its row, "
                "and k counts from 1 in each epoch"
            )
        self.last = replace(record, k=self.count)
        self.first = self.last if self.count == 1 else self.first
        pickle.dump(self.last, self.spool)


class Recording:
    """Reading stops at `blown`, the first row with a number that is not finite."""

    def __init__(self, settings: Settings, records: Iterable[Record], files: ExitStack) -> None:
        self._settings, self._method = settings, settings.method
        self._spool, self._newton_spool = (files.enter_context(TemporaryFile()) for _ in range(2))  # noqa: SIM115
        self._lengths: Sequence[int] = schedule_of(settings).N if self._method in SCHEDULED else ()
        self.opening: Record | None = None  # a row with k = 0 whose loop has no iterate yet
        self.segments: list[Segment] = []
        self.newton: Segment | None = None  # the sequence that `auto` races
        self.blown: Record | None = None
        self.rows, self.labelled = 0, True
        for record in records:
            self.rows += record.k != 0
            with naming(f"line {record.line}"):
                self._add(record)
            if self.blown:
                break

    @property
    def loops(self) -> list[Segment]:
        return [*self.segments, *filter(None, [self.newton])]

    @property
    def x0(self) -> Coordinates | None:
        """The start, if a row with k = 0 gives it."""
        first = min(self.loops, key=lambda segment: segment.first.line, default=None)
        start = first.start if first else None
        return start.vectors["x"] if start else None

    def _add(self, record: Record) -> None:
        self._require_usable(record)
        if record.k == 0 and not record.blown:
            if self.opening and self.opening.vectors["x"] != record.vectors["x"]:
                raise InputError(f"this row and line {self.opening.line} both have k = 0, but differ in x")
            self.opening = record
            return
        if self._method == "auto" and record.round is None and record.epoch is None:
            segment = self.newton = self.newton or self._segment(record, self._newton_spool)
        else:
            record = self._labelled(record)
            if not self.segments or _place(record) != _place(self.segments[-1].last):
                self._require_next(record)
                self.segments.append(self._segment(record, self._spool))
            segment = self.segments[-1]
            if self.opening:
                raise InputError(f"line {self.opening.line} has k = 0, but this row does not begin a loop")
        if record.blown:
            self.blown = replace(record, k=segment.count + 1)
            self.segments = [kept for kept in self.segments if kept.count]
            self.newton = self.newton if self.newton and self.newton.count else None
        else:
            self._require_steps(record, segment)
            segment.add(record)

    def _segment(self, record: Record, spool: IO[bytes]) -> Segment:
        start, self.opening = self.opening, None
        return Segment(spool, spool.tell(), record, record, start=start)

    def _require_usable(self, record: Record) -> None:
        method = self._method
        for name, value in record.scalars.items():
            if value <= 0:
                raise InputError(f"{name} must be positive")
        if record.k == 0:
            return
        if record.round is not None and method not in _WITH_ROUNDS:
            raise InputError(f"{method} has no rounds")
        if record.epoch is not None and method in ENDLESS:
            raise InputError(f"{method} has no epochs")
        if record.round is None and method in _WITH_ROUNDS and (method != "auto" or record.epoch is not None):
            raise InputError(f"a row of {method} needs its round")

    def _require_steps(self, record: Record, segment: Segment) -> None:
        """The checks of a built-in subroutine add up over an epoch, so they need every step of it."""
        if self._method in CUBIC:
            return
        given = [key in record.vectors or key in record.scalars for key in _STEP_KEYS]
        if (given[0] or given[1] or "T" in record.vectors) and not all(given):
            raise InputError("a step is given by y, M and subgradient together")
        if segment is self.newton:
            return
        if (
            given[0]
            and segment.count
            and "y" in segment.last.vectors
            and "weight" not in segment.last.scalars
        ):
            raise InputError("the row before this one has no weight, which only a last step may lack")
        if given[0] and self._settings.subroutine.corollary is None:
            raise InputError("y and M describe a built-in subroutine's step: name it, or leave them out")
        if given[0] != ("y" in segment.first.vectors):
            raise InputError("give y and M on all the rows of an epoch, or on none")

    def _labelled(self, record: Record) -> Record:
        """With its epoch, which follows from k starting again, or else from a fixed schedule."""
        if record.round == 0:
            return replace(record, epoch=None)
        if record.epoch is not None or self._method in ENDLESS:
            return record
        current = self.segments[-1] if self.segments else None
        if current is None or current.last.round != record.round:
            self.labelled &= record.k is not None
            return replace(record, epoch=1)
        epoch = current.last.epoch or 1
        if record.k is None and not self._lengths:
            raise InputError(f"a row of {self._method} needs its epoch")
        full = epoch < len(self._lengths) and current.count == self._lengths[epoch - 1]
        if record.k is None:
            return replace(record, epoch=epoch + full)
        return replace(record, epoch=epoch + (record.k == 1))

    def _require_next(self, record: Record) -> None:
        before = _place(self.segments[-1].last) if self.segments else None
        due: Sequence[tuple[int | None, int | None]]
        if before is None:
            firsts = [(0, None), (1, 1)] if self._method in _PROBING else [(1, 1)]
            due = firsts if self._method in _WITH_ROUNDS else [(None, 1), (None, None)]
        else:
            round_, epoch = before
            due = [(round_, epoch + 1)] if epoch else []
            due = due if round_ is None else [*due, (round_ + 1, 1)]
        if _place(record) not in due:
            found = ", ".join(
                f"{n} {v}" for n, v in (("round", record.round), ("epoch", record.epoch)) if v is not None
            )
            raise InputError(f"{found} is out of turn: rounds and epochs count from 1, with none left out")
        if (record.epoch or 0) > MAX_EPOCHS:
            raise InputError(f"a run may have {MAX_EPOCHS:,} epochs")


def _place(record: Record) -> tuple[int | None, int | None]:
    return record.round, record.epoch
