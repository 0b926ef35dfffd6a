-- Long exports that were split into recordings, so that a later export can go on from them.

-- A cell's files in the order of its life. Their rows are numbered through from 0.
CREATE TABLE export (
  id INTEGER PRIMARY KEY,
  cell TEXT NOT NULL,
  name TEXT NOT NULL,
  hash TEXT NOT NULL,
  started_at TEXT,
  rows INTEGER NOT NULL,
  first_s REAL,
  last_s REAL
);

CREATE TABLE export_step (
  export INTEGER NOT NULL REFERENCES export,
  first_row INTEGER NOT NULL,
  cycle INTEGER NOT NULL,
  cycler_step INTEGER,
  start_s REAL,
  end_s REAL,
  charge_ah REAL,
  end_v REAL,
  gap INTEGER NOT NULL,
  PRIMARY KEY (export, first_row)
) WITHOUT ROWID;

-- Where a recording begins in that life, and whether it was found to be a checkup.
CREATE TABLE span (
  recording INTEGER PRIMARY KEY REFERENCES recording,
  first_row INTEGER NOT NULL,
  is_checkup INTEGER NOT NULL,
  cycle INTEGER NOT NULL,
  start_s REAL
);
