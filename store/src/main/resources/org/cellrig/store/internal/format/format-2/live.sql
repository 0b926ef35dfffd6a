-- What live estimation carries along.

-- What an estimator knew at a takeover. One without a row started cold.
CREATE TABLE first_guess (
  recording INTEGER NOT NULL REFERENCES recording,
  seq INTEGER NOT NULL,
  estimator TEXT NOT NULL,
  soc REAL,
  soc_sigma REAL,
  soh REAL,
  soh_sigma REAL,
  PRIMARY KEY (recording, seq, estimator)
) WITHOUT ROWID;

-- The newest Coulomb count of each cell, which takes the place of the SOC in its status.
CREATE TABLE coulomb_count (cell TEXT PRIMARY KEY, soc REAL) WITHOUT ROWID;

CREATE TABLE refit_type (refit INTEGER PRIMARY KEY, cell_type TEXT);

CREATE VIEW first_guesses AS
SELECT r.cell, g.recording, g.seq, g.estimator, g.soc, g.soc_sigma, g.soh, g.soh_sigma
FROM recording r JOIN first_guess g ON g.recording = r.id;

DROP VIEW models;
CREATE VIEW models AS
SELECT version, fitted_at, checkups, ocv_rmse_v, round, bench_time_s, error_v, previous_error_v,
  note, bench, cell_type
FROM refit LEFT JOIN refit_type ON refit_type.refit = refit.id WHERE version IS NOT NULL;

DROP VIEW cell_status;
CREATE VIEW cell_status AS
SELECT s.cell, at, bench_time_s, channel, chamber, state, detail, activity, instruction, cycle,
  checkups, voltage_v, current_a, temperature_c,
  CASE WHEN c.cell IS NULL THEN s.soc ELSE c.soc END AS soc, soh, next_checkup_s, time_left_s
FROM cell_now s LEFT JOIN coulomb_count c ON c.cell = s.cell;
