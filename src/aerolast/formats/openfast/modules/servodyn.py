"""ServoDyn: the controller, and what happens at set times."""

from dataclasses import replace
from math import pi, radians
from pathlib import Path

from aerolast.basics.errors import InputError, located
from aerolast.basics.units import RPM
from aerolast.control.choices import Controller, DirectOnLine, ExternalController, TorqueLaw
from aerolast.control.events import (
    Brake,
    Event,
    GeneratorOn,
    GridLoss,
    PitchManoeuvre,
    YawManoeuvre,
)
from aerolast.formats.openfast.modules.generator import PLACEHOLDER, read_generator
from aerolast.formats.openfast.syntax.parser import InputFile, table

_SIMPLE = 1
_LIBRARY = 5
_SLOW_FILTER = 20.0  # Hz
_NORTH_RECORD, _TORQUE_TABLE_RECORD = 37, 165
# Record of avrSWAP: keyword, and factor to SI (BladedInterface.f90).
_RECORDS = {
    5: ("Ptch_SetPnt", pi / 180),
    6: ("Ptch_Min", pi / 180),
    7: ("Ptch_Max", pi / 180),
    8: ("PtchRate_Min", pi / 180),
    9: ("PtchRate_Max", pi / 180),
    13: ("GenPwr_Dem", 1.0),
    16: ("Gain_OM", 1.0),
    17: ("GenSpd_MinOM", RPM),
    18: ("GenSpd_MaxOM", RPM),
    19: ("GenSpd_Dem", RPM),
    22: ("GenTrq_Dem", 1.0),
    28: ("Ptch_Cntrl", 1.0),
}


def existing(file: InputFile, keyword: str) -> Path | None:
    try:
        path = file.file(keyword)
    except InputError:
        return None
    return path if path.is_file() else None


def initial_pitch(file: InputFile | None, structure: InputFile, blade: int) -> float:
    """In rad. Since OpenFAST 5.0, a blade that no controller pitches goes to PitNeut at once."""
    given, neutral = f"BlPitch({blade})", f"PitNeut({blade})"
    pitch = structure.number(given)
    if file and neutral in file and not file.count("PCMode") and file.number(neutral) != pitch:
        pitch = file.number(neutral)
        text = f"as in OpenFAST 5.0, ServoDyn holds the blade at {neutral}, {pitch:g} deg, instead"
        structure.mark("warning", given, text, "Give both the same angle")
    return radians(pitch)


def torque_law(file: InputFile) -> TorqueLaw:
    return TorqueLaw(
        rated_speed=file.positive("VS_RtGnSp") * RPM,
        rated_torque=file.positive("VS_RtTq"),
        gain=file.not_negative("VS_Rgn2K") / RPM**2,
        slip=file.positive("VS_SlPc") / 100,
    )


def read_controller(
    file: InputFile, duration: float, library: Path | None, *, fixed_speed: bool
) -> Controller | None:
    acts = _connects(file, duration) and not fixed_speed
    torque, generator = _mode(file, "VSContrl", (0, 1), acts=acts), read_generator(file)
    if torque == 0 and generator is None and acts:
        _mark_missing_generator(file)
    law = torque_law(file) if torque == _SIMPLE else None
    pitch = _commands(file, "PCMode", "TPCOn", duration)
    yaw = _commands(file, "YCMode", "TYCOn", duration)
    deploys = file.number("THSSBrDp", 0.0) < duration
    brake = _mode(file, "HSSBrMode", (0, 1), acts=deploys) == _LIBRARY
    if not (pitch or yaw or brake or torque == _LIBRARY):
        return DirectOnLine() if generator else law
    if pitch:
        _mark_smoothing(file)
    with located(file.path, "DLL_DT"):
        return ExternalController(
            library=_library(file, library),
            parameters=_parameters(file),
            procedure=file.text("DLL_ProcName"),
            commands_pitch=pitch,
            commands_torque=torque == _LIBRARY,
            commands_yaw=yaw,
            commands_brake=brake,
            interval=file.optional_number("DLL_DT"),
            constants=_constants(file),
            torque_law=law,
        )


def _mark_missing_generator(file: InputFile) -> None:
    if file.count("GenModel") == 3:
        file.mark("unsupported", "GenModel", "a user's routine is left out", "Set it to 1 or 2")
    else:
        text = "this model's settings are not filled in, so the generator gives no torque"
        file.mark("warning", "GenModel", text, "Fill them in, or set TimGenOn beyond the run")


def _mode(file: InputFile, keyword: str, others: tuple[int, ...], *, acts: bool = True) -> int:
    mode = file.switch(keyword, (*others, 3, 4, _LIBRARY))
    if mode in (3, 4) and acts:
        text = "control by a user's routine or Simulink is left out"
        file.mark("unsupported", keyword, text, "Use a DISCON library, or the built-in controller")
    return mode


def _commands(file: InputFile, mode: str, start: str, duration: float) -> bool:
    time = file.number(start) if file.number(mode) else duration
    if _mode(file, mode, (0,), acts=time < duration) != _LIBRARY:
        return False
    if 0 < time < duration:
        file.mark(
            "unsupported",
            start,
            "the controller would act from the start of the run",
            "Set it to 0",
        )
    return time < duration


def _connects(file: InputFile, duration: float) -> bool:
    if not file.flag("GenTiStr"):
        return True
    off = file.number("TimGenOf") if file.flag("GenTiStp") else duration
    return file.number("TimGenOn") < min(duration, off)


def _mark_smoothing(file: InputFile) -> None:
    if file.flag("DLL_Ramp", False):
        file.mark(
            "approximated",
            "DLL_Ramp",
            "pitch is always ramped between calls; torque is held",
            "Shorten DLL_DT",
        )
    if file.number("BPCutoff", PLACEHOLDER) < _SLOW_FILTER:
        file.mark(
            "unsupported",
            "BPCutoff",
            "the filter on the pitch demand is left out",
            "Let the controller filter it",
        )
    else:
        file.ignore("too fast a filter to matter", "BPCutoff")


def _as_written(file: InputFile, keyword: str) -> Path:
    return (file.path.parent / file.text(keyword).replace("\\", "/")).absolute()


def _library(file: InputFile, given: Path | None) -> Path:
    if given is not None:
        file.ignore(f"{given.name} is used in its place", "DLL_FileName")
        return given.absolute()
    path = existing(file, "DLL_FileName")
    if path is None:
        text = f"the controller library {file.text('DLL_FileName')!r} does not exist"
        advice = "Name one with --discon, or pass --builtin-controller"
        file.mark("unsupported", "DLL_FileName", text, advice)
    return path.absolute() if path else _as_written(file, "DLL_FileName")


def _parameters(file: InputFile) -> Path:
    path = existing(file, "DLL_InFile")
    if path is None:
        file.mark(
            "warning",
            "DLL_InFile",
            "the file does not exist",
            "Correct the name, if the library reads it",
        )
    return path.absolute() if path else _as_written(file, "DLL_InFile")


def _constants(file: InputFile) -> tuple[tuple[int, float], ...]:
    records = {record: file.number(key) * factor for record, (key, factor) in _RECORDS.items()}
    records[_NORTH_RECORD] = -radians(file.number("NacYaw_North", 0.0))
    if count := file.count("DLL_NumTrq"):
        points = table(file.rows(file.line("DLL_NumTrq"), count), 2) * [RPM, 1.0]
        records |= {16: 0.0, 25: _TORQUE_TABLE_RECORD, 26: count}
        records |= dict(enumerate(points.ravel().tolist(), start=_TORQUE_TABLE_RECORD))
    return tuple(sorted(records.items()))


def read_events(
    file: InputFile, duration: float, gear_ratio: float, blades: tuple[int, ...], *, yaws: bool
) -> tuple[Event, ...]:
    events = [*_pitch_manoeuvres(file, duration, blades), *_switching(file, duration, gear_ratio)]
    if yaws and (time := file.number("TYawManS")) < duration:
        rate, target = _rate(file, "YawManRat"), radians(file.number("NacYawF"))
        events.append(YawManoeuvre(time=time, rate=rate, target=target))
    brake = file.number("HSSBrMode")
    if brake == _LIBRARY:
        torque = file.not_negative("HSSBrTqF") * gear_ratio
        events.append(Brake(torque=torque, ramp=file.not_negative("HSSBrDT")))
    elif brake == _SIMPLE and (time := file.number("THSSBrDp")) < duration:
        torque = file.not_negative("HSSBrTqF") * gear_ratio
        events.append(Brake(torque=torque, time=time, ramp=file.not_negative("HSSBrDT")))
    return tuple(events)


def _rate(file: InputFile, keyword: str) -> float:
    rate = abs(radians(file.number(keyword)))
    if rate == 0:
        raise file.error(keyword, "must not be 0")
    return rate


def _pitch_manoeuvres(file: InputFile, duration: float, numbers: tuple[int, ...]) -> list[Event]:
    blades: dict[PitchManoeuvre, list[int]] = {}
    for blade in numbers:
        if (time := file.number(f"TPitManS({blade})", duration)) < duration:
            rate = _rate(file, f"PitManRat({blade})")
            target = radians(file.number(f"BlPitchF({blade})"))
            blades.setdefault(PitchManoeuvre(time=time, rate=rate, target=target), []).append(blade)
    return [replace(manoeuvre, blades=tuple(which)) for manoeuvre, which in blades.items()]


def _switching(file: InputFile, duration: float, gear_ratio: float) -> list[Event]:
    events: list[Event] = []
    if not file.flag("GenTiStr"):
        events.append(GeneratorOn(rotor_speed=file.number("SpdGenOn") * RPM / gear_ratio))
    elif (time := file.number("TimGenOn")) > 0:
        events.append(GeneratorOn(time=time))
    if not file.flag("GenTiStp"):
        text = "the generator stays connected when its power falls to zero"
        file.mark("approximated", "GenTiStp", text, "Give the time as TimGenOf")
    elif (time := file.number("TimGenOf")) < duration:
        events.append(GridLoss(time=time))
    return events
