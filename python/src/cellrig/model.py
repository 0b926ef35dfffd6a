"""A fitted model, evaluated from the values that cellrig exports."""

from __future__ import annotations

import json
import math
import os
from bisect import bisect_right
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from cellrig.errors import CellrigError


class Model:
    """The circuit V = OCV + R0 I + U1 + U2, interpolated in cellrig's table of it.

    SOC and SOH are fractions. Beyond the fitted ranges a value is that of the nearer end, except
    that the OCV goes on in a straight line past empty and full. With no temperature, the model's
    reference is assumed.
    """

    def __init__(self, table: Mapping[str, Any]) -> None:
        self.table = table
        self.new_capacity_ah: float = table["new_capacity_ah"]
        self.reference_c: float = table["reference_c"]
        self.voltage_rmse_v: float | None = table["voltage_rmse_v"]
        self.tau1_s: float = table["tau1_s"]
        self.tau2_s: float = table["tau2_s"]

    @classmethod
    def load(cls, path: str | os.PathLike[str]) -> Model:
        """Reads the file of ``cellrig export --model-table``."""
        try:
            return cls(json.loads(Path(path).read_bytes()))
        except (ValueError, KeyError, TypeError):
            raise CellrigError(
                f"{path} is not a model table."
                " Make one with: cellrig export --model model.json --model-table table.json"
            ) from None

    def ocv_v(self, soc: float, soh: float = 1, temperature_c: float | None = None) -> float:
        """The open-circuit voltage, midway between the charge and the discharge curve."""
        return self._at("ocv_v", soc, soh, temperature_c)

    def hysteresis_v(self, soc: float, soh: float = 1, temperature_c: float | None = None) -> float:
        """What the charge curve adds to the OCV, and the discharge curve takes from it."""
        return self._at("hysteresis_v", soc, soh, temperature_c)

    def r0_ohm(self, soc: float, soh: float = 1, temperature_c: float | None = None) -> float:
        """The series resistance."""
        return self._at("r0_ohm", soc, soh, temperature_c)

    def r1_ohm(self, soc: float, soh: float = 1, temperature_c: float | None = None) -> float:
        """The resistance of the faster RC pair, whose time constant is ``tau1_s``."""
        return self._at("r1_ohm", soc, soh, temperature_c)

    def r2_ohm(self, soc: float, soh: float = 1, temperature_c: float | None = None) -> float:
        """The resistance of the slower RC pair, whose time constant is ``tau2_s``."""
        return self._at("r2_ohm", soc, soh, temperature_c)

    def _at(self, quantity: str, soc: float, soh: float, temperature_c: float | None) -> float:
        if temperature_c is None or math.isnan(temperature_c):
            temperature_c = self.reference_c
        by_soc = _weights(self.table["soc"], soc, extend=quantity == "ocv_v")
        by_soh = _weights(self.table["soh"], soh)
        value = 0.0
        for layer, layer_weight in _weights(self.table["temperature_c"], temperature_c):
            for row, row_weight in by_soh:
                values = self.table[quantity][layer][row]
                for column, weight in by_soc:
                    value += layer_weight * row_weight * weight * values[column]
        return value


def _weights(axis: list[float], at: float, extend: bool = False) -> list[tuple[int, float]]:
    if len(axis) == 1:
        return [(0, 1.0)]
    above = bisect_right(axis, at, 1, len(axis) - 1)
    share = (at - axis[above - 1]) / (axis[above] - axis[above - 1])
    if not extend:
        share = min(max(share, 0.0), 1.0)
    return [(above - 1, 1 - share), (above, share)]


def polynomial(row: Any, soc: Any) -> Any:
    """Evaluates a row of ``cellrig export --polynomials``, at one SOC or an array of them."""
    return sum(float(row[f"c{power}"]) * soc**power for power in range(10))
