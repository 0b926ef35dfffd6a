"""The tests run the real cellrig: the one that CELLRIG names, or else this checkout's."""

from __future__ import annotations

import os
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
LAUNCHER = os.environ.get("CELLRIG", str(ROOT / "cellrig"))
SHARED = Path(os.environ.get("CELLRIG_SHARED", ROOT.parent / "shared"))


def run(*words: object) -> str:
    done = subprocess.run([LAUNCHER, *map(str, words)], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout


@pytest.fixture(scope="session")
def db(tmp_path_factory: pytest.TempPathFactory) -> Path:
    """The three aged cells of the RWTH set, at every other checkup, under an awkward path."""
    data = SHARED / "data" / "rwth-ur18650e"
    if not data.is_dir():
        pytest.skip(f"reference data is missing: {data}")
    import pandas

    folder = tmp_path_factory.mktemp("study") / "50% #1 ä?"
    folder.mkdir()
    manifest = pandas.read_csv(data / "manifest.csv")
    manifest["file"] = [data / name for name in manifest.file]
    kept = sorted(set(manifest.checkup))[::2]
    manifest[manifest.checkup.isin(kept)].to_csv(folder / "manifest.csv", index=False)
    run("import", "--manifest", folder / "manifest.csv", "--db", folder / "lab.db")
    return folder / "lab.db"
