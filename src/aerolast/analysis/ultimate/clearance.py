"""The distance from the blade tips to the tower, with the elastic deflection factored."""

from collections import defaultdict
from dataclasses import dataclass, field

import numpy as np

from aerolast.analysis.stored.runs import StoredRun
from aerolast.analysis.ultimate.characteristic.seeds import averaged_count, group_of, statistic_of
from aerolast.results.names import in_numeric_order


@dataclass(frozen=True, kw_only=True)
class Approach:
    """One instant of one blade. Lengths are in m."""

    distance: float  # from the tip to the tower's surface, as simulated
    deflection: float  # what blade and tower have lost of their undeflected distance
    factor: float  # for the load, the material and the consequences of failure together
    run: str
    dlc: str
    blade: int  # from 1
    time: float  # s
    unstable: bool

    @property
    def undeflected(self) -> float:
        return self.distance + self.deflection

    @property
    def factored(self) -> float:
        """The distance with the factor on the deflection. One away from the tower gets none."""
        return self.distance - (self.factor - 1) * max(self.deflection, 0.0)


@dataclass(frozen=True, kw_only=True)
class SeedClearance:
    """A load case's statistic of the least factored distances of one group of seeds."""

    factored: float  # m
    group: str
    runs: int


@dataclass(frozen=True, kw_only=True)
class Clearance:
    by_dlc: dict[str, Approach]  # the least factored distance of each
    closest: Approach  # the least distance without factors
    over_seeds: dict[str, SeedClearance] = field(default_factory=dict)  # the least of each DLC
    standard: bool = False  # the verdict is on those, and not on the worst run

    @property
    def governing(self) -> Approach:
        return min(self.by_dlc.values(), key=lambda approach: approach.factored)

    @property
    def least(self) -> float:
        return self.closest.distance

    @property
    def factored(self) -> float:
        return self.governing.factored

    def judged(self, dlc: str) -> float:
        """The distance that the verdict is on. No statistic excuses a strike."""
        if self.standard and self.by_dlc[dlc].distance > 0:
            return self.over_seeds[dlc].factored
        return self.by_dlc[dlc].factored

    @property
    def margin(self) -> float:
        margin = min(map(self.judged, self.by_dlc))
        return margin if self.least > 0 else min(margin, self.least)

    @property
    def passes(self) -> bool:
        return self.margin > 0

    @property
    def remark(self) -> str:
        """A sentence on the statistics over seeds, if they say more than the worst run does."""
        least = min(self.over_seeds.values(), key=lambda group: group.factored, default=None)
        if least is None or least.factored == self.factored:
            return ""
        use = (
            "The verdict is on that" if self.standard else "`characteristic: standard` judges that"
        )
        return (
            f"That is the worst run. By the load cases' statistics over seeds, "
            f"{least.factored:.2f} m are left, in {least.group}. {use}."
        )


class ClosestApproaches:
    """Takes runs one at a time. `factor` multiplies each run's own."""

    def __init__(self, factor: float, standard: bool) -> None:
        self._factor, self._standard = factor, standard
        self._by_dlc: dict[str, Approach] = {}
        self._closest: Approach | None = None
        self._groups: dict[tuple[str, str, str], list[float]] = defaultdict(list)

    def add(self, run: StoredRun) -> None:
        passages = run.summary.get("clearance", {}).get("passages")
        if passages is None:
            return
        dlc, factor = run.header.dlc, run.header.safety_factor * self._factor
        unstable = run.instability is not None

        def approach(index: int) -> Approach:
            values = dict(zip(passages.dtype.names or (), passages[index].tolist(), strict=True))
            return Approach(**values, factor=factor, run=run.name, dlc=dlc, unstable=unstable)

        factored = passages["distance"] - (factor - 1) * np.maximum(passages["deflection"], 0)
        worst, closest = approach(factored.argmin()), approach(0)
        group = group_of(dlc, run.header.labels, run.name)
        self._groups[*group, statistic_of(run)].append(worst.factored)
        if dlc not in self._by_dlc or worst.factored < self._by_dlc[dlc].factored:
            self._by_dlc[dlc] = worst
        if self._closest is None or closest.distance < self._closest.distance:
            self._closest = closest

    def result(self) -> Clearance | None:
        if self._closest is None:
            return None
        over_seeds: dict[str, SeedClearance] = {}
        for (dlc, group, statistic), runs in self._groups.items():
            factored = float(np.mean(sorted(runs)[: averaged_count(statistic, len(runs))]))
            if dlc not in over_seeds or factored < over_seeds[dlc].factored:
                over_seeds[dlc] = SeedClearance(factored=factored, group=group, runs=len(runs))
        return Clearance(
            by_dlc={dlc: self._by_dlc[dlc] for dlc in in_numeric_order(self._by_dlc)},
            closest=self._closest,
            over_seeds=over_seeds,
            standard=self._standard,
        )
