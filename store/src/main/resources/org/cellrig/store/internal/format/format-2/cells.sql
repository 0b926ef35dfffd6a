-- What a campaign, or an import, says about a cell besides its ratings.

CREATE TABLE cell_label (cell TEXT PRIMARY KEY, cell_group TEXT, cell_type TEXT) WITHOUT ROWID;

CREATE TABLE cell_property (
  cell TEXT NOT NULL,
  key TEXT NOT NULL,
  value TEXT NOT NULL,
  PRIMARY KEY (cell, key)
) WITHOUT ROWID;

DROP VIEW cells;
CREATE VIEW cells AS
SELECT c.name AS cell, c.nominal_capacity_ah, c.full_v, c.empty_v, l.cell_group, l.cell_type
FROM cell c LEFT JOIN cell_label l ON l.cell = c.name;

CREATE VIEW cell_properties AS SELECT cell, key, value FROM cell_property;
