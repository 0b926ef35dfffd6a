-- Format 1 of a study. Tables have singular names and are cellrig's own; people read the views.
-- Wall times are ISO 8601 text in UTC. Bench time is seconds since the campaign began.

-- One row. The id tells this study from any other that a bench of the same name has run.
CREATE TABLE study (id TEXT NOT NULL);
INSERT INTO study VALUES (lower(hex(randomblob(8))));

CREATE TABLE run (
  id INTEGER PRIMARY KEY,
  at TEXT NOT NULL,
  began TEXT NOT NULL,
  campaign TEXT NOT NULL,
  bench TEXT NOT NULL,
  simulated INTEGER NOT NULL,
  program_version TEXT NOT NULL
);

CREATE TABLE run_file (
  run INTEGER NOT NULL REFERENCES run,
  path TEXT NOT NULL,
  content TEXT NOT NULL,
  PRIMARY KEY (run, path)
);

CREATE TABLE cell (
  id INTEGER PRIMARY KEY,
  name TEXT NOT NULL UNIQUE,
  nominal_capacity_ah REAL,
  full_v REAL,
  empty_v REAL
);

CREATE TABLE recording (
  id INTEGER PRIMARY KEY,
  cell TEXT NOT NULL REFERENCES cell (name),
  name TEXT NOT NULL,
  checkup INTEGER,
  temperature_c REAL,
  bench_time_s REAL,
  started_at TEXT,
  ended INTEGER NOT NULL DEFAULT 0,
  spoiled TEXT,
  samples INTEGER NOT NULL DEFAULT 0,
  first_s REAL,
  last_s REAL,
  -- Of an imported file; a line per warning.
  source_hash TEXT,
  source_format TEXT,
  source_warnings TEXT
);
CREATE INDEX recording_by_cell ON recording (cell);

-- Samples are whole numbers of us, uV, nA, millidegrees and nAh. To keep them short, each is
-- stored as (value - base) / unit, with the base and unit of its block: the 256 samples that share
-- seq / 256. A block also holds their extremes, from which long spans are drawn.
CREATE TABLE block (
  recording INTEGER NOT NULL REFERENCES recording,
  number INTEGER NOT NULL,
  time_base INTEGER NOT NULL, time_unit INTEGER NOT NULL,
  voltage_base INTEGER NOT NULL, voltage_unit INTEGER NOT NULL,
  current_base INTEGER NOT NULL, current_unit INTEGER NOT NULL,
  temperature_base INTEGER NOT NULL, temperature_unit INTEGER NOT NULL,
  chamber_base INTEGER NOT NULL, chamber_unit INTEGER NOT NULL,
  counter_base INTEGER NOT NULL, counter_unit INTEGER NOT NULL,
  step_base INTEGER NOT NULL,
  time_min INTEGER, time_max INTEGER,
  voltage_min INTEGER, voltage_max INTEGER,
  current_min INTEGER, current_max INTEGER,
  temperature_min INTEGER, temperature_max INTEGER,
  PRIMARY KEY (recording, number)
) WITHOUT ROWID;

CREATE TABLE sample (
  recording INTEGER NOT NULL,
  seq INTEGER NOT NULL,
  time INTEGER,
  voltage INTEGER,
  current INTEGER,
  temperature INTEGER,
  chamber INTEGER,
  counter INTEGER,
  -- 2 * (step - step_base), plus 1 on the first sample after a gap.
  mark INTEGER,
  PRIMARY KEY (recording, seq)
) WITHOUT ROWID;

CREATE TABLE step (
  recording INTEGER NOT NULL REFERENCES recording,
  step INTEGER NOT NULL,
  cycle INTEGER NOT NULL,
  cycler_step INTEGER,
  instruction TEXT NOT NULL,
  start_s REAL,
  end_s REAL,
  first_seq INTEGER NOT NULL,
  charge_ah REAL,
  end_reason TEXT,
  PRIMARY KEY (recording, step)
) WITHOUT ROWID;

CREATE TABLE gap (
  id INTEGER PRIMARY KEY,
  recording INTEGER NOT NULL REFERENCES recording,
  start_s REAL,
  end_s REAL,
  cause TEXT NOT NULL
);

-- A row appears when a checkup has ended or been imported.
CREATE TABLE checkup (
  id INTEGER PRIMARY KEY,
  cell TEXT NOT NULL REFERENCES cell (name),
  number INTEGER NOT NULL,
  cycle INTEGER,
  bench_time_s REAL,
  capacity_ah REAL,
  soh REAL,
  capacity_method TEXT,
  UNIQUE (cell, number)
);

-- A cache of each checkup's analysis. The basis names the analysis version and the recordings
-- that it read; a row with another basis than today's is worked out again.
CREATE TABLE finding (
  cell TEXT NOT NULL,
  checkup INTEGER NOT NULL,
  basis TEXT NOT NULL,
  json TEXT NOT NULL,
  PRIMARY KEY (cell, checkup)
);

-- One refit after a round of checkups. One that was kept out has no version.
CREATE TABLE refit (
  id INTEGER PRIMARY KEY,
  round INTEGER NOT NULL,
  version INTEGER,
  fitted_at TEXT NOT NULL,
  bench_time_s REAL,
  checkups INTEGER NOT NULL,
  ocv_rmse_v REAL,
  error_v REAL,
  previous_error_v REAL,
  note TEXT NOT NULL,
  -- The bench that fitted it, in a collected study.
  bench TEXT
);

-- The model files of a version. Each estimates the cells of a JSON array.
CREATE TABLE model_file (
  version INTEGER NOT NULL,
  fold INTEGER NOT NULL,
  cells TEXT NOT NULL,
  held_out INTEGER NOT NULL,
  json TEXT NOT NULL,
  PRIMARY KEY (version, fold)
);

-- The samples at which live estimators started cold, with all that a replay needs.
CREATE TABLE takeover (
  recording INTEGER NOT NULL REFERENCES recording,
  seq INTEGER NOT NULL,
  model_version INTEGER NOT NULL,
  new_capacity_ah REAL NOT NULL,
  PRIMARY KEY (recording, seq)
) WITHOUT ROWID;

CREATE TABLE estimate (
  recording INTEGER NOT NULL REFERENCES recording,
  seq INTEGER NOT NULL,
  estimator TEXT NOT NULL,
  time_s REAL,
  model_version INTEGER NOT NULL,
  soc REAL,
  soc_sigma REAL,
  soh REAL,
  soh_sigma REAL,
  coulomb_soc REAL,
  declined TEXT,
  PRIMARY KEY (recording, seq, estimator)
) WITHOUT ROWID;

-- Extremes of the estimates that share seq / 256. Low and high are those of the 2-sigma band, and
-- the error is soc - coulomb_soc.
CREATE TABLE estimate_block (
  recording INTEGER NOT NULL,
  estimator TEXT NOT NULL,
  number INTEGER NOT NULL,
  estimates INTEGER NOT NULL,
  time_min REAL, time_max REAL,
  soc_min REAL, soc_max REAL,
  soc_low REAL, soc_high REAL,
  soh_min REAL, soh_max REAL,
  soh_low REAL, soh_high REAL,
  coulomb_min REAL, coulomb_max REAL,
  error_min REAL, error_max REAL,
  PRIMARY KEY (recording, estimator, number)
) WITHOUT ROWID;

CREATE TABLE event (
  id INTEGER PRIMARY KEY,
  at TEXT NOT NULL,
  cell TEXT,
  level TEXT NOT NULL,
  message TEXT NOT NULL
);

CREATE TABLE cell_now (
  cell TEXT PRIMARY KEY,
  at TEXT NOT NULL,
  bench_time_s REAL,
  channel TEXT NOT NULL,
  chamber TEXT,
  state TEXT NOT NULL,
  detail TEXT NOT NULL,
  activity TEXT NOT NULL,
  instruction TEXT NOT NULL,
  cycle INTEGER NOT NULL,
  checkups INTEGER NOT NULL,
  voltage_v REAL,
  current_a REAL,
  temperature_c REAL,
  soc REAL,
  soh REAL,
  next_checkup_s REAL,
  time_left_s REAL
) WITHOUT ROWID;

CREATE TABLE state_change (
  id INTEGER PRIMARY KEY,
  cell TEXT NOT NULL,
  at TEXT NOT NULL,
  bench_time_s REAL,
  state TEXT NOT NULL,
  detail TEXT NOT NULL
);

CREATE TABLE chamber_now (
  chamber TEXT PRIMARY KEY,
  at TEXT NOT NULL,
  state TEXT NOT NULL,
  temperature_c REAL,
  setpoint_c REAL
) WITHOUT ROWID;

-- What the scheduler and its followers need to go on after a restart.
CREATE TABLE saved_state (key TEXT PRIMARY KEY, state TEXT NOT NULL);

-- The order in which a run's facts were stored, for telemetry to follow. A row points at a row of
-- another table, by one key or two.
CREATE TABLE fact (id INTEGER PRIMARY KEY, kind INTEGER NOT NULL, key1 INTEGER NOT NULL, key2 INTEGER);

-- Where a collected recording came from.
CREATE TABLE origin (
  recording INTEGER PRIMARY KEY REFERENCES recording,
  bench TEXT NOT NULL,
  study TEXT NOT NULL,
  bench_recording INTEGER NOT NULL,
  UNIQUE (bench, study, bench_recording)
);
