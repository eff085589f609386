"""What the commands share: exit statuses and the terminal."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from enum import IntEnum
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from rich.console import Console


class ExitStatus(IntEnum):
    DONE = 0
    FAILED = 1  # violated, refuted or not converged
    BAD_INPUT = 2
    UNDECIDED = 3
    INTERNAL_ERROR = 70
    INTERRUPTED = 130


def console(*, stderr: bool = False) -> "Console":
    """A console that reads no markup or emoji codes, so a name from a file stays text.

    Style with `rich.text.Text`. Data goes to stdout, and the rest to stderr.
    """
    from rich.console import Console

    piped = not (sys.stderr if stderr else sys.stdout).isatty()
    return Console(stderr=stderr, markup=False, emoji=False, highlight=False, width=160 if piped else None)


@contextmanager
def progress_bar(label: str, total: int | None = None) -> Iterator[Callable[..., None]]:
    """A bar on stderr, if that is a terminal. It is told how much is done, and the total once known."""
    from rich.progress import Progress

    screen = console(stderr=True)
    with Progress(
        console=screen, transient=True, disable=not screen.is_terminal, redirect_stdout=False
    ) as bar:
        task = bar.add_task(label, total=total)
        yield lambda done, total=None: bar.update(task, completed=done, total=total)


def printable(text: str) -> str:
    """`text` on one line, with the characters that a terminal would obey spelt out."""
    return "".join(letter if letter.isprintable() else ascii(letter)[1:-1] for letter in text)


def shortened(message: str) -> str:
    """Without its middle, if it quotes something long."""
    return message if len(message) <= 500 else f"{message[:200]} ... {message[-200:]}"


def note(message: str) -> None:
    """One line on stderr."""
    print(printable(message), file=sys.stderr, flush=True)


def report_error(message: str) -> None:
    note(f"error: {message}")
