-- What people have written down, and what they have changed. No cell means the whole study.

CREATE TABLE note (id INTEGER PRIMARY KEY, at TEXT NOT NULL, cell TEXT, text TEXT NOT NULL, user TEXT NOT NULL);

CREATE TABLE change (id INTEGER PRIMARY KEY, at TEXT NOT NULL, cell TEXT, text TEXT NOT NULL, user TEXT NOT NULL);

CREATE VIEW notes AS SELECT at, cell, text, user FROM note;

CREATE VIEW changes AS SELECT at, cell, text, user FROM change;
