-- SPDX-License-Identifier: MIT
-- A tally, schema 4. A day is YYYY-MM-DD, a price a decimal as text, and an absent text ''.

PRAGMA application_id = 1347633998; -- "PSCN"
PRAGMA user_version = 4;

-- What happened.

-- One row.
CREATE TABLE tally (
  purpose TEXT NOT NULL,       -- what its desks claim scanners for; no other tally has it
  closed TEXT,                 -- the day of `returns close`
  has_chain INTEGER DEFAULT 0, -- it holds all of the numbered files before it
  titles TEXT,                 -- the paths of the lists that it was last judged by
  deliveries TEXT,
  judged_ns INTEGER,           -- and when
  claimed_id INTEGER DEFAULT 0 -- the last row of `copies` when the last claim was sent
);

-- A row for each scan. One whose copies go to several notes is split.
CREATE TABLE copies (
  id INTEGER PRIMARY KEY,
  counted TEXT NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%SZ')),
  undone INTEGER NOT NULL DEFAULT 0, -- it stays, as its scan may come again
  scanner TEXT,
  seq INTEGER,
  cursor TEXT UNIQUE,
  raw TEXT,
  gtin TEXT,                         -- '' if it is no valid code
  addon TEXT,
  quantity INTEGER NOT NULL DEFAULT 1,
  day TEXT,
  rules TEXT NOT NULL DEFAULT '',    -- --profile, --periodicity and --weekday
  clock_unset INTEGER NOT NULL DEFAULT 0,
  shelved INTEGER NOT NULL DEFAULT 0, -- how many went back on the shelf
  agreed INTEGER NOT NULL DEFAULT 0, -- `allow`
  picked TEXT,                       -- `pick`: a day on which its issue was on sale
  note INTEGER,                      -- NULL while it is open; 0 if no note has it
  incoming INTEGER NOT NULL DEFAULT 0, -- it came in. With the quantity 0, none came
  supplier TEXT                      -- `pick`, of one that came in
);
CREATE INDEX copies_that_came ON copies (gtin) WHERE incoming;

-- What was sent to one supplier.
CREATE TABLE notes (
  number INTEGER PRIMARY KEY,
  supplier TEXT COLLATE NOCASE,
  date TEXT,
  shop TEXT,
  shop_address TEXT,
  account TEXT,
  reference TEXT,
  closing INTEGER, -- `returns close` made it
  line_order TEXT, -- 'rows' if it was printed in the order of the supplier's rows
  language TEXT,
  incoming INTEGER NOT NULL DEFAULT 0 -- it is a claim
);

-- Its lines as they were printed. The columns are those of `report --json`.
CREATE TABLE note_lines (
  note INTEGER, position INTEGER,
  supplier TEXT, title TEXT, code TEXT, gtin TEXT, addon TEXT, barcode TEXT, issue TEXT,
  issue_start TEXT, on_sale TEXT, status TEXT, price TEXT, net_price TEXT, currency TEXT,
  deadline TEXT, doubt TEXT, copies INTEGER, delivered INTEGER, returned_earlier INTEGER,
  agreed INTEGER, sold INTEGER, credit TEXT, article TEXT,
  place TEXT, -- as in `deliveries`, or '' if the issue was not recalled yet
  short INTEGER, extra INTEGER, -- of a claim, whose `copies` arrived and whose `credit` is claimed
  PRIMARY KEY (note, position)
) WITHOUT ROWID;

-- Copies that were sent for credit. Which delivery they used up follows from the present ones.
CREATE TABLE returned (
  gtin INTEGER,
  addon INTEGER,   -- its value; -1 for none, and for a book's
  day TEXT,        -- of the scan
  issue_day TEXT,  -- one on which their issue was on sale, if a delivery had it
  has_successor INTEGER, -- a later issue with this barcode was known then
  supplier TEXT,
  copies INTEGER,  -- 0: the clerk said that none is left
  keep_until TEXT, -- after that, --after leaves it behind; NULL for never
  note INTEGER,
  origin TEXT      -- with --after: the purpose of the tally that sent them
);
CREATE INDEX returned_by_barcode ON returned (addon, gtin, day);

-- What came in. An issue's rows add up, with its open `copies`. A row is either a line of a claim,
-- or copies that are too old to be corrected.
CREATE TABLE arrived (
  gtin INTEGER, addon INTEGER, -- as in `returned`
  day TEXT,          -- the issue's first on sale, or else that of a scan
  supplier TEXT,
  copies INTEGER,
  short INTEGER,     -- negative for copies that came after their claim
  extra INTEGER,
  delivered INTEGER, -- with `taken_off`, as `deliveries` had them at the claim; else NULL
  taken_off INTEGER,
  counted INTEGER,   -- how many had come by then
  origin TEXT        -- as in `returned`
);
CREATE INDEX arrived_by_barcode ON arrived (addon, gtin, day);

-- Issues that a library does not wait for.
CREATE TABLE dismissed (
  title INTEGER, -- a key that its barcodes share
  issue TEXT,    -- as `arrivals missing` names it, or '' if the title has ended.
                 -- 'after DAY' says that a daily's issue of that day was its weekday's last
  day TEXT,      -- when that was said
  PRIMARY KEY (title, issue, day)
) WITHOUT ROWID;

-- Of the closed tallies that --after has named, those that were closed last.
CREATE TABLE predecessors (purpose TEXT, closed TEXT);

-- A row for each desk that has scanners. One that ends cleanly removes it.
CREATE TABLE visits (
  id INTEGER PRIMARY KEY,
  started TEXT DEFAULT (strftime('%Y-%m-%d %H:%M', 'now', 'localtime')),
  scanner TEXT, -- NULL for all
  cursor TEXT,  -- its scans come after this one
  incoming INTEGER NOT NULL DEFAULT 0
);

-- Settings that were made on the page. Each holds until the settings file has another value.
CREATE TABLE preferences (
  supplier TEXT, -- '' for the shop's own
  name TEXT,     -- as in pubscan.conf
  value TEXT,
  replaced TEXT, -- what the file had at that time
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

-- What the lists last said. These two hold only what is open, and are written anew from the lists.

-- A row for each open row of `copies`, as if no other copy had been counted.
CREATE TABLE judgements (
  id INTEGER PRIMARY KEY,
  barcode TEXT,       -- GTIN+ADDON, or what was scanned
  family TEXT,        -- with `since`, the issue that a till would take it for; or ''
  since INTEGER,
  status TEXT,
  is_final INTEGER,   -- no other issue can make it due
  day_unsure INTEGER, -- schemas 1 and 2 did not store the day
  was_delivered INTEGER, -- it has had a family
  code TEXT, title TEXT, issue TEXT, issue_start TEXT, price TEXT, currency TEXT
);
CREATE INDEX judgements_by_barcode ON judgements (barcode);
CREATE INDEX judgements_by_family ON judgements (family) WHERE family <> '';

-- What one supplier delivered of one issue. A family is the issues that share a barcode.
CREATE TABLE deliveries (
  family TEXT,
  position INTEGER,    -- the oldest issue first, and in each the nearest deadline
  since INTEGER,       -- the same for all suppliers of an issue
  any_variant INTEGER, -- it was delivered by its ISSN
  first_day TEXT,      -- on sale, or a guess that is early enough
  off_sale TEXT,
  due_from TEXT,       -- '' for at once, NULL for never
  old_after TEXT,
  delivered INTEGER,
  sent_before INTEGER, -- only in a closed tally of schema 3, in place of `returned`
  supplier TEXT, title TEXT, code TEXT, gtin TEXT, addon TEXT, issue TEXT, issue_start TEXT,
  on_sale TEXT,        -- only where it tells issues apart
  price TEXT, net_price TEXT, currency TEXT, deadline TEXT, doubt TEXT, article TEXT,
  place TEXT,          -- the file and the line of its recall
  came TEXT,           -- its first day on sale, if the note has one
  topped_up TEXT,      -- the day of its last top-up
  taken_off INTEGER,   -- by credit notes, which `delivered` is less
  PRIMARY KEY (family, position)
) WITHOUT ROWID;
