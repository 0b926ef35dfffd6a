-- How old a cell was at each checkup, and which checkups are kept out of fits.

-- The charge that has moved either way in a recording, kept up as its samples are stored.
CREATE TABLE throughput (
  recording INTEGER PRIMARY KEY,
  moved_ah REAL NOT NULL,
  last_counter_ah REAL
);

-- Of an imported checkup, as far as the cell's files show it. That of a run follows from its rows.
CREATE TABLE imported_age (
  cell TEXT NOT NULL,
  checkup INTEGER NOT NULL,
  days REAL,
  throughput_ah REAL,
  PRIMARY KEY (cell, checkup)
) WITHOUT ROWID;

-- The charge that a cell had moved on the bench when a checkup began.
CREATE TABLE checkup_throughput (
  cell TEXT NOT NULL,
  checkup INTEGER NOT NULL,
  moved_ah REAL,
  PRIMARY KEY (cell, checkup)
) WITHOUT ROWID;

CREATE TABLE exclusion (
  cell TEXT NOT NULL,
  checkup INTEGER NOT NULL,
  reason TEXT NOT NULL,
  PRIMARY KEY (cell, checkup)
) WITHOUT ROWID;

DROP VIEW checkups;
CREATE VIEW checkups AS
SELECT c.cell, c.number AS checkup, c.capacity_ah, c.soh, c.capacity_method, c.cycle, c.bench_time_s,
  ifnull(i.days,
    (c.bench_time_s - (SELECT bench_time_s FROM checkup WHERE cell = c.cell
      AND bench_time_s IS NOT NULL ORDER BY number LIMIT 1)) / 86400.0) AS days,
  ifnull(i.throughput_ah, t.moved_ah) AS throughput_ah,
  ifnull(i.throughput_ah, t.moved_ah) / 2 / ifnull(
    (SELECT nominal_capacity_ah FROM cell WHERE name = c.cell),
    (SELECT capacity_ah FROM checkup WHERE cell = c.cell AND soh IS NOT NULL
      ORDER BY number LIMIT 1)) AS equivalent_cycles,
  x.reason AS excluded
FROM checkup c
LEFT JOIN imported_age i ON i.cell = c.cell AND i.checkup = c.number
LEFT JOIN checkup_throughput t ON t.cell = c.cell AND t.checkup = c.number
LEFT JOIN exclusion x ON x.cell = c.cell AND x.checkup = c.number
ORDER BY c.cell, c.number;
