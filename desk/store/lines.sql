-- SPDX-License-Identifier: MIT
-- The rest of schema.sql: delivery lines, what is counted against them, and what the lists say.

CREATE TABLE issues (id INTEGER PRIMARY KEY);

-- A row of a delivery note that brings copies. It stays when its note changes or goes, and the
-- columns from `issue` on are as the notes last had them.
CREATE TABLE lines (
  id INTEGER PRIMARY KEY,
  row_id INTEGER,       -- the id of the note's row. 0 until a line of schema 4 has been seen again
  first_row_id INTEGER, -- of the row that it began as
  may_continue INTEGER, -- a line that has gone, and that this one may or may not correct
  covers TEXT,          -- schema 4 had the top-ups until this day in one sum, and so this line has
  issue INTEGER,
  gtin INTEGER, addon INTEGER, -- as in `returned`
  supplier TEXT,
  note TEXT,            -- its file's name
  day TEXT,             -- the first on sale
  recall TEXT,
  until TEXT,           -- the last day on which its copies are expected back
  copies INTEGER
);
CREATE INDEX lines_by_row ON lines (row_id);
CREATE INDEX lines_by_first_row ON lines (first_row_id) WHERE first_row_id <> row_id;
CREATE INDEX lines_by_issue ON lines (issue);
CREATE INDEX lines_by_day ON lines (day, gtin);
CREATE INDEX lines_by_barcode ON lines (addon, gtin, until);
CREATE INDEX returned_by_line ON returned (line, addon, gtin, day);
CREATE INDEX arrived_by_line ON arrived (line, addon, gtin, day);

-- Open rows of `copies` that are alike. Those that came in stay open for good.
CREATE TABLE piles (
  id INTEGER PRIMARY KEY,
  incoming INTEGER, gtin TEXT, addon TEXT, day TEXT, rules TEXT, clock_unset INTEGER,
  barcode TEXT,   -- GTIN+ADDON, or what was scanned
  agreed INTEGER, -- `allow`
  picked TEXT,    -- `pick`: a day on which its issue was on sale
  supplier TEXT,  -- `pick`, in schema 4
  line INTEGER,   -- NULL until a note has them. 0: one had, which went before schema 5
  hold INTEGER,   -- how firmly they are that line's: enum hold in desk/rules/share.h
  copies INTEGER DEFAULT 0, shelved INTEGER DEFAULT 0, -- the sums of its rows
  last INTEGER    -- its last row that is open and was not taken back, or NULL
);
CREATE INDEX piles_by_barcode ON piles (barcode, incoming, day);
CREATE INDEX piles_by_day ON piles (incoming, day);
CREATE INDEX piles_with_no_day ON piles (id) WHERE clock_unset;
CREATE INDEX piles_by_last ON piles (incoming, last);
CREATE INDEX piles_by_line ON piles (line, incoming);
CREATE INDEX copies_by_pile ON copies (pile) WHERE pile NOT NULL AND note IS NULL AND NOT undone;

CREATE TRIGGER pile_gains AFTER INSERT ON copies WHEN new.note IS NULL AND NOT new.undone
BEGIN
  UPDATE piles SET copies = copies + new.quantity, last = new.id,
    shelved = shelved + min(new.shelved, new.quantity) WHERE id = new.pile;
END;
CREATE TRIGGER pile_changes AFTER UPDATE ON copies
BEGIN
  UPDATE piles SET copies = copies - old.quantity, shelved = shelved - min(old.shelved, old.quantity)
  WHERE id = old.pile AND NOT old.undone;
  UPDATE piles SET copies = copies + new.quantity, shelved = shelved + min(new.shelved, new.quantity)
  WHERE id = new.pile AND NOT new.undone AND new.note IS NULL;
  UPDATE piles SET last = (SELECT max(id) FROM copies WHERE pile = piles.id AND pile NOT NULL
                           AND note IS NULL AND NOT undone) WHERE id IN (old.pile, new.pile);
END;

-- What the lists last said. These three can be emptied, and are written anew from the lists.

-- Of a pile, as if no other copy had been counted.
CREATE TABLE judgements (
  pile INTEGER PRIMARY KEY,
  family TEXT,        -- with `since`, the issue that a till would take it for; or ''
  since INTEGER,
  status TEXT,
  is_final INTEGER,   -- no other issue can make it due
  day_unsure INTEGER, -- schemas 1 and 2 did not store the day
  code TEXT, title TEXT, issue TEXT, issue_start TEXT, price TEXT, currency TEXT
);
CREATE INDEX judgements_by_family ON judgements (family);

-- What one supplier delivered of one issue. A family is the issues that share a barcode.
CREATE TABLE deliveries (
  family TEXT,
  position INTEGER,    -- the oldest issue first, and in each the nearest deadline
  line INTEGER,        -- its first
  issue_id INTEGER,
  since INTEGER,       -- the same for all suppliers of an issue
  any_variant INTEGER, -- it was delivered by its ISSN
  first_day TEXT,      -- on sale, or a guess that is early enough
  off_sale TEXT,
  due_from TEXT,       -- NULL for at once
  is_never_due INTEGER,
  old_after TEXT,
  delivered INTEGER,
  taken_off INTEGER,   -- by credit notes, which `delivered` is less
  sent_before INTEGER, -- only in a closed tally of schema 3, in place of `returned`
  supplier TEXT, title TEXT, code TEXT, gtin TEXT, addon TEXT, issue TEXT, issue_start TEXT,
  on_sale TEXT,        -- only where it tells issues apart
  price TEXT, net_price TEXT, currency TEXT, deadline TEXT, doubt TEXT, article TEXT,
  place TEXT,          -- the file and the line of its recall
  PRIMARY KEY (family, position)
) WITHOUT ROWID;
CREATE INDEX deliveries_by_issue ON deliveries (issue_id);

-- The lines that the notes have now.
CREATE TABLE invoiced (
  line INTEGER PRIMARY KEY,
  family TEXT, position INTEGER, -- of its delivery
  credited INTEGER               -- by credit notes that have this top-up's day
);
CREATE INDEX invoiced_by_family ON invoiced (family);
