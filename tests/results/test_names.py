import pytest
from support.batches import entry, fake_batch, write_case

from aerolast import load_case, run_batch
from aerolast.design.study.compute import variant_folder
from aerolast.results.names import in_numeric_order, safe_name

TYPED = [
    "../up", "yaw <8", "yaw >8", "50 % load: a/b", "Nordsø (øst)", "风" * 100, "aux", "end.", "🌪",
    "=1+1", "-x", 'C:\\a"b',
]  # fmt: skip


def test_any_name_is_one_part_of_a_path_on_any_system():
    names = [safe_name(name, whole=True) for name in TYPED]
    assert len({name.casefold() for name in names}) == len(TYPED)
    for name in names:
        assert not set(name) & set('/\\:*?"<>|') and len(name.encode()) < 200
        assert name[0] not in ".- " and name[-1] not in ". " and name.split(".")[0] != "aux"


@pytest.mark.parametrize("name", ["dlc1.1", "north site", "a+b_c-d", "Bø", "aux", "end."])
def test_a_name_that_was_safe_keeps_its_files(name):
    assert safe_name(name) == name


@pytest.mark.parametrize(
    ("typed", "start"),
    [("north\xa0site", "north site_"), ("\u200bsite\ufeff", "site_"), (2030, "2030_")],
)
def test_what_pasting_brings_along_is_dropped(tmp_path, typed, start):
    assert load_case(write_case(tmp_path, entry(name=typed))).runs[0].name.startswith(start)


def test_a_variant_stays_inside_its_study(tmp_path):
    case = write_case(tmp_path, variants={"../10 % heavier": {"sweep": 1}})
    (variant,) = load_case(case).variants
    assert variant_folder(tmp_path, variant.name).resolve().parent == tmp_path / "variants"


def test_a_batch_of_awkward_names_is_stored(tmp_path):
    batch = fake_batch(tmp_path, *(entry(name=name) for name in TYPED))
    run_batch(batch, tmp_path / "out", jobs=1)
    assert len(list((tmp_path / "out/runs").glob("*.h5"))) == len(batch.runs)


def test_load_cases_are_in_the_standards_order():
    labels = ["10.1", "2.1", "storm", "9.2", "2.1", "1.10", "1.2"]
    assert in_numeric_order(labels) == ["1.2", "1.10", "2.1", "9.2", "10.1", "storm"]
