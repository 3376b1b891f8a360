"""What the validation scripts share."""

import argparse
import re
import shutil
import subprocess
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

from aerolast import Turbine, load_turbine, load_wind, write_wind


def reference_turbine(reference: Path, source: str) -> Turbine:
    """A built-in name, or a path within the reference folder."""
    return load_turbine(reference / source if "/" in source else source, accept_unsupported=True)


def print_table(header: Iterable[str], rows: Iterable[Iterable[str]]) -> None:
    """In Markdown."""
    names = list(header)
    for row in (names, ["---"] * len(names), *rows):
        print(f"| {' | '.join(row)} |")
    print()


def writable_copy(source: Path, folder: Path) -> Path:
    """The reference may be read-only."""
    shutil.copytree(source, folder, copy_function=shutil.copyfile, dirs_exist_ok=True)
    for path in (folder, *folder.rglob("*")):
        path.chmod(0o700)
    return folder


def set_values(path: Path, **values: object) -> None:
    """In one of OpenFAST's input files."""
    text = path.read_text()
    for keyword, value in values.items():
        text, found = re.subn(rf"(?m)^\s*\S+(\s+{keyword}\s)", rf"{value}\1", text, count=1)
        assert found, f"{path} has no {keyword}"
    path.write_text(text)


def set_start(elastodyn: Path, rotor_speed: float, pitch: float) -> None:
    """In rpm, and in deg for all three blades."""
    set_values(
        elastodyn, RotSpeed=rotor_speed, **{rf"BlPitch\({blade}\)": pitch for blade in "123"}
    )


def set_turbulence(
    deck: Path, inflow: Path, speed: float, duration: float, turbulence_class: str
) -> None:
    """Write a field of normal turbulence beside InflowWind's file, and have the deck use it."""
    definition = inflow.with_name("wind.yaml")
    definition.write_text(
        f"model: ntm\nspeed: {speed}\nseed: 1\nduration: {duration}\n"
        f"wind_class: I\nturbulence_class: {turbulence_class}\n"
        "transverse_coherence: false\n"  # as in the fields that OpenFAST's users run
    )
    turbine = load_turbine(deck, accept_unsupported=True)
    write_wind(load_wind(definition, turbine), inflow.with_name("wind.bts"))
    set_values(inflow, WindType=3, FileName_BTS='"wind.bts"')


def run_openfast(executable: Path, deck: Path) -> Path:
    """The path of its result, which is kept from an earlier call. Its messages are beside it."""
    result = deck.with_suffix(".outb")
    if not result.exists():
        with deck.with_suffix(".log").open("w") as log:
            status = subprocess.run([executable, deck], stdout=log, stderr=log).returncode
        if status:
            result.unlink(missing_ok=True)  # it ends early
            raise SystemExit(f"OpenFAST failed on {deck}:\n{Path(log.name).read_text()[-600:]}")
    return result


@dataclass(frozen=True)
class Bench:
    """What a script that runs decks in OpenFAST and in Aerolast is given."""

    library: Path
    openfast: Path
    sources: list[Path]
    cases: list[str]
    folder: Path  # for the decks and their results

    def source_of(self, deck: str) -> Path:
        for root in self.sources:
            if (root / deck).exists():
                return root
        raise SystemExit(f"No source holds {deck}")


@contextmanager
def bench(usage: str | None, cases: Iterable[str], *inputs: str) -> Iterator[Bench]:
    """From the command line. Of its `inputs`, all but `library` and `openfast` are sources."""
    parser = argparse.ArgumentParser(description=usage)
    for name in inputs:
        parser.add_argument(name, type=Path)
    parser.add_argument("--case", action="append", choices=list(cases))
    parser.add_argument("-o", "--output", type=Path, help="keep the decks and results here")
    given = parser.parse_args()
    sources = [getattr(given, name) for name in inputs if name not in ("library", "openfast")]
    with TemporaryDirectory() as scratch:
        folder = given.output or Path(scratch)
        yield Bench(given.library, given.openfast, sources, given.case or list(cases), folder)
