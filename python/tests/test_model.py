from __future__ import annotations

from pathlib import Path

import pandas
import pytest
from conftest import run

import cellrig


@pytest.fixture(scope="module")
def exported(db: Path, tmp_path_factory: pytest.TempPathFactory) -> Path:
    folder = tmp_path_factory.mktemp("exported")
    run("fit", "--db", db, "--out", folder / "model.json")
    run(
        *("export", "--model", folder / "model.json", "--model-table", folder / "table.json"),
        *("--pybamm", folder, "--soh", "91.3%"),
    )
    return folder


def test_the_table_gives_javas_values_between_its_nodes(exported: Path) -> None:
    model = cellrig.Model.load(exported / "table.json")
    for soc, ocv_v in pandas.read_csv(exported / "ocv.csv").query("0.05 < SoC < 1").to_numpy():
        assert model.ocv_v(soc, 0.913) == pytest.approx(ocv_v, abs=0.0005)
    for celsius, _, soc, ohm in pandas.read_csv(exported / "R0.csv").to_numpy():
        assert model.r0_ohm(soc, 0.913, celsius) == pytest.approx(ohm, rel=0.005)
    assert model.ocv_v(1.02) > model.ocv_v(1.01) > model.ocv_v(1)


def test_a_model_file_is_told_from_a_table(exported: Path) -> None:
    with pytest.raises(cellrig.CellrigError, match="--model-table"):
        cellrig.Model.load(exported / "model.json")


def test_a_polynomial_is_evaluated_as_it_stands() -> None:
    row = pandas.Series({"cell": "A", **{f"c{power}": power % 3 for power in range(10)}})
    assert cellrig.polynomial(row, 2) == 2 + 8 + 16 + 64 + 128 + 512
    assert list(cellrig.polynomial(row, pandas.Series([0, 1]))) == [0, 9]
