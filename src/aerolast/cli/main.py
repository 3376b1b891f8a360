"""The `aerolast` command. Each command imports what it needs when it runs, to keep help quick."""

import atexit
import errno
import gc
import os
import sys
from collections.abc import Sequence
from importlib import import_module
from typing import Annotated

import typer

from aerolast import __version__
from aerolast.basics.errors import WIDE_LANES, InputError, NarrowLanes, SimulationError
from aerolast.cli.terminal import BAD_INPUT, FAILED, INTERRUPTED, say

# The command NAME is the function NAME in commands/NAME.py.
COMMANDS = (
    "init",
    "check",
    "run",
    "simulate",
    "envelope",
    "fatigue",
    "strength",
    "size",
    "report",
    "export",
    "compare",
    "plot",
    "sections",
    "steady",
    "modes",
    "campbell",
    "platform",
    "wind",
)
_OBJECTS_BETWEEN_COLLECTIONS = 100_000


def application(commands: Sequence[str] = COMMANDS) -> typer.Typer:
    app = typer.Typer(
        no_args_is_help=True,
        add_completion=False,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    app.callback()(_options)
    for name in commands:
        app.command()(getattr(import_module(f"aerolast.cli.commands.{name}"), name))
    return app


def _show_version(wanted: bool) -> None:
    if wanted:
        print(f"aerolast {__version__}")
        raise typer.Exit


def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, help="Show the version and exit.")
    ] = False,
) -> None:
    """Fast aeroelastic simulation of wind turbines.

    Exit status: 0 done, 1 some run failed, 2 bad input.
    """


def main(arguments: Sequence[str] | None = None) -> None:
    # Our matrices are small, and one BLAS thread gives the same digits as a batch's workers.
    os.environ.setdefault("OMP_NUM_THREADS", "1")
    if arguments is None:  # the process is ours
        # Most objects are those of modules, which last. Searching them for garbage is a waste.
        gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
        atexit.register(gc.freeze)
    words = sys.argv[1:] if arguments is None else arguments
    try:
        named = [name for name in words[:1] if name in COMMANDS]
        application(named or COMMANDS)(arguments, prog_name="aerolast")
    except NarrowLanes:
        import subprocess

        say("Starting again, with the kernels for four or five blades.")
        command = [sys.executable, "-m", "aerolast", *words]
        sys.exit(subprocess.call(command, env=os.environ | {WIDE_LANES: "1"}))
    except InputError as error:
        _fail(str(error), BAD_INPUT)
    except SimulationError as error:
        _fail(str(error), FAILED)
    except OSError as error:
        disk_full = error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
        cause = f"{error.filename}: {error.strerror}" if error.filename else str(error)
        _fail(cause, FAILED if disk_full else BAD_INPUT)
    except MemoryError:
        _fail("out of memory", FAILED)
    except KeyboardInterrupt:
        sys.exit(INTERRUPTED)


def _fail(message: str, status: int) -> None:
    say(f"error: {message}")
    sys.exit(status)
