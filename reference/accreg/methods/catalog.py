"""The methods by name."""

from collections.abc import Callable, Iterator

from accreg.arithmetic.base import Point
from accreg.events import Event
from accreg.methods.acnm import acnm
from accreg.methods.adaptive_ar import adaptive_ar
from accreg.methods.adaptive_restart import adaptive_restart
from accreg.methods.ar import ar
from accreg.methods.auto import auto
from accreg.methods.cubic_ar import cubic_ar
from accreg.methods.cubic_newton import cubic_newton
from accreg.methods.guess_and_check import guess_and_check
from accreg.methods.outcome import finishing
from accreg.methods.restart import restart
from accreg.methods.schedules import schedule_of
from accreg.methods.settings import Settings
from accreg.steps.subproblem import Subproblem
from accreg_spec import symbols

METHODS: dict[str, Callable[[Subproblem, Point, Settings], Iterator[Event]]] = {
    "auto": auto,
    "cubic-newton": lambda f, x0, settings: cubic_newton(f, x0, f.spec(symbols.M)),
    "acnm": lambda f, x0, settings: acnm(f, x0, f.spec(symbols.L)),
    "cubic-ar": lambda f, x0, settings: finishing(cubic_ar(f, x0, schedule_of(settings), settings.enough(f))),
    "ar": lambda f, x0, settings: finishing(
        ar(f, x0, schedule_of(settings), settings.subroutine, settings.enough(f))
    ),
    "adaptive-ar": lambda f, x0, settings: finishing(
        adaptive_ar(f, x0, f.spec(symbols.sigma_1), f.spec(symbols.L_0), settings)
    ),
    "guess-and-check": lambda f, x0, settings: finishing(guess_and_check(f, x0, settings)),
    "restart": lambda f, x0, settings: finishing(restart(f, x0, settings)),
    "adaptive-restart": lambda f, x0, settings: finishing(adaptive_restart(f, x0, settings)),
}

CUBIC = ("cubic-newton", "acnm", "cubic-ar")
ENDLESS = ("cubic-newton", "acnm")  # their caller decides when they stop
SCHEDULED = ("cubic-ar", "ar")
ADAPTIVE = ("auto", "adaptive-ar", "guess-and-check", "adaptive-restart")
