from __future__ import annotations

import json
import subprocess
import sys
from pathlib import Path

from conftest import LAUNCHER, ROOT, run


def command(script: Path) -> str:
    return f'"{sys.executable}" "{script}"'


def test_both_examples_are_scored_beside_bayes_and_beat_the_mean(db: Path) -> None:
    examples = ROOT / "python" / "examples"
    result = json.loads(
        run(
            *("validate", "--db", db, "--estimator", "bayes", "--json"),
            *("--estimator-command", command(examples / "ekf.py")),
            *("--estimator-command", command(examples / "regression.py")),
        )
    )
    windows = [row for row in result["summary"] if row["kind"] == "window"]
    assert [row["estimator"] for row in windows] == ["bayes", "python-ekf", "regression"]
    for row in windows:
        assert row["cases"] > 50 and row["declined"] == 0
        assert row["soh_rmse"] < 0.8 * row["baseline_soh_rmse"]
    assert windows[1]["soc_rmse"] < 0.03


def test_printing_does_no_harm_and_an_exception_is_shown(db: Path, tmp_path: Path) -> None:
    script = tmp_path / "mine.py"
    script.write_text(
        """
import os
import cellrig

class Mine(cellrig.Estimator):
    def accept(self, sample):
        os.write(1, b"from a compiled library\\n")

    def estimate(self):
        print("R0 is", self.model.r0_ohm(0.5), "at", self.start.new_capacity_ah, "Ah")
        raise ValueError("the filter diverged")

cellrig.serve(Mine)
"""
    )
    words = [LAUNCHER, "validate", "--db", str(db), "--estimator-command", command(script)]
    said = subprocess.run(words, capture_output=True, text=True).stderr
    assert "the estimator mine ended with exit code 1" in said
    assert "R0 is 0.0" in said
    assert "ValueError: the filter diverged" in said


def test_an_estimator_does_not_wait_for_pandas() -> None:
    check = "import sys, cellrig; sys.exit('pandas' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", check]).returncode == 0
