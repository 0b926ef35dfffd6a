"""Learns SOH from the charge that a cell takes, or gives, between two voltages.

For each case, it measures the same voltage window in every sweep of the training cells that ran
at a like current, and fits a line from that charge to their SOH. It uses no model.

    cellrig validate --db lab.db --estimator bayes --estimator-command "python regression.py"
"""

from __future__ import annotations

from collections import deque
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

import cellrig


class Sweep(NamedTuple):
    """A stretch at a steady current. Voltage and charge are signed so that both rise."""

    current_a: float
    voltage_v: np.ndarray
    share: np.ndarray
    soh: float

    @classmethod
    def of(cls, rows: np.ndarray, new_capacity_ah: float, soh: float = np.nan) -> Sweep:
        """From rows of current, voltage and moved charge, leaving out rests and holds."""
        current_a = rows[np.abs(rows[:, 0]).argsort()[len(rows) * 3 // 4], 0]
        sign = np.sign(current_a)
        share = sign * rows[:, 2].cumsum() / new_capacity_ah
        steady = np.abs(rows[:, 0] - current_a) <= 0.05 * abs(current_a)
        return cls(current_a, np.maximum.accumulate(sign * rows[steady, 1]), share[steady], soh)

    def between(self, low_v: float, high_v: float) -> float:
        ends = np.interp([low_v, high_v], self.voltage_v, self.share, left=np.nan, right=np.nan)
        return float(ends[1] - ends[0])


class Regression(cellrig.Estimator):
    sweeps: list[Sweep] = []

    @classmethod
    def train(cls, model: cellrig.Model, recordings: Sequence[cellrig.Recording]) -> None:
        for recording in recordings:
            loaded = recording.samples.query(f"abs(current_a) > {recording.capacity_ah / 100}")
            turns = (loaded.current_a > 0).diff().ne(False).cumsum()
            for _, leg in loaded.groupby(turns):
                if abs(leg.moved_ah.sum()) > 0.5 * recording.capacity_ah and recording.soh > 0.75:
                    rows = leg[["current_a", "voltage_v", "moved_ah"]].to_numpy()
                    cls.sweeps.append(Sweep.of(rows, recording.new_capacity_ah, recording.soh))

    def __init__(self) -> None:
        self.rows: deque[tuple[float, float, float]] = deque(maxlen=50_000)

    def accept(self, sample: cellrig.Sample) -> None:
        if abs(sample.current_a) > self.start.new_capacity_ah / 100:
            if self.rows and self.rows[-1][0] * sample.current_a < 0:
                self.rows.clear()
            self.rows.append((sample.current_a, sample.voltage_v, sample.moved_ah))

    def estimate(self) -> cellrig.Estimate:
        if len(self.rows) < 10:
            return cellrig.Estimate(declined="it has seen too little of one sweep")
        own = Sweep.of(np.array(self.rows), self.start.new_capacity_ah)
        window = own.voltage_v[0], own.voltage_v[-1] - 0.005
        alike = [it for it in self.sweeps if abs(it.current_a / own.current_a - 1) < 0.1]
        points = np.array([(it.between(*window), it.soh) for it in alike]).reshape(-1, 2)
        shares, sohs = points[points[:, 0] > 0].T
        if len(sohs) < 6 or not own.between(*window) > 0:
            return cellrig.Estimate(declined="too few training sweeps cover this window")
        line = np.polyfit(shares, sohs, 1)
        sigma = np.std(sohs - np.polyval(line, shares), ddof=2)
        return cellrig.Estimate(soh=np.polyval(line, own.between(*window)), soh_sigma=sigma)


if __name__ == "__main__":
    cellrig.serve(Regression)
