"""The `accreg` command. A command's module imports the library inside its function, so --help is quick."""

import sys
import traceback
from collections.abc import Sequence
from importlib import import_module
from io import TextIOWrapper
from typing import Annotated

import typer

from accreg.cli.common import ExitStatus, report_error
from accreg.errors import AccregError, InputError

# Each names a module of this package, and the function in it that is the command.
COMMANDS = (
    "solve",
    "schedule",
    "audit",
    "prove",
    "validate",
    "vectors",
    "falsify",
)


def main(arguments: Sequence[str] | None = None) -> None:
    """Run the command line and exit with its status."""
    if isinstance(sys.stdout, TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # a name from a file may not fit the locale
    sys.exit(run(sys.argv[1:] if arguments is None else arguments))


def run(arguments: Sequence[str]) -> int:
    """Run the command line and return its exit status."""
    try:
        status = _app()(list(arguments) or ["--help"], prog_name="accreg", standalone_mode=False)
    except typer.TyperException as error:
        report_error(error.format_message())
        return ExitStatus.BAD_INPUT
    except AccregError as error:
        report_error(str(error))
        return ExitStatus.BAD_INPUT if isinstance(error, InputError) else ExitStatus.FAILED
    except MemoryError:
        report_error("the problem does not fit in memory")
        return ExitStatus.BAD_INPUT
    except Exception:
        # Python's own status would be 1, which here means "violated" or "refuted".
        traceback.print_exc()
        report_error("this is a fault in accreg, not in your input; please report it")
        return ExitStatus.INTERNAL_ERROR
    return int(status) if isinstance(status, int) else ExitStatus.DONE


def _app() -> typer.Typer:
    app = typer.Typer(
        add_completion=False,
        rich_markup_mode=None,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
    )
    app.callback()(_accreg)
    for name in COMMANDS:
        app.command(name)(getattr(import_module(f"{__name__}.{name}"), name))
    return app


def _show_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        typer.echo(f"accreg {version('accreg')}")
        raise typer.Exit


def _accreg(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """High-order accumulative regularization (Ji and Lan, arXiv 2511.03723), specified and checked.

    Exit status: 0 done and all held; 1 violated, refuted or not converged; 2 bad input; 3 undecided.
    """
