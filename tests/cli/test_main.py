import json
from pathlib import Path

import pytest
from support.batches import entry, write_case
from support.commands import aerolast
from support.openfast_deck import write_deck
from support.windio_files import LENGTH, MASS

from aerolast import load_wind
from aerolast.cli.main import COMMANDS, application

DOCS = Path(__file__).parents[2] / "docs"


@pytest.mark.parametrize("command", COMMANDS)
def test_every_command_has_help_and_is_documented(command):
    assert aerolast(command, "--help").status == 0
    assert f"aerolast {command} " in (DOCS / "commands.md").read_text()


def test_the_list_of_commands_has_whole_sentences():
    listed = aerolast("--help").out.partition("Commands:")[2]
    assert "..." not in listed
    assert listed.count(".\n") == len(COMMANDS)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("run missing.yaml", "missing.yaml: the file does not exist"),
        ("run bad.yaml", "bad.yaml: load_cases[1].seed: unknown key; did you mean 'seeds'?"),
        ("run TURBINE", "unknown key"),
        ("run case.yaml -j 0", "--jobs"),
        ("run case.yaml -o plain", "plain: is a file"),
        ("run case.yaml -o plain/out", "plain/out: "),
        ("check bad.yaml", "did you mean 'seeds'?"),
        ("check iea51", "neither a built-in turbine"),
        ("simulate TURBINE -o run.h5", "--wind: is required"),
        ("simulate TURBINE --wind 10 -o run.mat", "run.mat: a run is written to .h5"),
        ("simulate TURBINE --wind 10 -o plain/run.h5", "plain is not a folder"),
        ("simulate TURBINE --wind nan -o run.h5", "--wind: 'nan' is not a finite number"),
        ("simulate TURBINE --wind -3 -o run.h5", "speed: must not be negative"),
        ("simulate TURBINE --wind 10 --time 0 -o run.h5", "time: must be a positive number"),
        ("simulate TURBINE --wind 10 --time 1e9 -o run.h5", "the limit is"),
        ("simulate TURBINE --wind 10 --yaw nan -o run.h5", "yaw: must be from -180 to 180"),
        ("simulate TURBINE --wind 10 --transient -1 -o run.h5", "transient: must not be negative"),
        ("simulate TURBINE --wind none.bts -o run.h5", "'none.bts' does not exist"),
        ("simulate TURBINE --wind a.bts --seed 1 -o run.h5", "needs a wind speed"),
        ("simulate TURBINE --wind 10 --discon a.so -o run.h5", "--discon: is for a deck's own run"),
        ("simulate deck.fst --yaw 8 -o run.h5", "--yaw: needs --wind"),
        ("simulate deck.fst -o run.h5", "'deck.fst' does not exist"),
        ("envelope nothing", "nothing: there is no such file or folder"),
        ("wind case.yaml -o field.bts", "is a case file"),
        ("wind plain -o plain", "is also an input"),
    ],
)
def test_bad_input_gives_status_2_and_leaves_nothing(tmp_path, turbine, arguments, message):
    write_case(tmp_path, entry(seed=1), turbine=turbine).rename("bad.yaml")
    write_case(tmp_path, turbine=turbine)
    Path("plain").touch()
    before = set(tmp_path.iterdir())
    result = aerolast(*arguments.replace("TURBINE", turbine).split())
    assert (result.status, result.out) == (2, "")
    assert message in result.err
    assert set(tmp_path.iterdir()) == before


def test_ctrl_c_says_how_to_go_on(tmp_path, turbine, monkeypatch):
    def interrupted(*arguments, **options):
        raise KeyboardInterrupt

    monkeypatch.setattr("aerolast.run_batch", interrupted, raising=False)
    result = aerolast("run", write_case(tmp_path, turbine=turbine))
    assert (result.status, "same command goes on" in result.err) == (130, True)


def test_a_file_that_ends_too_soon_is_not_taken_for_ctrl_c(tmp_path, turbine, monkeypatch):
    def cut_short(*arguments, **options):
        raise EOFError("No data left in file")

    monkeypatch.setattr("aerolast.run_batch", cut_short, raising=False)
    result = aerolast("run", write_case(tmp_path, turbine=turbine))
    assert (result.status, "No data left in file" in result.err) == (2, True)


@pytest.mark.parametrize(("command", "option"), [("run", "--jobs"), ("simulate", "--seed")])
def test_a_whole_number_may_be_written_as_a_float(command, option):
    def parsed(text):
        words = ["turbine", "-o", "out", option, text]
        return application().commands[command].make_context(command, words).params[option[2:]]

    assert repr([parsed("20"), parsed("20.0")]) == "[20, 20]"
    assert "is not a valid integer" in aerolast(command, "turbine", option, "2.50").err


def test_check_gives_the_same_turbine_alone_and_in_a_case_file(tmp_path, turbine):
    case = write_case(tmp_path, entry(seeds=[1, 2]), turbine=turbine)
    for source, runs in ((turbine, None), (case, 2)):
        records = json.loads(aerolast("check", source, "--json").out)
        values = {r["name"]: r["value"] for r in records if r["kind"] == "quantity"}
        assert values["blade_mass"] == pytest.approx(MASS * LENGTH)
        assert values.get("runs") == runs
        assert {"mode", "assumed"} <= {record["kind"] for record in records}
    assert "flap 1" in aerolast("check", turbine).out


def test_check_lists_a_decks_settings(tmp_path):
    deck = write_deck(tmp_path, {"GBoxEff": 0.98, "Furling": True, "TwrNodes": 5})
    result = aerolast("check", deck)
    lines = [line.strip() for line in result.out.splitlines()]
    assert result.status == 0 and lines[0].startswith("What can change a load")
    assert "Furling" in lines[1] and lines[2].startswith("-> Set it to False")
    assert "GBoxEff" in lines[3] and result.out.index("TwrNodes") < result.out.index("blade mass")
    assert "TMax" not in result.out and "used as given" in result.out
    assert "TMax" in aerolast("check", deck, "--all").out


def test_wind_writes_the_field_of_a_definition(turbine):
    Path("spec.yaml").write_text(
        "model: ntm\nspeed: 10\ngrid: {lateral_points: 3, vertical_points: 3, time_step: 1}\n"
    )
    assert aerolast("wind", "spec.yaml", "--turbine", turbine, "-o", "field.bts").status == 0
    hub = load_wind("field.bts").box.velocity[:, 1, 1, 0]
    assert hub.std() == pytest.approx(0.16 * (0.75 * 10 + 5.6), rel=1e-3)  # class A
