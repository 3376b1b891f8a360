"""The floating decks that `floating.py` runs, each in a form that OpenFAST 5.0 reads."""

import re
from dataclasses import dataclass, field, replace
from pathlib import Path

from common import set_values, writable_copy
from monopile_decks import SeaCase, bring_up_to_date, set_operation, substitute
from more_openfast import named_file, set_outputs

# In ROSCO's Examples/Test_Cases, and in the IEA 22 MW's repository.
VOLTURNUS = "IEA-15-240-RWT", "IEA-15-240-RWT-UMaineSemi/IEA-15-240-RWT-UMaineSemi.fst"
IEA22 = "OpenFAST", "IEA-22-280-RWT-Semi/IEA-22-280-RWT-Semi.fst"
MOTIONS = tuple(f"Ptfm{name}" for name in ("Surge", "Sway", "Heave", "Roll", "Pitch", "Yaw"))
TENSIONS = tuple(f"{end}Ten{line}" for end in ("Fair", "Anch") for line in "123")
TOWER = ("TwrBsFxt", "TwrBsMxt", "TwrBsMyt")


@dataclass(frozen=True)
class Case(SeaCase):
    offsets: tuple[float, ...] = (0,) * 6  # m and deg
    hydrodyn: dict[str, object] = field(default_factory=dict)
    aerodyn: dict[str, object] = field(default_factory=dict)
    flow_on_lines: bool = False


STILL = {"WaveMod": 0}
REGULAR = {"WaveMod": 1, "WaveHs": 6, "WaveTp": 10}
ROUGH = {"WaveMod": 2, "WaveHs": 4.5, "WaveTp": 9}
# As published, the IEA 22 MW's grid of waves ends 5 m from the tower, far short of its columns.
WIDE = {"X_HalfWidth": 110, "NX": 23, "Y_HalfWidth": 110, "Z_Depth": 40, "NZ": 12}
# A current, and a grid that reaches the anchors. Only the lines feel it: this hull has no members.
FLOWING = {"WaveMod": 1, "WaveHs": 8, "WaveTp": 14, "CurrMod": 1, "CurrDIV": 1.5, "CurrDIDir": 20}
FLOWING |= {"X_HalfWidth": 860, "NX": 60, "Y_HalfWidth": 860, "NY": 2, "Z_Depth": 200, "NZ": 20}
LET_GO = (12, 6, 2, 3, 5, 6)
CASES = {
    "volturnus_decay": Case(VOLTURNUS, 200, STILL, offsets=LET_GO, hydrodyn={"DiffQTF": 0}),
    "volturnus_regular": Case(VOLTURNUS, 160, REGULAR),
    "volturnus_current": Case(VOLTURNUS, 200, FLOWING | {"WaveTMax": 210}, flow_on_lines=True),
    "volturnus_turbulent": Case(VOLTURNUS, 300, ROUGH, (7.56, 8.0), (12, 0, 0, 0, 3, 0)),
    "iea22_regular": Case(IEA22, 140, REGULAR | WIDE, offsets=LET_GO),
    "iea22_turbulent": Case(IEA22, 360, ROUGH | WIDE, (7.06, 8.0), (10, 0, 0, 0, 3, 0)),
}
CASES["iea22_turbulent_dbemt3"] = replace(CASES["iea22_turbulent"], aerodyn={"DBEMT_Mod": 3})


def prepare(case: Case, source: Path, folder: Path, library: Path) -> Path:
    """With ElastoDyn's blades."""
    deck = writable_copy(source / case.deck[0], folder) / case.deck[1]
    modules = ("EDFile", "SeaStFile", "HydroFile", "AeroFile", "ServoFile", "InflowFile")
    files = {"fst": deck} | {module: named_file(deck, module) for module in modules}
    bring_up_to_date(files)
    set_values(deck, TMax=case.duration, TStart=0, DT=0.025, DT_Out=0.05, CompElast=1)
    set_values(deck, ModCoupling=3, RhoInf=0.7, MaxConvIter=12)
    repeat = 600 if case.deck == VOLTURNUS else max(case.duration, 200)  # its grid is far larger
    set_values(files["SeaStFile"], **{"WaveTMax": repeat, "WaveDT": 0.2} | case.sea)
    set_values(files["SeaStFile"], WvDiffQTF=False, WvSumQTF=False)
    set_values(files["HydroFile"], **case.hydrodyn)
    # In steps of 0.5 m, the IEA 22 MW's members keep OpenFAST at its Jacobian for minutes.
    coarser = re.sub(r"(?m)0\.5(\s+\d\s+\d\s+True)", r"3.0\1", files["HydroFile"].read_text())
    files["HydroFile"].write_text(coarser)
    set_values(files["EDFile"], YawDOF=False, **dict(zip(MOTIONS, case.offsets, strict=True)))
    set_outputs(files["EDFile"], " ".join(("RotSpeed", "BldPitch1", "TTDspFA", *MOTIONS, *TOWER)))
    tensions = "".join(f"{name}\n" for name in TENSIONS)
    substitute(
        named_file(deck, "MooringFile"), {r"(?ms)(^-+ OUTPUTS.*?\n).*?^END": rf"\1{tensions}END"}
    )
    if case.flow_on_lines:
        substitute(named_file(deck, "MooringFile"), {r"(.*\sdtM\s)": r"SEASTATE WaterKin\n\1"})
    set_values(files["AeroFile"], **case.aerodyn)
    set_operation(files, case.operating, case.duration, library)
    return deck
