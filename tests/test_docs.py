"""The manual, followed as a user would, and the files that it offers to copy."""

import contextlib
import re
import runpy
import shutil
from importlib.util import find_spec
from pathlib import Path

import pytest
import yaml
from support import commands, manual
from support.manual import PAGES, ROOT
from support.winds import read_wind_definition

import aerolast
from aerolast.case.schema import sections_of
from aerolast.cli.main import application

TUTORIAL = "docs/tutorial.md"
# All that differs between an example and what is run here.
SHORTER = {
    "--seed 1 --time 120": "--seed 1 --time 5 --transient 0",
    "plot run.h5 --spectra": "plot run.h5 power --spectra",
    "[11, 17, 23]": "[11]",
    "seeds: [1, 2]": "seeds: [1]",
    "duration: 600": "duration: 10\ntransient: 0\nwind: {grid: {time_step: 0.5}}",
    "duration=60": "duration=2",
    "--wind 3:25:2": "--wind 9",
    'figures="svg"': "campbell=False",
    "output/coupling": "output/case",  # which has the baseline's run
    "load_cases: iec": "load_cases: {dlc: iec, seeds: [1]}",
    "  - iec ": "  - {dlc: iec, seeds: [1]} ",
    '"steady", table)': '"steady")',
    "[8.0, 11.0, 15.0]": "[8.0]",
    "wind_speeds=[8, 12, 20]": "wind_speeds=[12]",
    'rotor_performance("iea15",': 'rotor_performance("iea15", [8, 9], [0, 2],',
}
# An example with one of these needs the user's own files or cluster.
OUTSIDE = ("dask_jobqueue", "hawc_box", ".htc", "from_deck")
SMALLEST_CASE = {"turbine": "iea15", "load_cases": [{"dlc": "1.1", "wind_speeds": [11]}]}
COMMAND_LINE = application()


def shortened(code):
    for long, short in SHORTER.items():
        code = code.replace(long, short)
    return code


def runnable(language):
    return [
        pytest.param(code, id=f"{page}-{number}")
        for page in PAGES
        for number, code in enumerate(manual.examples(page, language), start=1)
        if page != TUTORIAL and not any(word in code for word in OUTSIDE)
    ]


def files_in(folder):
    return sorted(path.relative_to(ROOT).as_posix() for path in (ROOT / folder).glob("*.yaml"))


def follow(language, code):
    if language == "python":
        exec(shortened(code), {})
    elif language == "yaml":
        case = Path("case.yaml")
        assert yaml.safe_load(case.read_text("utf-8")) == yaml.safe_load(code)
        case.write_text(shortened(code), "utf-8")
    else:
        calls = manual.commands_in(shortened(code))
        assert len(calls) == len(code.splitlines())
        for arguments in calls:
            result = commands.aerolast(*arguments)
            assert result.status == 0, (arguments, result.err)


@pytest.fixture(scope="module")
def tutorial_folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("tutorial")
    windio = Path(find_spec("windIO").origin).parent
    shutil.copy(windio / "examples/turbine/IEA-15-240-RWT.yaml", folder / "my_turbine.yaml")
    with contextlib.chdir(folder):
        for language, code in manual.blocks(TUTORIAL):
            follow(language, code)
    return folder


def test_the_tutorial_makes_the_files_that_it_names(tutorial_folder):
    file_name = re.compile(r"[\w/]+\.(png|html|xlsx|bdf|yaml)|\w+/\w+\.csv")
    named = [span for span in manual.inline_code(TUTORIAL) if file_name.fullmatch(span)]
    assert "output/case/report.html" in named
    assert [name for name in named if not (tutorial_folder / name).is_file()] == []


@pytest.mark.parametrize("code", runnable("python"))
def test_a_python_example_runs(code, tutorial_folder, tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(tutorial_folder, tmp_path / "copy"))
    follow("python", code)


@pytest.mark.parametrize("code", runnable("yaml"))
def test_a_yaml_example_loads(code, tmp_path):
    path, keys = tmp_path / "example.yaml", yaml.safe_load(code)
    if "model" in keys:
        path.write_text(code, "utf-8")
        assert read_wind_definition(path).hub_height > 0
    else:
        lacking = {key: value for key, value in SMALLEST_CASE.items() if key not in keys}
        path.write_text(shortened(code) + (yaml.safe_dump(lacking) if lacking else ""), "utf-8")
        assert aerolast.load_case(path).runs


@pytest.mark.parametrize("name", files_in("wind"))
def test_a_wind_definition_loads(name):
    assert read_wind_definition(ROOT / name).hub_height > 0


def test_every_substitution_is_used():
    code = "".join(code for page in PAGES for _, code in manual.blocks(page))
    assert [long for long in SHORTER if long not in code] == []


def parse(arguments):
    name, *rest = arguments
    if not name.startswith("-"):
        COMMAND_LINE.commands[name].make_context(name, [a for a in rest if a != "--help"])


def options_of(command):
    return {"--help"} | {name for one in command.params for name in one.opts + one.secondary_opts}


@pytest.mark.parametrize("page", PAGES)
def test_the_command_line_takes_a_pages_commands(page):
    for _, code in manual.blocks(page):
        for arguments in manual.commands_in(code):
            parse(arguments)
    # In a sentence, a command may lack its arguments or have placeholders for them.
    for span in manual.inline_code(page):
        for name, *rest in manual.commands_in(span):
            if name.islower() and not name.startswith("-"):
                options = {word for word in rest if re.fullmatch(r"--?[a-z][a-z-]*", word)}
                assert options <= options_of(COMMAND_LINE.commands[name]), span


@pytest.mark.parametrize("name", files_in("cases") + files_in("wind"))
def test_the_command_line_takes_the_command_in_a_files_comment(name):
    [arguments] = manual.commands_in(re.sub(r"(?m)^#", "", manual.text_of(name)))
    assert name in arguments
    parse(arguments)


def test_every_case_key_has_a_meaning_and_every_meaning_a_key():
    sections = sections_of(aerolast.case_schema()).values()
    keys = {(path, key): value for path, section in sections for key, value in section.items()}
    assert [place for place, value in keys.items() if "description" not in value] == []
    meanings = yaml.safe_load(manual.text_of("src/aerolast/case/keys.yaml"))
    assert meanings.keys() == {path for path, _ in keys}
    named = {key for section in meanings.values() for names in section for key in names.split(", ")}
    assert named == {key for _, key in keys}


def keys_of(schema):
    if isinstance(schema, dict):
        yield from schema.get("properties", {})
        schema = list(schema.values())
    if isinstance(schema, list):
        for part in schema:
            yield from keys_of(part)


@pytest.mark.parametrize("page", PAGES)
def test_a_pages_links_lead_somewhere(page):
    broken = []
    for link in manual.links(page):
        name, _, anchor = link.partition("#")
        target = (ROOT / page).parent / name if name else ROOT / page
        if not target.exists() or (anchor and anchor not in manual.anchors(target)):
            broken.append(link)
    assert broken == []


def generated(page):
    return runpy.run_path(ROOT / "docs/generate.py")["PAGES"][page]()


def test_the_reference_has_every_case_key():
    listed = set(re.findall(r"(?m)^\| `(\w+)` \|", generated("keys.md")))
    assert listed == set(keys_of(aerolast.case_schema()))


def test_the_reference_describes_every_public_name():
    page = generated("api.md")
    assert sorted(re.findall(r"(?m)^## (\w+)$", page)) == aerolast.__all__
    assert [name for name in aerolast.__all__ if not getattr(aerolast, name).__doc__] == []


def test_every_command_is_listed_and_every_option_has_help():
    for name, command in COMMAND_LINE.commands.items():
        assert f"`aerolast {name} " in manual.text_of("docs/commands.md")
        assert [one.name for one in command.params if not one.help] == []
