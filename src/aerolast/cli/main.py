"""The `aerolast` command. Each command imports what it needs when it runs, to keep help quick."""

import atexit
import errno
import gc
import os
import sys
from collections.abc import Sequence
from importlib import import_module

import click

from aerolast import __version__
from aerolast.basics.errors import WIDE_LANES, InputError, NarrowLanes, SimulationError
from aerolast.cli.parameters import command_of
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
_HELP = """Fast aeroelastic simulation of wind turbines.

Exit status: 0 done, 1 some run failed, 2 bad input.
"""


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(self.commands)  # in our order, not the alphabet's


def application(names: Sequence[str] = COMMANDS) -> click.Group:
    functions = (getattr(import_module(f"aerolast.cli.commands.{name}"), name) for name in names)
    group = _Commands(
        "aerolast",
        [command_of(function) for function in functions],
        help=_HELP,
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    return click.version_option(__version__, message="%(prog)s %(version)s")(group)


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
        sys.exit(application(named or COMMANDS)(arguments, "aerolast", standalone_mode=False) or 0)
    except click.ClickException as error:
        error.show()
        sys.exit(BAD_INPUT)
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
    except (KeyboardInterrupt, click.Abort) as error:
        if isinstance(error.__cause__, EOFError):  # click takes it for Ctrl-D, but we ask nothing
            _fail(f"a file ends too soon: {error.__cause__}", BAD_INPUT)
        sys.exit(INTERRUPTED)


def _fail(message: str, status: int) -> None:
    say(f"error: {message}")
    sys.exit(status)
