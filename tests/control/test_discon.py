"""External controllers. The records' meanings are those of ServoDyn's BladedInterface.f90."""

import shutil
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from pytest import approx
from scipy.spatial.transform import Rotation
from support import rigs
from support.rigs import MX, MY, MZ, channel, run
from support.turbines import small_turbine

from aerolast.basics.errors import ControllerError, InputError
from aerolast.control.choices import ExternalController, TorqueLaw
from aerolast.control.events import Brake
from aerolast.model.turbine import Drivetrain
from aerolast.solver import isolation

GEARED = rigs.rig(drivetrain=Drivetrain(generator_inertia=100.0, gear_ratio=50.0))
INERTIA = rigs.MASS * rigs.LENGTH**3 + 100.0 * 50**2
INDIVIDUAL = ((28, 1.0),)


def build(path, *options):
    compiler = shutil.which("cc") or shutil.which("gcc") or shutil.which("clang")
    if compiler is None:
        pytest.skip("needs a C compiler")
    source = Path(__file__).with_name("discon_for_tests.c")
    subprocess.run([compiler, "-shared", "-fPIC", "-o", path, source, *options], check=True)
    return path


@pytest.fixture(scope="module")
def library(tmp_path_factory):
    return build(tmp_path_factory.mktemp("controller") / "discon.so")


@pytest.fixture
def told(library, tmp_path):
    """Makes the controller that does this task."""

    def controller(task, **options):
        parameters = tmp_path / f"{task.split()[0]}.in"
        parameters.write_text(task)
        return ExternalController(library=library, parameters=parameters, **options)

    return controller


def logged(path):
    """(record, call), so that a row's index is its record's number."""
    return np.pad(np.fromfile(path, np.float32).reshape(-1, 130).T, ((1, 0), (0, 0)))


def test_records_have_servodyns_values_units_and_signs(told, tmp_path):
    controller = told(
        f"log {tmp_path / 'log'}", constants=(*INDIVIDUAL, (13, 3e6), (37, -0.5), (60, 2.0))
    )
    wind = rigs.breeze(9.0, direction=0.3, vertical_speed=1.0, shear_exponent=0.2)
    options = {"speed": 1.5, "pitch": (0.01, 0.02, 0.03), "yaw": 0.1, "fixed_speed": False}
    start = {"azimuth": 5.0, "tower_top": (0.1, 0.1)}
    history = run(small_turbine(), 2.0, wind=wind, controller=controller, start=start, **options)
    everything = logged(tmp_path / "log")
    assert list(everything[1]) == [0] + [1] * 79 + [-1]

    pitch = np.array(options["pitch"])
    root, hub, top = (history.loads[name] for name in ("blade_root", "hub", "tower_top"))
    in_plane = -root[..., MY] * np.cos(pitch) + root[..., MX] * np.sin(pitch)
    out_of_plane = root[..., MX] * np.cos(pitch) + root[..., MY] * np.sin(pitch)
    azimuth, speed = channel(history, "azimuth"), channel(history, "rotor_speed")
    rotating = Rotation.from_rotvec(np.outer(-azimuth, [1, 0, 0])).apply(hub[:, 3:])
    yawing = np.stack([channel(history, f"tower_top_acceleration_{x}") for x in "xyz"], axis=1)
    acceleration = Rotation.from_euler("z", 0.1).apply(yawing)
    acceleration[:2] = [[0, 0, 0], acceleration[1] + acceleration[0] / 2]
    expected = {
        **{2: history.time, 3: 0.025, 4: 0.01, 33: 0.02, 34: 0.03, 11: 0.01, 13: 3e6},
        **{14: hub[:, MX] * speed, 15: channel(history, "power")},
        **{20: channel(history, "generator_speed"), 21: speed},
        **{23: channel(history, "generator_torque"), 24: 0.3 - 0.1, 27: 9.0, 37: 0.1 - 0.5},
        **{30 + blade: out_of_plane[:, blade] for blade in range(3)},
        **{69 + blade: in_plane[:, blade] for blade in range(3)},
        **{35: 1, 53: acceleration[:, 0], 54: acceleration[:, 1], 61: 3},
        **{60: (azimuth + 2.0) % (2 * np.pi), 66: 1001, 96: 9.0},
        # Without a deck, these are the turbine's ratings.
        **{
            7: np.pi / 2,
            8: -np.radians(4),
            17: 0.9 * 90,
            19: 1.7 * 90,
            22: 2e6 / (0.96 * 1.7 * 90),
        },
        **{73: rotating[:, 1], 74: rotating[:, 2], 75: hub[:, MY], 76: hub[:, MZ]},
        **{77: top[:, MY], 78: top[:, MZ], 95: 1.225, 109: hub[:, MX]},
        **{110 + axis: hub[:, axis] for axis in range(3)},
        50: len(bytes(controller.parameters)) + 1,
    }
    for record, values in expected.items():
        values = np.broadcast_to(values, 81)[:80].astype(float)
        assert everything[record, :80] == approx(values, abs=1e-5 * abs(values).max()), record
    # Thrust and driving torque are positive, and the generator is on the fast shaft.
    assert everything[30:33].mean() > 0 and everything[69:72].mean() > 0
    assert everything[20] == approx(90 * everything[21], rel=0.02)
    assert everything[15, 1:] == approx(0.96 * 5000 * everything[20, 1:], rel=1e-5)


def test_nodding_acceleration_is_about_the_lateral_axis(told, tmp_path):
    turbine = rigs.rig(tower=rigs.tower(rigs.section(about_y=1e11)), nacelle=rigs.nacelle(3e5))
    controller = told(f"log {tmp_path / 'log'}", commands_pitch=False, commands_torque=False)
    history = run(turbine, 3.0, controller=controller, start={"tower_top": (0.2, 0.0)})
    angle, told_of = channel(history, "tower_top_rotation_y"), logged(tmp_path / "log")[83, :-1]
    nodding = np.diff(angle, 2) / 0.025**2
    assert told_of[2:] == approx(nodding[1:], abs=0.03 * nodding.max())
    # A library that integrates them from 0, as ROSCO does, gets the true rate.
    rate = np.diff(angle) / 0.025
    assert told_of[0] == 0
    assert np.cumsum(told_of)[1:] * 0.025 == approx(rate[1:], abs=0.015 * rate.max())


def test_the_library_is_called_at_its_own_interval_and_its_clock_starts_at_zero(told, tmp_path):
    controller = told(f"log {tmp_path / 'log'}", interval=0.1)
    run(GEARED, 1.0, transient=0.5, controller=controller)
    records = logged(tmp_path / "log")
    assert records[2, :-1] == approx(np.arange(15) / 10, abs=1e-6)
    assert records[3] == approx(0.1)


def test_an_interval_that_the_time_step_cannot_keep_is_reported(told):
    assert not run(GEARED, controller=told("count", interval=0.05)).notes
    (note,) = run(GEARED, controller=told("count", interval=0.06)).notes
    assert "every 0.05 s" in note.text


def test_a_slow_librarys_pitch_is_spread_over_its_interval(told):
    history = run(GEARED, 0.2, controller=told("set 45 0.01", interval=0.1))
    assert channel(history, "pitch1") == approx(0.01 * np.minimum(history.time / 0.1, 1))


@pytest.mark.parametrize(("constants", "pitch"), [((), [0.1] * 3), (INDIVIDUAL, [0.2, 0.3, 0.4])])
def test_pitch_demands(told, constants, pitch):
    controller = told("set 45 0.1 42 0.2 43 0.3 44 0.4", constants=constants)
    history = run(GEARED, 0.1, controller=controller)
    assert [channel(history, f"pitch{blade}")[-1] for blade in "123"] == approx(pitch)


@pytest.mark.parametrize(
    ("records", "options", "torque"),
    [
        ("47 2000", {}, 2000),
        ("47 2000 35 0", {}, 0),
        ("36 16 107 3000", {"commands_brake": True}, 3000),
        ("36 1", {"commands_brake": True}, 4000),
        ("36 1", {}, 0),
        ("47 2000", {"commands_torque": False}, 0),
    ],
)
def test_torque_demands_act_on_the_fast_shaft(told, records, options, torque):
    controller, brake = told(f"set {records}", **options), Brake(torque=4000 * 50)
    history = run(GEARED, 2.0, speed=1.0, fixed_speed=False, controller=controller, events=(brake,))
    slowing = channel(history, "rotor_speed")[[40, 80]] @ [1, -1]
    assert slowing == approx(50 * torque / INERTIA, rel=1e-3, abs=1e-7)


def test_a_torque_law_serves_a_library_that_only_pitches(told):
    law = TorqueLaw(rated_speed=100.0, rated_torque=1e4, gain=0.5, slip=0.1)
    controller = told("set 47 1", commands_torque=False, torque_law=law)
    history = run(GEARED, 0.1, speed=1.0, controller=controller)
    assert channel(history, "generator_torque")[-1] == approx(0.5 * 50**2)


def test_a_yaw_rate_demand_turns_the_nacelle_anticlockwise(told):
    history = run(GEARED, 8.0, controller=told("set 48 0.01", commands_yaw=True))
    assert channel(history, "yaw_rate")[-1] == approx(0.01, rel=1e-3)


def test_every_run_has_fresh_state(told):
    for _ in range(2):
        history = run(GEARED, 0.25, controller=told("count"))
        assert list(channel(history, "generator_torque")) == list(range(11))


def test_every_run_has_a_folder_of_its_own_and_warnings_are_kept(told, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    controller = replace(told("litter"), parameters=Path("litter.in"))
    notes = [run(GEARED, controller=controller).notes[0] for _ in range(2)]
    folders = {Path(note.text.split("message: ")[1]) for note in notes}
    assert len(folders) == 2
    assert not any(folder.exists() for folder in folders)
    assert not (tmp_path / "litter").exists()


def test_the_output_name_has_servodyns_extension_and_its_length_counts_the_zero(told):
    assert run(GEARED, controller=told("name")).notes[0].text.endswith(".SrvD 1")


def test_what_a_library_writes_over_is_sent_afresh_and_its_warning_is_kept(told):
    history = run(GEARED, 1.0, controller=told("scribble", constants=((13, 2e6),)))
    assert history.notes[0].text.endswith("run.SrvD 2e+06 0 0")
    assert not channel(history, "pitch1").any()


def test_a_library_that_hands_the_pitch_over_is_reported(told):
    assert "record 55" in run(GEARED, controller=told("set 55 1")).notes[0].text


@pytest.mark.skipif(sys.platform != "linux", reason="the linker's options are Linux's")
@pytest.mark.parametrize("needed_in", ["real", "linked"])
def test_a_link_to_a_library_loads_with_the_libraries_that_it_needs(told, tmp_path, needed_in):
    real, link = (tmp_path / folder / "discon.so" for folder in ("real", "linked"))
    for path in (real, link):
        path.parent.mkdir()
    needed = tmp_path / needed_in / "libneeded.so"
    build(needed)
    build(real, "-Wl,--no-as-needed,-rpath,$ORIGIN", f"-L{needed.parent}", "-lneeded")
    link.symlink_to(real)
    history = run(GEARED, controller=replace(told("count"), library=link))
    assert channel(history, "generator_torque")[-1] == 2


@pytest.mark.parametrize(
    ("task", "message"),
    [
        ("abort too   fast", r"stopped at 0\.50 s: too fast"),
        ("abort", "it gave no message"),
        ("crash my last words", r"crashed \(SIG\w+\): my last words$"),
        ("exit I give up", "status 3: I give up$"),
        ("ask", "no answer"),
        ("set 47 nan", r"a torque of nan \(record 47\)"),
        ("set 45 inf", r"a pitch of inf \(record 45\)"),
        ("set 35 2", "record 35 to 2"),
    ],
)
def test_a_failing_library_fails_its_own_run_only(told, task, message):
    with pytest.raises(ControllerError, match=message):
        run(GEARED, 1.0, controller=told(task), fixed_speed=False)
    assert channel(run(GEARED, controller=told("count")), "generator_torque")[-1] == 2


def test_a_library_that_hangs_is_stopped(told, monkeypatch):
    monkeypatch.setenv("AEROLAST_CONTROLLER_TIMEOUT", "2")
    with pytest.raises(ControllerError, match=r"no progress for 2 s"):
        run(GEARED, 1.0, controller=told("hang waiting for the server"))


def test_missing_parameters_are_the_librarys_to_report(told, tmp_path):
    with pytest.raises(ControllerError, match="cannot read my parameters"):
        run(GEARED, controller=replace(told("count"), parameters=tmp_path / "none.in"))


def test_a_library_that_cannot_be_used_is_bad_input(told, tmp_path):
    controller = told("count")
    for change, message in (
        ({"library": tmp_path / "none.so"}, r"none\.so: the controller library does not exist"),
        ({"library": controller.parameters}, r"count\.in: cannot be loaded as a library"),
        ({"procedure": "CONTROL"}, r"discon\.so: the library has no procedure CONTROL"),
    ):
        with pytest.raises(InputError, match=message):
            run(GEARED, controller=replace(controller, **change))


def test_a_spawned_process_gives_the_same_run(told, monkeypatch):
    """As on Windows and macOS, where all that a run needs must pass through pickle."""
    options = {"wind": 9.0, "speed": 1.5, "fixed_speed": False, "controller": told("count")}
    first = run(small_turbine(), 1.0, **options)
    monkeypatch.setattr(isolation, "START_METHOD", "spawn")
    assert (run(small_turbine(), 1.0, **options).loads["blade"] == first.loads["blade"]).all()
    with pytest.raises(ControllerError, match="my last words"):
        run(GEARED, 1.0, controller=told("crash my last words"))
