"""The report's HTML. The template escapes all that it is given, so users' names stay text."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined

from aerolast.analysis.fatigue.figures import fatigue_plates, power_plate
from aerolast.analysis.fatigue.result import Fatigue
from aerolast.analysis.stability.cures import Cure
from aerolast.analysis.strength.figures import strength_plates
from aerolast.analysis.strength.result import Strength
from aerolast.analysis.ultimate.figures import envelope_plates, stable_plates
from aerolast.analysis.ultimate.result import Envelopes
from aerolast.charts.description import Plate
from aerolast.charts.svg import chart_svg, swatch_svg
from aerolast.design.sizing.figures import sizing_plate
from aerolast.design.sizing.result import Sizing
from aerolast.report import provenance, summary_tables
from aerolast.report.campbell_charts import Campbell
from aerolast.report.excerpts import BLANK
from aerolast.report.inventory import Inventory
from aerolast.report.platform import platform_checks, platform_table
from aerolast.report.statistics import statistics_plates
from aerolast.report.strength_tables import report_tables
from aerolast.report.verdict import clearance_table, dlc_table, strength_checks, verdict_on
from aerolast.summary.extremes import EXTREMES
from aerolast.version import __version__

_PRINTED_SENSORS = ("blade_00", "hub", "tower_top", "tower_base", "mudline")
_AXES = {
    "section": "x to the trailing edge, y to the pressure side, z to the tip, in the section frame",
    "principal": "x and y along the section's principal axes of bending, z to the tip",
    "root": "x to the trailing edge, y to the pressure side, z to the tip, in the pitching frame",
    "file": "those of the other code's file",
    "hub": "x along the shaft downwind, y to the left, z up; the frame does not rotate",
}
_TOWER_AXES = "x downwind, y to the left, z up"


@dataclass(frozen=True, eq=False, kw_only=True)
class Findings:
    """All that a report says."""

    folder: Path
    inventory: Inventory
    envelopes: Envelopes
    fatigue: Fatigue
    campbell: Campbell | str  # or why there is none
    cures: tuple[Cure, ...] = ()
    strengths: Sequence[Strength] = ()  # of all runs, of the stable ones, or both
    sizing: Sizing | None = None
    excerpts: dict[str, Any]  # like the next, packed for the page's scripts
    motion: dict[str, Any] | None

    def plates(self) -> dict[str, list[Plate]]:
        """By the section that they are in."""
        curve = self.fatigue.power_curve
        return {
            "envelopes": [*envelope_plates(self.envelopes), *stable_plates(self.envelopes)],
            "statistics": statistics_plates(self.inventory.runs),
            "fatigue": fatigue_plates(self.fatigue),
            "strength": [
                *([sizing_plate(self.sizing)] if self.sizing else []),
                *(plate for one in self.strengths for plate in strength_plates(one)),
            ],
            "power": [power_plate(curve)] if curve else [],
            "campbell": [] if isinstance(self.campbell, str) else self.campbell.plates,
        }


def report_html(findings: Findings) -> str:
    templates = Environment(
        loader=PackageLoader("aerolast.report", "templates"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    templates.globals |= {"chart_svg": chart_svg, "swatch_svg": swatch_svg, "blank": BLANK}
    return templates.get_template("report.html").render(_values(findings))


def _values(findings: Findings) -> dict[str, Any]:
    inventory, envelopes, fatigue = findings.inventory, findings.envelopes, findings.fatigue
    manifest, campbell = inventory.manifest, findings.campbell
    variant = next((run.labels["variant"] for run in inventory.runs if "variant" in run.labels), "")
    case = Path(manifest.case_file).name if manifest else findings.folder.resolve().name
    largest = summary_tables.largest_rows(envelopes)
    return {
        "turbine": inventory.inputs.get("turbine", {}).get("name", ""),
        "case": f"{case}, variant {variant}" if variant else case,
        "version": __version__,
        "date": provenance.today(),
        "verdict": verdict_on(inventory.runs, envelopes, fatigue, campbell),
        "driving": summary_tables.driving_table(envelopes),
        "driving_rows": [f"{cells[0]}/{row}" for row, cells in largest],
        "stable": envelopes.stable and summary_tables.driving_table(envelopes.stable),
        "cures": findings.cures and summary_tables.cure_table(findings.cures),
        "advice": findings.cures and summary_tables.cure_advice(findings.cures),
        "characteristic": envelopes.characteristic
        and summary_tables.characteristic_table(envelopes),
        "clearance": envelopes.clearance and clearance_table(envelopes.clearance),
        "platform": platform_table(envelopes),
        "platform_checks": list(platform_checks(envelopes)),
        "by_dlc": dlc_table(inventory.runs),
        "plates": findings.plates(),
        "sensors": list(_sensors(envelopes)),
        "excerpts": findings.excerpts,
        "motion": findings.motion,
        "fatigue": fatigue.runs and summary_tables.fatigue_table(fatigue),
        "strength_checks": list(strength_checks(findings.strengths, findings.sizing)),
        "strength": list(report_tables(findings.strengths, findings.sizing)),
        "campbell": campbell if isinstance(campbell, str) else campbell.verdict.text,
        "inputs": provenance.inputs_table(inventory, findings.folder),
        "load_cases": provenance.load_case_table(inventory.runs),
        "case_text": provenance.case_text(inventory),
        "settings": provenance.settings_tables(inventory, fatigue.settings),
        "notes": provenance.note_tables((*envelopes.notes, *fatigue.notes)),
    }


def _sensors(envelopes: Envelopes) -> Iterator[dict[str, Any]]:
    for name, sensor in envelopes.sensors.items():
        rows, place = sensor.extremes, ""
        if sensor.span is not None:
            place = f", at {100 * sensor.span:.1f} % of the length"
        elif sensor.height is not None:
            place = f", at a height of {sensor.height:.1f} m"
        yield {
            "name": name,
            "title": name + place,
            "axes": _AXES.get(sensor.frame, _TOWER_AXES),
            "printed": name in _PRINTED_SENSORS,
            "rows": [
                {
                    "extreme": extreme,
                    "loads": [f"{load / 1e3:z,.1f}" for load in rows.loads[at].tolist()],
                    "dlc": rows.dlc[at],
                    "run": summary_tables.marked(rows.run[at], rows.unstable[at]),
                    "blade": rows.blade[at] or "",
                    "time": f"{rows.time[at]:.2f}",
                    "factor": f"{rows.safety_factor[at]:.4g}",
                }
                for at, extreme in enumerate(EXTREMES)
            ],
        }
