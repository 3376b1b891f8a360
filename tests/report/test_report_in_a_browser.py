"""The page in Chromium, with a script appended that does what a reader would."""

import html
import json
import os
import re
import shutil
import subprocess

import numpy as np
import pytest
from support.batches import entry, write_case
from support.reports import store_runs

from aerolast import load_case, run_batch
from aerolast.report.files import write_report

CHROMIUM = next(filter(None, map(shutil.which, ("chromium", "chromium-browser"))), None)
pytestmark = pytest.mark.skipif(CHROMIUM is None, reason="there is no chromium on PATH")

READER = """<script>
const all = (selector) => [...document.querySelectorAll(selector)];
const look = () => ({
  tables: all(".sensor").filter((one) => one.offsetHeight).map((one) => one.dataset.sensor),
  heading: document.querySelector("#history h3").textContent,
  remark: document.querySelector("#history p").textContent,
  readings: all("#history .is-reading").map((one) => one.textContent),
  labels: all("#history .is-label").map((one) => one.textContent),
  driving: all("#history .curve").findIndex((one) => one.classList.contains("driving")),
});
const seen = {};
for (const key of ["hub/9", "blade_01/0"]) {
  const sensors = document.querySelector("select");
  sensors.value = key.split("/")[0];
  sensors.dispatchEvent(new Event("change"));
  const cell = document.querySelector(`[data-row="${key}"] td`);
  cell.scrollIntoView({ block: "center" });
  const box = cell.getBoundingClientRect();
  document.elementFromPoint(box.x + 5, box.y + 5).click();
  seen[key] = look();
}
all("#verdict [data-link]").at(-1).click();
seen.verdict = look();
const marks = { instant: "#history .instant", marker: "#envelopes .chart .marker" };
for (const [name, mark] of Object.entries(marks)) {
  const drawn = all(mark)[0];
  drawn.scrollIntoView({ block: "center" });
  const box = drawn.getBoundingClientRect();
  const place = { clientX: box.x + box.width / 2, clientY: box.y + box.height / 2, bubbles: true };
  drawn.dispatchEvent(new PointerEvent("pointermove", place));
  seen[name] = document.querySelector("#pointer").textContent;
}
seen.overflow = document.documentElement.scrollWidth - innerWidth;
document.body.replaceChildren(JSON.stringify(seen));
</script>"""

VIEWER = """<script>
const set = (id, value, event) => {
  document.getElementById(id).value = value;
  document.getElementById(id).dispatchEvent(new Event(event));
};
const tip = (kind, blade) => {
  const side = document.querySelectorAll("#motion svg")[1];
  const { x, y } = side.querySelectorAll(`.${kind} .blade`)[blade].points[7];
  return [x, y];
};
const shift = (blade) =>
  Math.hypot(...[0, 1].map((k) => tip("bent", blade)[k] - tip("rigid", blade)[k]));
const look = () => ({
  clock: document.getElementById("clock").textContent,
  shifts: [0, 1, 2].map(shift),
});
const titles = [...document.getElementById("clip").options].map((option) => option.text);
const seen = { titles, opened: look() };
set("scale", 5, "change");
seen.magnified = look();
set("frame", 0, "input");
seen.first = look();
const frames = [];
window.requestAnimationFrame = (callback) => frames.push(callback);
document.getElementById("play").click();
[0, 500].forEach((now) => frames.shift()(now));
seen.played = look();
set("clip", titles.indexOf("tower fore-aft 1"), "change");
seen.mode = look();
document.body.replaceChildren(JSON.stringify(seen));
</script>"""


def chromium(page, *options):
    as_root = hasattr(os, "geteuid") and os.geteuid() == 0
    command = [
        *(CHROMIUM, "--headless", "--disable-gpu", "--disable-quic", "--no-first-run"),
        *("--disable-background-networking", "--disable-component-update", "--disable-sync"),
        *(["--no-sandbox"] if as_root else []),
        *(f"--user-data-dir={page.parent / 'profile'}", "--window-size=1280,800"),
        *options,
        page.as_uri(),
    ]
    return subprocess.run(command, capture_output=True, check=True, timeout=180).stdout.decode()


def seen_by(reader, page):
    page.write_text(page.read_text("utf-8").replace("</body>", f"{reader}</body>"), "utf-8")
    body = re.search("<body[^>]*>(.*)</body>", chromium(page, "--dump-dom"), re.DOTALL)[1]
    return json.loads(html.unescape(body))


def test_a_row_leads_to_its_history(tmp_path):
    runs = store_runs(tmp_path, "key")
    (page,) = write_report(tmp_path)
    seen = seen_by(READER, page)

    hub = {name: factor * history.loads["hub"] for name, (history, factor) in runs.items()}
    run = min(hub, key=lambda name: hub[name][:, 4].min())
    sample, row = hub[run][:, 4].argmin(), seen["hub/9"]
    assert row["tables"] == ["hub"]
    assert row["heading"] == f"min My of hub: {run}, around {0.05 * sample:.2f} s"
    assert (row["driving"], row["labels"][4]) == (4, "My (MN m)")
    readings = [float(text.split()[0].replace("\N{MINUS SIGN}", "-")) for text in row["readings"]]
    wanted = np.append(hub[run][sample] / 1e6, 10 + 0.05 * sample)
    assert readings[:7] == pytest.approx(wanted, rel=1e-3, abs=1e-3)

    assert seen["blade_01/0"]["remark"].startswith("No history was kept")
    assert seen["blade_01/0"]["driving"] == -1
    assert seen["verdict"]["tables"] == ["tower_base"]
    assert seen["instant"].startswith(seen["verdict"]["readings"][0])
    forces = np.array(
        [factor * history.loads["blade"][..., 0] for history, factor in runs.values()]
    )
    ends = np.append(forces.max(axis=(0, 1, 2)), forces.min(axis=(0, 1, 2))) / 1e6
    assert abs(ends - float(seen["marker"].split()[-1])).min() < 1e-3
    assert seen["overflow"] <= 0


def test_the_turbine_moves_around_a_driving_load(tmp_path):
    case = write_case(tmp_path, entry(duration=3), transient=0, output={"histories": "key"})
    result = run_batch(load_case(case), tmp_path / "out", jobs=1)
    seen = seen_by(VIEWER, write_report(result.folder)[0])

    rows = result.envelopes.sensors["blade_00"].extremes
    assert seen["titles"][0] == "blade_00: root flapwise moment, Mx"
    assert seen["opened"]["clock"] == f"{rows.time[6]:.2f} s"
    shifts = np.array(seen["opened"]["shifts"])
    assert shifts.min() > 2
    assert seen["magnified"]["shifts"] == pytest.approx(5 * shifts, rel=1e-3)
    first, played = (float(seen[name]["clock"].split()[0]) for name in ("first", "played"))
    assert (first < 0.1, played - first) == (True, pytest.approx(0.5))
    assert seen["played"]["shifts"] != seen["first"]["shifts"]
    assert (seen["mode"]["clock"], max(seen["mode"]["shifts"]) > 1) == ("", True)


def test_it_prints_on_a_few_pages(tmp_path):
    store_runs(tmp_path)
    chromium(write_report(tmp_path)[0], f"--print-to-pdf={tmp_path / 'report.pdf'}")
    pages = re.findall(rb"/Type /Page\b", (tmp_path / "report.pdf").read_bytes())
    assert 4 <= len(pages) <= 14
