-- The stable way into a study, in plain units. Columns may be added, and none will change.

CREATE VIEW samples AS
SELECT r.cell, r.id AS recording, s.seq,
  (b.time_base + b.time_unit * s.time) / 1e6 AS time_s,
  (b.voltage_base + b.voltage_unit * s.voltage) / 1e6 AS voltage_v,
  (b.current_base + b.current_unit * s.current) / 1e9 AS current_a,
  (b.temperature_base + b.temperature_unit * s.temperature) / 1e3 AS temperature_c,
  b.step_base + (s.mark >> 1) AS step,
  (b.chamber_base + b.chamber_unit * s.chamber) / 1e3 AS chamber_c,
  (b.counter_base + b.counter_unit * s.counter) / 1e9 AS counter_ah,
  s.mark & 1 AS after_gap
FROM recording r
CROSS JOIN sample s ON s.recording = r.id
CROSS JOIN block b ON b.recording = s.recording AND b.number = s.seq / 256;

CREATE VIEW steps AS
SELECT r.cell, r.id AS recording, s.step, s.cycle, s.instruction, s.start_s, s.end_s, s.charge_ah,
  s.end_reason, s.first_seq, s.cycler_step
FROM recording r JOIN step s ON s.recording = r.id;

CREATE VIEW recordings AS
SELECT r.cell, r.id AS recording, r.name, r.checkup, r.temperature_c, r.started_at, r.bench_time_s,
  r.samples, r.last_s - r.first_s AS duration_s, r.ended, r.spoiled, r.source_format,
  r.source_hash, r.source_warnings, o.bench, o.bench_recording
FROM recording r LEFT JOIN origin o ON o.recording = r.id;

CREATE VIEW cells AS
SELECT name AS cell, nominal_capacity_ah, full_v, empty_v FROM cell;

CREATE VIEW checkups AS
SELECT cell, number AS checkup, capacity_ah, soh, capacity_method, cycle, bench_time_s
FROM checkup ORDER BY cell, number;

CREATE VIEW gaps AS
SELECT r.cell, g.recording, g.start_s, g.end_s, g.cause
FROM gap g JOIN recording r ON r.id = g.recording;

CREATE VIEW estimates AS
SELECT r.cell, r.id AS recording, e.time_s, e.estimator, e.model_version, e.soc, e.soc_sigma, e.soh,
  e.soh_sigma, e.coulomb_soc, e.seq, e.declined
FROM recording r JOIN estimate e ON e.recording = r.id;

CREATE VIEW models AS
SELECT version, fitted_at, checkups, ocv_rmse_v, round, bench_time_s, error_v, previous_error_v,
  note, bench
FROM refit WHERE version IS NOT NULL;

CREATE VIEW model_files AS
SELECT version, cells, held_out, json FROM model_file;

CREATE VIEW takeovers AS
SELECT r.cell, t.recording, t.seq, t.model_version, t.new_capacity_ah
FROM recording r JOIN takeover t ON t.recording = r.id;

CREATE VIEW events AS
SELECT at, cell, level, message, id AS event FROM event;

CREATE VIEW cell_status AS SELECT * FROM cell_now;

CREATE VIEW cell_states AS
SELECT cell, at, bench_time_s, state, detail FROM state_change;

CREATE VIEW chamber_status AS SELECT * FROM chamber_now;

CREATE VIEW runs AS
SELECT id AS run, at, began, campaign, bench, simulated, program_version FROM run;

CREATE VIEW run_files AS SELECT run, path, content FROM run_file;
