"""`aerolast init`."""

from pathlib import Path
from typing import Annotated

from aerolast.cli.options import TURBINE_HELP
from aerolast.cli.parameters import Argument, Option
from aerolast.cli.terminal import say, show

_USUAL = Path("case.yaml")


def init(
    case: Annotated[Path, Argument(metavar="[CASE.yaml]", help="The new file.")] = _USUAL,
    turbine: Annotated[str, Option(metavar="NAME|FILE", help=TURBINE_HELP)] = "iea15",
    schema: Annotated[
        bool, Option("--schema", help="Only print the case file's JSON Schema.")
    ] = False,
) -> None:
    """Write a commented case file, and a JSON Schema for completion in editors."""
    from aerolast.case.template import SCHEMA_NAME, schema_text, write_case_template

    if schema:
        show(schema_text().rstrip())
        return
    written, beside = write_case_template(case, turbine), case.with_name(SCHEMA_NAME)
    if not (beside.is_file() and beside.read_text("utf-8", "replace") == schema_text()):
        say(f"warning: {beside} is not this release's; `aerolast init --schema` prints that")
    show(f"Wrote {' and '.join(map(str, written))}. Edit the case, and then: aerolast run {case}")
