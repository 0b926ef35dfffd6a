-- Who has seen an alarm, and what they said of it. The cell is that of the event.

CREATE TABLE acknowledgement (
  event INTEGER PRIMARY KEY,
  at TEXT NOT NULL,
  cell TEXT,
  note TEXT NOT NULL,
  user TEXT NOT NULL
);

CREATE INDEX event_by_level ON event (level);

CREATE VIEW acknowledgements AS SELECT event, at, cell, note, user FROM acknowledgement;
