"""A thinned record of a run, from which its curves are measured afterwards."""

from dataclasses import dataclass

from accreg.arithmetic.base import Point
from accreg.arithmetic.real import mpf
from accreg.events import EpochEnded, EpochStarted, Event, Finished, Iteration, RoundEnded, RoundStarted
from accreg.solving.plan import Plan

_MOST_SAMPLES = 600
MOST_EPOCHS = 40  # each costs a solve at higher precision
_FIRST_ITERATIONS = 8  # of an epoch; they are all kept, since the curves fall fastest there


@dataclass
class Epoch:
    calls: int
    centers: tuple[tuple[Point, mpf], ...]
    end: Point | None = None  # x_s, if the epoch promised a contraction


@dataclass(frozen=True)
class Sample:
    number: int
    calls: int
    iteration: Iteration
    epoch: int | None  # its place in the whole run


@dataclass(frozen=True)
class Ending:
    """Of a round, or of a run that has no rounds. The theorems bound the gradient at such points."""

    calls: int
    event: RoundEnded | Finished
    first_epoch: Epoch


class History:
    def __init__(self) -> None:
        self.plan: Plan | None = None
        self._samples: list[Sample] = []
        self.epochs: list[Epoch] = []
        self.endings: list[Ending] = []
        self._first_epoch: Epoch | None = None  # of the current round
        self._last: Sample | None = None
        self._stride = 1

    @property
    def samples(self) -> list[Sample]:
        """The last iteration is always among them."""
        return [
            *(sample for sample in self._samples if sample is not self._last),
            *filter(None, [self._last]),
        ]

    def on_plan(self, plan: Plan) -> None:
        self.plan = plan

    def on_event(self, event: Event) -> None:
        calls = self.plan.plain.oracle.meter.points if self.plan else 0
        match event:
            case EpochStarted():
                earlier = self.epochs[-1].centers if event.epoch > 1 else ()
                self.epochs.append(Epoch(calls, (*earlier, (event.x, event.sigma))))
                if event.epoch == 1:
                    self._first_epoch = self.epochs[-1]
            case RoundStarted():
                self._first_epoch = None
            case RoundEnded() | Finished() if self._first_epoch:
                if isinstance(event, RoundEnded) or event.sequence == "accelerated":
                    self.endings.append(Ending(calls, event, self._first_epoch))
                self._first_epoch = None
            case EpochEnded() if event.reason != "reached":
                self.epochs[-1].end = event.x
            case Iteration():
                number = self._last.number + 1 if self._last else 0
                self._last = Sample(number, calls, event, len(self.epochs) - 1 if event.epoch else None)
                if self._is_kept(self._last):
                    self._samples.append(self._last)
                if len(self._samples) > _MOST_SAMPLES + MOST_EPOCHS * _FIRST_ITERATIONS:
                    self._stride *= 2
                    self._samples = list(filter(self._is_kept, self._samples))

    def _is_kept(self, sample: Sample) -> bool:
        early = sample.iteration.k <= _FIRST_ITERATIONS and sample.number < self._stride * _MOST_SAMPLES * 2
        return sample.number % self._stride == 0 or (early and (sample.epoch or 0) < MOST_EPOCHS)
