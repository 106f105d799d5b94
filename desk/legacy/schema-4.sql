-- SPDX-License-Identifier: MIT
-- Schema 4, which the older ones pass through. desk/store/schema.sql describes its columns.
PRAGMA application_id = 1347633998;
PRAGMA user_version = 4;
CREATE TABLE tally (
  purpose TEXT NOT NULL,
  closed TEXT,
  has_chain INTEGER DEFAULT 0,
  titles TEXT,
  deliveries TEXT,
  judged_ns INTEGER,
  claimed_id INTEGER DEFAULT 0
);
CREATE TABLE copies (
  id INTEGER PRIMARY KEY,
  counted TEXT NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%SZ')),
  undone INTEGER NOT NULL DEFAULT 0,
  scanner TEXT,
  seq INTEGER,
  cursor TEXT UNIQUE,
  raw TEXT,
  gtin TEXT,
  addon TEXT,
  quantity INTEGER NOT NULL DEFAULT 1,
  day TEXT,
  rules TEXT NOT NULL DEFAULT '',
  clock_unset INTEGER NOT NULL DEFAULT 0,
  shelved INTEGER NOT NULL DEFAULT 0,
  agreed INTEGER NOT NULL DEFAULT 0,
  picked TEXT,
  note INTEGER,
  incoming INTEGER NOT NULL DEFAULT 0,
  supplier TEXT
);
CREATE INDEX copies_that_came ON copies (gtin) WHERE incoming;
CREATE TABLE notes (
  number INTEGER PRIMARY KEY,
  supplier TEXT COLLATE NOCASE,
  date TEXT,
  shop TEXT,
  shop_address TEXT,
  account TEXT,
  reference TEXT,
  closing INTEGER,
  line_order TEXT,
  language TEXT,
  incoming INTEGER NOT NULL DEFAULT 0
);
CREATE TABLE note_lines (
  note INTEGER, position INTEGER,
  supplier TEXT, title TEXT, code TEXT, gtin TEXT, addon TEXT, barcode TEXT, issue TEXT,
  issue_start TEXT, on_sale TEXT, status TEXT, price TEXT, net_price TEXT, currency TEXT,
  deadline TEXT, doubt TEXT, copies INTEGER, delivered INTEGER, returned_earlier INTEGER,
  agreed INTEGER, sold INTEGER, credit TEXT, article TEXT,
  place TEXT,
  short INTEGER, extra INTEGER,
  PRIMARY KEY (note, position)
) WITHOUT ROWID;
CREATE TABLE returned (
  gtin INTEGER,
  addon INTEGER,
  day TEXT,
  issue_day TEXT,
  has_successor INTEGER,
  supplier TEXT,
  copies INTEGER,
  keep_until TEXT,
  note INTEGER,
  origin TEXT
);
CREATE INDEX returned_by_barcode ON returned (addon, gtin, day);
CREATE TABLE arrived (
  gtin INTEGER, addon INTEGER,
  day TEXT,
  supplier TEXT,
  copies INTEGER,
  short INTEGER,
  extra INTEGER,
  delivered INTEGER,
  taken_off INTEGER,
  counted INTEGER,
  origin TEXT
);
CREATE INDEX arrived_by_barcode ON arrived (addon, gtin, day);
CREATE TABLE dismissed (
  title INTEGER,
  issue TEXT,
  day TEXT,
  PRIMARY KEY (title, issue, day)
) WITHOUT ROWID;
CREATE TABLE predecessors (purpose TEXT, closed TEXT);
CREATE TABLE visits (
  id INTEGER PRIMARY KEY,
  started TEXT DEFAULT (strftime('%Y-%m-%d %H:%M', 'now', 'localtime')),
  scanner TEXT,
  cursor TEXT,
  incoming INTEGER NOT NULL DEFAULT 0
);
CREATE TABLE preferences (
  supplier TEXT,
  name TEXT,
  value TEXT,
  replaced TEXT,
  PRIMARY KEY (name, supplier)
);
CREATE TRIGGER sent_copies_1 BEFORE UPDATE ON copies WHEN old.note NOT NULL
BEGIN SELECT raise(ABORT, 'this was sent'); END;
CREATE TRIGGER sent_copies_2 BEFORE DELETE ON copies WHEN old.note NOT NULL
BEGIN SELECT raise(ABORT, 'this was sent'); END;
CREATE TRIGGER sent_notes_1 BEFORE UPDATE ON notes BEGIN SELECT raise(ABORT, 'this was sent'); END;
CREATE TRIGGER sent_notes_2 BEFORE DELETE ON notes BEGIN SELECT raise(ABORT, 'this was sent'); END;
CREATE TRIGGER sent_lines_1 BEFORE UPDATE ON note_lines
BEGIN SELECT raise(ABORT, 'this was sent'); END;
CREATE TRIGGER sent_lines_2 BEFORE DELETE ON note_lines
BEGIN SELECT raise(ABORT, 'this was sent'); END;
CREATE TABLE judgements (
  id INTEGER PRIMARY KEY,
  barcode TEXT,
  family TEXT,
  since INTEGER,
  status TEXT,
  is_final INTEGER,
  day_unsure INTEGER,
  was_delivered INTEGER,
  code TEXT, title TEXT, issue TEXT, issue_start TEXT, price TEXT, currency TEXT
);
CREATE INDEX judgements_by_barcode ON judgements (barcode);
CREATE INDEX judgements_by_family ON judgements (family) WHERE family <> '';
CREATE TABLE deliveries (
  family TEXT,
  position INTEGER,
  since INTEGER,
  any_variant INTEGER,
  first_day TEXT,
  off_sale TEXT,
  due_from TEXT,
  old_after TEXT,
  delivered INTEGER,
  sent_before INTEGER,
  supplier TEXT, title TEXT, code TEXT, gtin TEXT, addon TEXT, issue TEXT, issue_start TEXT,
  on_sale TEXT,
  price TEXT, net_price TEXT, currency TEXT, deadline TEXT, doubt TEXT, article TEXT,
  place TEXT,
  came TEXT,
  topped_up TEXT,
  taken_off INTEGER,
  PRIMARY KEY (family, position)
) WITHOUT ROWID;
