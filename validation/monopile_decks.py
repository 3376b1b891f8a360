"""The monopile decks that `monopile.py` runs, each in a form that OpenFAST 5.0 reads."""

import re
from dataclasses import dataclass, field
from pathlib import Path

from common import set_start, set_turbulence, set_values, writable_copy
from more_openfast import named_file, set_outputs

IEA15 = "IEA-15-240-RWT", "IEA-15-240-RWT-Monopile/IEA-15-240-RWT-Monopile.fst"  # ROSCO's examples
IEA22 = "iea22/openfast", "IEA-22-280-RWT-Monopile/IEA-22-280-RWT-Monopile.fst"  # the reference
WIND_SPEED = 13.0  # m/s
OUTPUTS = {
    "EDFile": "RotSpeed BldPitch1 TwrBsFxt TwrBsMxt TwrBsMyt TTDspFA PtfmSurge PtfmSway PtfmPitch",
    "SeaStFile": "Wave1Elev Wave1Elv1 Wave1Elv2 FVel1xi FVel1yi FVel1zi FAcc1xi FAcc1zi FDynP1",
    "HydroFile": "HydroFxi HydroFyi HydroFzi HydroMxi HydroMyi",
    "SubFile": "-ReactFXss -ReactFYss -ReactFZss -ReactMXss -ReactMYss -ReactMZss "
    "IntfFXss IntfMYss IntfTDXss M1N1MKye M2N1MKye",
}
# By module: the keyword of a line, and the lines that 5.0 wants after it.
NEW_LINES = {
    "fst": {
        "DT": ["3 ModCoupling"],
        "NumCrctn": ["1 RhoInf", "1e-4 ConvTol", "6 MaxConvIter"],
        "CompIce": ["0 CompSoil"],
        "MHK": ["F MirrorRotor"],
        "IceFile": ['"unused" SoilFile'],
        "FEATURE": ["1 NRotors"],
    },
    "EDFile": {
        "EdgeDOF": ["False PitchDOF"],
        "PtfmCMzt": ["0 PtfmRefxt", "0 PtfmRefyt"],
        r"TipMass\(3\)": [f"0 {name}({n})" for name in ("PBrIner", "BlPIner") for n in "123"],
        "HubIner": ["0 HubIner_Teeter"],
    },
    "ServoFile": {
        "TPCOn": [f"0 {name}({n})" for name in ("PitNeut", "PitSpr", "PitDamp") for n in "123"]
    },
    "SeaStFile": {"WaveStMod": ["0 WvCrntMod"]},
    "HydroFile": {"PtfmCOByt": ["0 NAddDOF"], "AMMod": ["1 HstMod"]},
}


@dataclass(frozen=True)
class SeaCase:
    deck: tuple[str, str]
    duration: float
    sea: dict[str, object]
    operating: tuple[float, float] | None = None  # rpm and deg at the start; None: parked, no air


@dataclass(frozen=True)
class Case(SeaCase):
    edits: dict[str, str] = field(default_factory=dict)  # of HydroDyn's text, by pattern


REGULAR = {"WaveMod": 1, "WaveHs": 8, "WaveTp": 10, "WaveDir": 30, "WaveStMod": 3}
REGULAR |= {"CurrMod": 1, "CurrSSV0": 1.2, "CurrSSDir": 60, "CurrNSV0": 0.4, "CurrNSDir": 10}
STORM = {"WaveMod": 2, "WaveHs": 7, "WaveTp": 11, "WaveDir": 20}
ROUGH = {"WaveMod": 2, "WaveHs": 2.5, "WaveTp": 7.5, "WaveDir": 30, "WaveStMod": 3}
SPREAD = {"WaveDirMod": 1, "WaveNDir": 15, "WaveDirRange": 120, "WaveDirSpread": 2}
SECOND_ORDER = {"WvDiffQTF": True, "WvSumQTF": True, "WvHiCOff": 1.6, "WaveStMod": 1}
CONSTRAINED = {"ConstWaveMod": 1, "CrestHmax": 13, "CrestTime": 90, "WaveStMod": 2}
DIFFRACTION = {r"(SimplCd .*\n.*\n)(\s*\S+\s+\S+\s+\S+\s+\S+)\s+\S+\s+\S+": r"\1\2 MCF MCF"}
GROWTH = {r"\d+(\s+NMGDepths.*\n.*\n.*\n)": r"2\1 -2 0.1 1325\n -25 0.1 1325\n"}
CASES = {
    "iea15_regular": Case(IEA15, 120, REGULAR),
    "iea22_regular": Case(IEA22, 120, REGULAR),
    "iea15_parked": Case(IEA15, 360, STORM),
    "iea22_parked": Case(IEA22, 360, STORM | SPREAD | {"WaveStMod": 3}),
    "iea15_turbulent": Case(IEA15, 360, ROUGH, (7.56, 8.0)),
    "iea22_turbulent": Case(IEA22, 360, ROUGH, (7.06, 8.0)),
    "iea15_second_order": Case(IEA15, 120, STORM | SECOND_ORDER),
    "iea15_constrained": Case(IEA15, 120, STORM | CONSTRAINED, edits=GROWTH),
    "iea15_diffraction": Case(IEA15, 120, ROUGH | {"MCFD": 10, "WaveTp": 6}, edits=DIFFRACTION),
}


def substitute(path: Path, edits: dict[str, str]) -> None:
    text = path.read_text()
    for pattern, replacement in edits.items():
        text = re.sub(pattern, replacement, text, count=1)
    path.write_text(text)


def bring_up_to_date(files: dict[str, Path]) -> None:
    for module, additions in NEW_LINES.items():
        for keyword, lines in additions.items():
            if lines[0].split()[1] not in files[module].read_text().split():
                added = "".join(f"{line} - added\n" for line in lines)
                substitute(files[module], {rf"(?m)^(\s*\S+\s+{keyword}\s.*\n)": rf"\g<1>{added}"})
    aero = files["AeroFile"]
    substitute(aero, {r".*\sBuoyancy\s+-.*\n": ""})
    if "TwrCa" not in aero.read_text():
        head, tail = aero.read_text().split("NumTwrNds", 1)
        aero.write_text(head + "NumTwrNds" + re.sub(r"(?m)^(( *[-\d.e+]+){5}) *$", r"\1 0 0", tail))
    if "SubFile" in files and "RBSurge" not in files["SubFile"].read_text():
        position = "--- INITIAL RIGID-BODY POSITION\nRBSurge\n(m)\n0 0 0 0 0 0\n"
        edits = {r"(-+ STRUCTURE JOINTS)": rf"{position}\1", r"(IJointID.*\n.*\n\s*\d+)": r"\1 1"}
        substitute(files["SubFile"], edits)


def prepare(case: Case, source: Path, folder: Path, library: Path) -> Path:
    """With ElastoDyn's blades, and the sea on a grid fine enough to leave no error of its own."""
    deck = writable_copy(source / case.deck[0], folder) / case.deck[1]
    modules = (*OUTPUTS, "AeroFile", "ServoFile", "InflowFile")
    files = {"fst": deck} | {module: named_file(deck, module) for module in modules}
    bring_up_to_date(files)
    set_values(deck, TMax=case.duration, TStart=0, DT=0.025, DT_Out=0.05, CompElast=1)
    set_values(deck, ModCoupling=3, RhoInf=0.7, MaxConvIter=12)
    set_values(files["SeaStFile"], WaveTMax=600, WaveDT=0.1, NZ=40, **case.sea)
    set_values(files["EDFile"], YawDOF=False)
    substitute(files["HydroFile"], case.edits)
    for module, names in OUTPUTS.items():
        lines = "".join(f'"{name}"\n' for name in names.split())
        pattern = r"(?ms)(^-+ (?:OUTPUT CHANNELS|S[SD]OutList).*?\n).*?^END"
        substitute(files[module], {pattern: rf"\1{lines}END"})
    set_outputs(files["EDFile"], OUTPUTS["EDFile"])
    set_operation(files, case.operating, case.duration, library)
    return deck


def set_operation(
    files: dict[str, Path], operating: tuple[float, float] | None, duration: float, library: Path
) -> None:
    deck = files["fst"]
    if operating is None:
        set_values(deck, CompAero=0, CompInflow=0, CompServo=0)
        set_values(files["EDFile"], GenDOF=False)
        set_start(files["EDFile"], 0, 90)
        return
    set_start(files["EDFile"], *operating)
    set_values(files["AeroFile"], UA_Mod=4, IntegrationMethod=4, BEM_Mod=2, UAStartRad=0.1)
    set_values(files["ServoFile"], DLL_FileName=f'"{library.absolute()}"')
    set_values(named_file(files["ServoFile"], "DLL_InFile"), **{"! LoggingLevel": 0})
    set_turbulence(deck, files["InflowFile"], WIND_SPEED, duration, "B")
