"""Other turbines and other winds, each run by OpenFAST and by Aerolast from the same files.

    python validation/more_openfast.py REFERENCE LIBDISCON OPENFAST EXAMPLES [-o DIR] [--case NAME]

LIBDISCON is ROSCO's library, EXAMPLES its folder Examples/Test_Cases, and OPENFAST a 5.0
executable. Decks and results that DIR holds are used again. Prints Markdown. The exit status is 1
if a case misses a target, and no variant that mends OpenFAST's run of it meets them all.
"""

import re
import sys
from dataclasses import dataclass, field, replace
from functools import cache
from pathlib import Path

import numpy as np
from common import (
    bench,
    print_table,
    run_openfast,
    set_start,
    set_turbulence,
    set_values,
    writable_copy,
)
from scoring import TURBULENT, Errors, errors_of, misses_of, run_pair, worst_cells

DURATION = 360.0  # s
# The modules' files, as the main file names them, and the channels that each must write.
MODULES = ("EDFile", "AeroFile", "ServoFile", "InflowFile", r"BDBldFile\(1\)")
OUTPUTS = {
    "EDFile": "RotSpeed BldPitch1 RotThrust RotTorq LSSTipMys TwrBsMyt TTDspFA YawBrMzp",
    "ServoFile": "GenPwr",
}
ELASTODYN_BLADE = "RootMyb1 RootMxb1 TipDxb1"
BEAMDYN_BLADE = "RootMxr RootMyr RootMzr TipTDxr TipRDzr"

Changes = dict[str, dict[str, object]]  # by module and keyword


@dataclass(frozen=True)
class Case:
    deck: str  # within the reference folder, or else within ROSCO's examples
    speed: float  # m/s
    pitch: float  # deg at the start
    rotor_speed: float  # rpm at the start
    changes: Changes = field(default_factory=dict)
    tip_node: bool = False  # one more, next to AeroDyn's last
    twin: str = ""  # the case at fixed speed on which its histories are judged
    mended: str = ""  # the variant without the error of OpenFAST's that it misses by

    def changed(self, *more: Changes, **options: object) -> "Case":
        changes = {module: dict(values) for module, values in self.changes.items()}
        for module, values in (item for each in more for item in each.items()):
            changes.setdefault(module, {}).update(values)
        return replace(self, changes=changes, **({"twin": "", "mended": ""} | options))


IEA15, IEA15_ELASTODYN = (f"iea15-openfast/cases/turb13{end}.fst" for end in ("", "_elastodyn"))
NREL5, NREL2P8 = "NREL-5MW/NREL-5MW.fst", "NREL_2p8_127/NREL-2p8-127.fst"
FOUR_STATE: Changes = {"AeroFile": {"UA_Mod": 4}}
# With its own explicit integration, and from the very root, this deck diverges in OpenFAST.
IMPLICIT_FOUR_STATE: Changes = {
    "AeroFile": {"UA_Mod": 4, "IntegrationMethod": 4, "UAStartRad": 0.1}
}
LONG_STEP: Changes = {"fst": {"DT_Out": 0.04}}  # twice the deck's DT
EQUILIBRIUM_WAKE: Changes = {"AeroFile": {"DBEMT_Mod": 0}}
FIXED: Changes = {
    "fst": {"TMax": 160, "CompServo": 0},
    "EDFile": {"GenDOF": False, "YawDOF": False},
}
SECTORS: Changes = {"AeroFile": {"SectAvg": True}, "EDFile": {"NacYaw": 20}}
STEPPED_WAKE: Changes = {"AeroFile": {"DBEMT_Mod": 1}}
CONTINUOUS_WAKE: Changes = {"AeroFile": {"DBEMT_Mod": 3}}
NREL5_WAKE: Changes = {"AeroFile": {"DBEMT_Mod": 3, "tau1_const": 14}}  # 1.1 R / (1 - 1.3 a) U
# ROSCO restarts its wind estimator whenever the pitch that it is told lies under this.
UNBROKEN_ESTIMATOR: Changes = {"DLL_InFile": {"! PC_MinPit": -0.01}}

NREL5_08, NREL5_13 = Case(NREL5, 8, 0, 9, FOUR_STATE), Case(NREL5, 13, 6.5, 12.1)
NREL5_24, NREL2P8_18 = Case(NREL5, 24, 22, 12.1, FOUR_STATE), Case(NREL2P8, 18, 18, 12)
IEA15_08 = Case(IEA15_ELASTODYN, 8, 0, 5.7, LONG_STEP)
IEA15_24 = Case(IEA15, 24, 21, 7.56, {"fst": {"TMax": 85}})  # through its first burst of vibration
CASES = {
    "nrel5_08_ua4": NREL5_08.changed(twin="nrel5_08_ua4_fixed", mended="nrel5_08_ua4_dbemt3"),
    "nrel5_13_ua4": NREL5_13.changed(FOUR_STATE),
    "nrel5_13": NREL5_13.changed(mended="nrel5_13_tip"),
    "nrel5_24_ua4": NREL5_24.changed(mended="nrel5_24_ua4_tip"),
    "nrel2p8_18": NREL2P8_18,
    "nrel2p8_18_ua4": NREL2P8_18.changed(IMPLICIT_FOUR_STATE),
    "iea15_08_elastodyn": IEA15_08.changed(mended="iea15_08_elastodyn_dbemt3_estimator"),
    "iea15_08_elastodyn_equilibrium": IEA15_08.changed(
        EQUILIBRIUM_WAKE, twin="iea15_08_elastodyn_equilibrium_fixed"
    ),
    "iea15_24_elastodyn": Case(IEA15_ELASTODYN, 24, 22, 7.56, LONG_STEP),
    "iea15_24": IEA15_24.changed(mended="iea15_24_quarter_step"),
    # Variants.
    "nrel5_08_ua4_dbemt3": NREL5_08.changed(NREL5_WAKE, twin="nrel5_08_dbemt3_fixed"),
    "nrel5_13_tip": NREL5_13.changed(tip_node=True),
    "nrel5_24_ua4_tip": NREL5_24.changed(tip_node=True),
    "iea15_08_elastodyn_dbemt3_estimator": IEA15_08.changed(
        CONTINUOUS_WAKE, UNBROKEN_ESTIMATOR, twin="iea15_08_elastodyn_dbemt3_fixed"
    ),
    "iea15_24_quarter_step": IEA15_24.changed({"fst": {"DT": 0.0025}}),
    "nrel5_08_ua4_fixed": NREL5_08.changed(FIXED),
    "nrel5_08_dbemt3_fixed": NREL5_08.changed(FIXED, NREL5_WAKE),
    "nrel5_13_fixed": NREL5_13.changed(FIXED),
    "nrel5_13_sectors_fixed": NREL5_13.changed(FIXED, FOUR_STATE, SECTORS),
    "iea15_08_elastodyn_equilibrium_fixed": IEA15_08.changed(FIXED, EQUILIBRIUM_WAKE),
    "iea15_08_elastodyn_dbemt1_fixed": IEA15_08.changed(
        FIXED, STEPPED_WAKE, mended="iea15_08_elastodyn_dbemt3_fixed"
    ),
    "iea15_08_elastodyn_dbemt3_fixed": IEA15_08.changed(FIXED, CONTINUOUS_WAKE),
}


def named_file(path: Path, keyword: str) -> Path:
    found = re.search(rf'(?m)^\s*"([^"]*)"\s+{keyword}\s', path.read_text())
    assert found, f"{path} has no {keyword}"
    return path.parent / found[1]


def set_outputs(path: Path, names: str) -> None:
    lines = "".join(f'"{name}"\n' for name in names.split())
    text = re.sub(r"(?ms)(^\s*OutList\s.*?\n).*?^END", rf"\1{lines}END", path.read_text(), count=1)
    path.write_text(text)


def add_tip_node(blade: Path) -> None:
    """AeroDyn gives its last node an induction of 1, and spreads that over the last interval."""
    lines = blade.read_text().splitlines()
    count = int(lines[3].split()[0])
    inner, tip = (np.array(line.split(), float) for line in lines[4 + count : 6 + count])
    row = [f"{value:.8g}" for value in inner + 0.95 * (tip - inner)]
    row[6] = f"{tip[6]:g}"  # the airfoil's number
    lines.insert(5 + count, " ".join(row))
    blade.write_text("\n".join(lines) + "\n")
    set_values(blade, NumBlNds=count + 1)


def prepare(case: Case, source: Path, folder: Path, library: Path) -> Path:
    """A copy of the deck, in normal turbulence of class B."""
    top, *within = Path(case.deck).parts
    deck = folder.joinpath(*within)
    if deck.with_suffix(".outb").exists():
        return deck
    writable_copy(source / top, folder)
    files = {"fst": deck} | {module: named_file(deck, module) for module in MODULES}
    files["DLL_InFile"] = named_file(files["ServoFile"], "DLL_InFile")
    has_beamdyn = re.search(r"(?m)^\s*2\s+CompElast", deck.read_text())
    set_values(deck, TMax=DURATION, TStart=0, DT_Out=0.05, OutFileFmt=2, SttsTime=20)
    set_start(files["EDFile"], case.rotor_speed, case.pitch)
    set_values(files["ServoFile"], DLL_FileName=f'"{library.absolute()}"')
    set_values(files["DLL_InFile"], **{"! LoggingLevel": 0})
    for module, values in case.changes.items():
        set_values(files[module], **values)
    if case.tip_node:
        add_tip_node(named_file(files["AeroFile"], r"ADBlFile\(1\)"))
    for module, names in OUTPUTS.items():
        blade = ELASTODYN_BLADE if module == "EDFile" and not has_beamdyn else ""
        set_outputs(files[module], f"{names} {blade}")
    if has_beamdyn:
        set_outputs(files[MODULES[-1]], BEAMDYN_BLADE)
    set_turbulence(deck, files["InflowFile"], case.speed, DURATION, "B")
    return deck


def main() -> int:
    with bench(__doc__, CASES, "reference", "library", "openfast", "examples") as given:

        @cache
        def scored(name: str) -> tuple[Errors, list[str]]:
            case = CASES[name]
            deck = prepare(case, given.source_of(case.deck), given.folder / name, given.library)
            pair = run_pair(deck, run_openfast(given.openfast, deck), given.library)
            errors, twin_misses = errors_of(pair, pair.ours, pair), []
            if case.twin:
                twin_misses = [f"at fixed speed, {miss}" for miss in scored(case.twin)[1]]
                for found in errors.values():
                    del found["history"]
            return errors, misses_of(pair, errors) + twin_misses

        names = given.cases
        rows = [[name, *worst_cells(scored(name)[0]), "; ".join(scored(name)[1])] for name in names]
        print_table(["case", *TURBULENT, "misses"], rows)
        return int(any(scored(name)[1] and scored(CASES[name].mended or name)[1] for name in names))


if __name__ == "__main__":
    sys.exit(main())
