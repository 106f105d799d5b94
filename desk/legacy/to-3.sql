-- SPDX-License-Identifier: MIT
-- Deliveries, closing and --after.
ALTER TABLE copies ADD quantity INTEGER NOT NULL DEFAULT 1;
ALTER TABLE copies ADD day TEXT;
ALTER TABLE copies ADD rules TEXT NOT NULL DEFAULT '';
ALTER TABLE copies ADD clock_unset INTEGER NOT NULL DEFAULT 0;
-- The barcode in hex, + and the add-on's value, @ and the issue's day as a number.
ALTER TABLE copies ADD delivery TEXT NOT NULL DEFAULT '';
UPDATE copies SET clock_unset = 1 WHERE status = 'clock-unset';
CREATE TABLE deliveries (
  delivery TEXT, place INTEGER, supplier TEXT, gtin TEXT, addon TEXT, code TEXT, title TEXT,
  issue TEXT, issue_start TEXT, off_sale TEXT, deadline TEXT, delivered INTEGER, price TEXT,
  net_price TEXT, currency TEXT, PRIMARY KEY (delivery, place)) WITHOUT ROWID;
CREATE TABLE earlier (
  delivery TEXT, supplier TEXT COLLATE NOCASE, copies INTEGER,
  PRIMARY KEY (delivery, supplier)) WITHOUT ROWID;
CREATE TABLE accounts (supplier TEXT COLLATE NOCASE, account TEXT);
ALTER TABLE tally ADD follows TEXT;
ALTER TABLE tally ADD closed TEXT;
ALTER TABLE tally ADD shop TEXT;
ALTER TABLE tally ADD shop_address TEXT;
ALTER TABLE tally ADD reference TEXT;
ALTER TABLE tally ADD previous TEXT;
ALTER TABLE tally ADD titles TEXT;
ALTER TABLE tally ADD deliveries TEXT;
ALTER TABLE tally ADD judged_ns INTEGER;
