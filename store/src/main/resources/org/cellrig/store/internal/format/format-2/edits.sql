-- What is needed to undo edits, newest first.

CREATE TABLE edit (
  id INTEGER PRIMARY KEY,
  text TEXT NOT NULL,
  -- The cells that it touched, as a JSON array, and their recordings once it was made.
  cells TEXT NOT NULL,
  digest TEXT NOT NULL
);

-- Run from the last to the first, an edit's statements undo it.
CREATE TABLE undo_statement (id INTEGER PRIMARY KEY, edit INTEGER NOT NULL, statement TEXT NOT NULL);

-- A removed recording's samples and steps stay in their tables, where no view shows them, so its id
-- is not given out again.
CREATE TABLE removed_recording (id INTEGER PRIMARY KEY);
