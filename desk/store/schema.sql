-- SPDX-License-Identifier: MIT
-- A tally, schema 5. A day is YYYY-MM-DD, a price a decimal as text, and an absent text ''.

PRAGMA application_id = 1347633998; -- "PSCN"
PRAGMA user_version = 5;

-- What happened.

-- One row.
CREATE TABLE tally (
  purpose TEXT NOT NULL,       -- what its desks claim scanners for; no other tally has it
  closed TEXT,                 -- the day of `returns close`
  has_chain INTEGER DEFAULT 0, -- it holds all of the numbered files before it
  titles TEXT,                 -- the paths of the lists that it was last judged by
  deliveries TEXT,
  judged_ns INTEGER,           -- and when
  claimed_id INTEGER DEFAULT 0, -- the last row of `copies` when the last claim was sent
  opened TEXT                  -- the day on which a desk was last started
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
  picked TEXT,                       -- a day on which its issue was on sale, if one was given
  note INTEGER,                      -- NULL while it is open; 0 if no note has it
  incoming INTEGER NOT NULL DEFAULT 0, -- it came in. With the quantity 0, none came
  pile INTEGER,
  is_part INTEGER NOT NULL DEFAULT 0 -- it was split off another row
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
  top_up TEXT, sold_out INTEGER,
  PRIMARY KEY (note, position)
) WITHOUT ROWID;

-- Copies that were sent for credit.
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
  origin TEXT,     -- with --after: the purpose of the tally that sent them
  line INTEGER     -- the first of their delivery. While it is NULL, the days above stand in for it
);

-- What came in. A line's rows add up, with its `piles`. A row is either a line of a claim, or the
-- sum of copies that a closed tally or an older schema has counted.
CREATE TABLE arrived (
  gtin INTEGER, addon INTEGER, -- as in `returned`
  day TEXT,          -- the issue's first on sale, or else that of a scan
  supplier TEXT,
  copies INTEGER,
  short INTEGER,     -- negative for copies that came after their claim
  extra INTEGER,
  delivered INTEGER, -- the claim's own figure; else NULL
  taken_off INTEGER, -- by credit notes that answered no claim
  counted INTEGER,   -- how many had come by then
  origin TEXT,       -- with `line`, as in `returned`
  line INTEGER,
  price TEXT, net_price TEXT, currency TEXT, credit TEXT -- as the claim had them
);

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

-- The tables that came with schema 5 are in lines.sql.
