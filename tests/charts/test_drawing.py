import json
from xml.etree import ElementTree

import numpy as np
import pytest

from aerolast.basics.errors import InputError
from aerolast.charts.description import Chart, Field, Plate, Series
from aerolast.charts.drawing import plate_figure
from aerolast.charts.files import pictures, save_plate
from aerolast.charts.svg import chart_svg


def plate_of(x, y, title="title", **keys):
    return Plate("name", title, "", [Chart(title, "x (m)", "y (N)", [Series(x, y)], **keys)])


def on_the_page(x, y, **keys):
    plate = plate_of(x, y, **keys)
    svg = ElementTree.fromstring(chart_svg(plate.charts[0], plate))
    return svg, json.loads(svg.get("data-readings"))


@pytest.mark.parametrize(
    ("scale", "values"),
    [("linear", [-40, 0, 60]), ("log", [1e-2, 1, 1e2]), ("symlog", [-2, 0.5, 50])],
)
def test_a_reading_lies_level_with_the_tick_of_its_value(scale, values):
    svg, readings = on_the_page([0, 1, 2], values, y_scale=scale)
    ticks = {
        float(text.text.replace("\N{MINUS SIGN}", "-")): float(text.get("y"))
        for text in svg.findall(".//{*}text")
        if text.get("class") == "end"
    }
    offsets = [ticks[value] - reading[1] for value, reading in zip(values, readings, strict=True)]
    assert np.ptp(offsets) < 0.11 and 0 < offsets[0] < 5  # a label's baseline is under its middle
    assert [reading[2] for reading in readings] == [f"{x}, {y:g}" for x, y in enumerate(values)]


def test_equal_scales_draw_a_square_square():
    corners = np.array([row[:2] for row in on_the_page([0, 5, 5], [0, 0, 5], equal_scales=True)[1]])
    assert np.ptp(corners[:, 0]) == pytest.approx(np.ptp(corners[:, 1]), abs=0.2)


def test_a_field_is_read_at_its_cells_and_a_missing_value_is_not():
    field = Field([0, 10], [1, 2], [[0.5, np.nan], [-3, 4]], "damping", threshold=0)
    texts = [reading[2] for reading in on_the_page([0], [np.nan], field=field)[1]]
    assert texts == ["damping: 0.5 at 0, 1", "damping: -3 at 0, 2", "damping: 4 at 10, 2"]


@pytest.mark.parametrize("values", [[0, 0], [7e9, 7e9], [np.nan, np.nan]])
def test_values_without_a_range_still_get_axes(values):
    texts = on_the_page([13, 13], values)[0].findall(".//{*}text")
    assert sum(text.get("class") == "end" for text in texts) > 1


def test_a_line_passes_through_its_readings_and_breaks_at_a_missing_value():
    svg, readings = on_the_page([0, 1, 2, 3, 4], [5, 6, np.nan, 2, 1], title="<b> & </svg>")
    pieces = [piece.split() for piece in svg.find("svg/g/path").get("d").split("M")[1:]]
    assert np.array(pieces, float).ravel() == pytest.approx(np.ravel([r[:2] for r in readings]))
    assert len(pieces) == 2
    assert svg.find("text[@class='title']").text == "<b> & </svg>"


@pytest.mark.parametrize(("bad_side", "red"), [("below", -3), ("above", 4)])
def test_a_field_is_red_on_its_bad_side(bad_side, red):
    field = Field([0, 10], [1], [[-3, 4]], "damping", threshold=0, bad_side=bad_side)
    svg, _ = on_the_page([], [], field=field)
    cells = sorted(svg.findall("svg/path"), key=lambda cell: float(cell.get("d")[1:].split()[0]))
    colours = [bytes.fromhex(cell.get("fill")[1:]) for cell in cells]
    assert [colour[0] > colour[2] for colour in colours] == [red == -3, red == 4]


def test_a_figure_holds_its_description():
    (axes,) = plate_figure(plate_of([1, 2], [3, 4], y_limits=(0, 9))).axes
    assert axes.lines[0].get_xydata().tolist() == [[1, 3], [2, 4]]
    assert (axes.get_xlabel(), axes.get_ylabel(), axes.get_ylim()) == ("x (m)", "y (N)", (0, 9))


def test_a_title_with_dollar_signs_stays_text():
    plate = plate_of([1], [1], r"blade $\nonsense{$")
    assert rb"\nonsense{" in pictures([plate], "svg")["name.svg"]


def test_an_unknown_ending_is_refused_and_leaves_no_file(tmp_path):
    with pytest.raises(InputError, match="must end in"):
        save_plate(plate_of([1], [1]), tmp_path / "picture.bmp")
    assert not list(tmp_path.iterdir())
