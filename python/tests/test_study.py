from __future__ import annotations

from pathlib import Path

import pytest

import cellrig


def test_every_view_is_a_data_frame(db: Path) -> None:
    study = cellrig.open(db)
    assert {"samples", "checkups", "steps", "notes"} <= set(study.views())
    for view in study.views():
        assert len(getattr(study, view)().columns) > 1
    checkups = study.checkups()
    assert checkups.cell.nunique() == 3
    assert (checkups.groupby("cell").soh.first() == 1).all()


def test_filters_take_a_value_a_list_or_numpys_numbers(db: Path) -> None:
    study = cellrig.open(db)
    recordings = study.recordings()
    first, second = recordings.recording.to_numpy()[:2]
    assert len(study.samples(recording=first)) == recordings.samples[0]
    assert len(study.samples(recording=[first, second])) == recordings.samples[:2].sum()
    assert len(study.recordings(spoiled=None)) == len(recordings)
    assert study.checkups(cell="x' OR '1' = '1").empty


def test_mistakes_name_what_there_is(db: Path, tmp_path: Path) -> None:
    study = cellrig.open(db)
    with pytest.raises(cellrig.CellrigError, match="no column 'cel'. It has cell, checkup"):
        study.checkups(cel="A")
    with pytest.raises(AttributeError, match="no view 'checkup'.*checkups"):
        study.checkup()
    with pytest.raises(cellrig.CellrigError, match="no such file"):
        cellrig.open(tmp_path / "missing.db")
    assert not (tmp_path / "missing.db").exists()
    (tmp_path / "text.db").write_text("time,voltage\n" * 100)
    with pytest.raises(cellrig.CellrigError, match="text.db.*not a database"):
        cellrig.open(tmp_path / "text.db")


def test_a_study_cannot_be_changed(db: Path) -> None:
    with pytest.raises(cellrig.CellrigError, match="readonly"):
        cellrig.open(db).sql("DELETE FROM checkup")
