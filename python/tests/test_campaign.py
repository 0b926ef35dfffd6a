"""Simulated campaigns, with an estimator in Python and with orders from Python."""

from __future__ import annotations

import json
import math
import subprocess
import sys
import time
from pathlib import Path

import pytest
from conftest import LAUNCHER, ROOT, run

import cellrig

LAB = """
instruments: {cycler: {driver: simulated}}
channels:
  ch1: {instrument: cycler, channel: 1}
  ch2: {instrument: cycler, channel: 2}
simulation: {seed: 1, aging_factor: 100}
"""

CAMPAIGN = """
cell_type:
  capacity: 5 Ah
  cutoffs: {full: 4.2 V, empty: 2.75 V}
  trip_limits: {min_voltage: 2.5 V, max_voltage: 4.25 V, max_charge_current: 1.5C,
    max_discharge_current: 3C, min_temperature: 0 degC, max_temperature: 60 degC}
  %s
cells: {A1: ch1, A2: ch2}
aging: {protocol: cycle-aging, with: {charge_rate: 0.5C, discharge_rate: 0.5C}}
checkup: {every: 2 cycles, tests: [incremental-ocv]}
end: {cycles: 4}
logging: {sample_period: 5 s}
"""


@pytest.fixture(autouse=True)
def own_folders(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setenv("CELLRIG_HOME", str(tmp_path / "home"))
    monkeypatch.setenv("CELLRIG_BENCH_DIR", str(tmp_path / "bench"))
    (tmp_path / "lab.yaml").write_text(LAB)
    (tmp_path / "campaign.yaml").write_text(CAMPAIGN % "")


def test_the_example_ekf_runs_live_beside_a_program_that_crashes(tmp_path: Path) -> None:
    (tmp_path / "broken.py").write_text("import missing_module")
    examples = ROOT / "python" / "examples"
    scripts = [examples / "ekf.py", examples / "regression.py", tmp_path / "broken.py"]
    flags = [f'--estimator-command="{sys.executable}" "{script}"' for script in scripts]
    run("run", tmp_path / "campaign.yaml", "--speed", "max", "--no-dashboard", *flags)

    study = cellrig.open(tmp_path / "lab.db")
    assert set(study.cell_status().state) == {"finished"}
    ekf = study.estimates(estimator="python-ekf").dropna(subset=["coulomb_soc"])
    assert len(ekf) > 500 and ekf.declined.isna().all()
    assert (ekf.soc - ekf.coulomb_soc).abs().median() < 0.03
    assert study.estimates(estimator="bayes").soc.notna().any()
    assert study.estimates(estimator="regression").size
    warnings = study.events(level="warning").message
    assert warnings.str.contains("missing_module").sum() == 1
    assert not warnings.str.contains("python-ekf|regression").any()


def test_a_campaign_leaves_its_electrode_curves_in_the_study(tmp_path: Path) -> None:
    shares = [k / 200 for k in range(201)]
    curves = {
        "n.csv": [0.1 + 0.9 * math.exp(-12 * x) for x in shares],
        "p.csv": [4.35 - 0.8 * y for y in shares],
    }
    for name, volts in curves.items():
        rows = "".join(f"{x},{v}\n" for x, v in zip(shares, volts))
        (tmp_path / name).write_text("stoichiometry,voltage\n" + rows)
    campaign = tmp_path / "campaign.yaml"
    campaign.write_text(CAMPAIGN % "electrodes: {negative: p.csv, positive: n.csv}")
    check = subprocess.run([LAUNCHER, "check", campaign], capture_output=True, text=True)
    assert check.returncode == 2 and "swapped" in check.stderr

    campaign.write_text(CAMPAIGN % "electrodes: {negative: n.csv, positive: p.csv}")
    run("run", campaign, "--speed", "max", "--no-dashboard")
    rows = json.loads(run("modes", "--db", tmp_path / "lab.db", "--json"))
    assert [row["checkup"] for row in rows] == [0, 1, 2] * 2


def test_a_run_is_steered(tmp_path: Path) -> None:
    db = tmp_path / "lab.db"
    with pytest.raises(cellrig.CellrigError, match="no run of yours"):
        cellrig.connect(db)
    words = [LAUNCHER, "run", str(tmp_path / "campaign.yaml"), "--no-dashboard"]
    with subprocess.Popen(words, stdout=subprocess.DEVNULL) as process:
        try:
            steered = started(db, process)
            assert "A1" in steered.pause("A1")
            assert steered.status().set_index("cell").state["A1"] == "paused"
            steered.resume("A1")
            steered.note("Holder tightened", cell="A2")
            assert "A2" in steered.test("A2", "hppc")
            with pytest.raises(cellrig.CellrigError, match="B7"):
                steered.skip("B7")
            with pytest.raises(cellrig.CellrigError, match="token"):
                cellrig.connect(steered.address, token="wrong").checkup("A1")
            steered.stop()
            process.wait(timeout=300)
        finally:
            process.terminate()
    assert list(cellrig.open(db).notes(cell="A2").text) == ["Holder tightened"]


def started(db: Path, process: subprocess.Popen[bytes]) -> cellrig.Run:
    while process.poll() is None:
        try:
            steered = cellrig.connect(db)
            if list(steered.status().get("state", [])) == ["running"] * 2:
                return steered
        except cellrig.CellrigError:
            pass
        time.sleep(0.2)
    raise AssertionError("the run ended by itself")
