-- SPDX-License-Identifier: MIT
-- A scan is known by its cursor, as a seq can come again. Only a new table drops UNIQUE.
ALTER TABLE copies RENAME TO old_copies;
CREATE TABLE copies (
  id INTEGER PRIMARY KEY, counted TEXT, undone INTEGER, scanner TEXT, seq INTEGER, status TEXT,
  raw TEXT, gtin TEXT, addon TEXT, code TEXT, title TEXT, issue TEXT, issue_start TEXT,
  issue_end TEXT, price TEXT, currency TEXT, cursor TEXT UNIQUE);
INSERT INTO copies SELECT *, NULL FROM old_copies;
DROP TABLE old_copies;
CREATE TABLE tally (purpose TEXT NOT NULL);
INSERT INTO tally VALUES ('returns-' || lower(hex(randomblob(16))));
