"""Charts of the runs' statistics against wind speed."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from aerolast.analysis.fatigue.figures import (
    MEAN_WIND,
    mean_and_deviation,
)
from aerolast.basics.checks import Array
from aerolast.charts.description import COLOURS, Chart, Plate, Series
from aerolast.charts.units import shown_units
from aerolast.report.inventory import STATISTICS_CHANNELS, RunEntry
from aerolast.results.names import in_numeric_order
from aerolast.solver.output.channels import CHANNEL_UNITS


def statistics_plates(runs: Sequence[RunEntry]) -> list[Plate]:
    """Of normal production; where there is none, of all runs."""
    known = [run for run in runs if run.statistics and "wind_speed" in run.labels]
    normal = [run for run in known if run.in_normal_production]
    chosen = normal or known
    charts = [
        _statistics_chart(channel, title, chosen)
        for channel, title in STATISTICS_CHANNELS.items()
        if chosen and all(channel in run.statistics for run in chosen)
    ]
    which = "production in normal turbulence" if normal else "every kind"
    dlcs = ", ".join(in_numeric_order(run.dlc for run in chosen if run.dlc))
    caption = (
        f"Of the runs of {which}{dlcs and f' (DLC {dlcs})'}, over all their seeds, yaw errors and "
        "blades. Without safety factors."
    )
    return [Plate("statistics", "Statistics against wind speed", caption, charts)] if charts else []


def _statistics_chart(channel: str, title: str, runs: Sequence[RunEntry]) -> Chart:
    by_speed = defaultdict(list)
    for run in runs:
        rows = run.statistics[channel]
        weights = np.full(len(rows), float(run.labels.get("duration", 1.0)))
        by_speed[float(run.labels["wind_speed"])].append(np.column_stack([rows, weights]))
    speeds = np.array(sorted(by_speed))
    pooled = np.array([_pooled(np.concatenate(by_speed[speed])) for speed in speeds.tolist()])
    own_units = CHANNEL_UNITS.get(channel) or CHANNEL_UNITS[f"{channel}1"]
    units, factor = shown_units(own_units, pooled, channel)
    mean, deviation, least, greatest = factor * pooled.T
    series = [
        Series(speeds, greatest, "maximum", COLOURS[1], "--", "^", 1.0),
        *mean_and_deviation(speeds, mean, deviation),
        Series(speeds, least, "minimum", COLOURS[2], "--", "v", 1.0),
    ]
    if channel == "tower_clearance":  # all but its least value is of a blade far from the tower
        series = series[-1:]
    return Chart(title, MEAN_WIND, f"{channel.replace('_', ' ')} ({units})", series)


def _pooled(rows: Array) -> tuple[float, float, float, float]:
    """Mean, deviation, least and greatest of histories end to end, from each one's, and length."""
    means, deviations, least, greatest, durations = rows.T
    mean = np.average(means, weights=durations)
    variance = np.average(deviations**2 + (means - mean) ** 2, weights=durations)
    return mean, float(np.sqrt(variance)), least.min(), greatest.max()
