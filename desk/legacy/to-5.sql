-- SPDX-License-Identifier: MIT
-- Schema 4's `judgements` and `deliveries` have been renamed to old_*, its other tables have their
-- new columns, and desk/store/lines.sql has been run.
--
-- Each delivery that the tally knew becomes a line. What was sent or claimed finds its line when
-- that is first seen, by the days that schema 4 went by.

CREATE TEMP TABLE numbered AS
SELECT *, row_number() OVER (ORDER BY family, position) AS line,
       dense_rank() OVER (ORDER BY family, since) AS issue_id,
       key_barcode(family) & 0x7fffffffffffffff AS key, key_addon(family) AS key_addon
FROM old_deliveries;
CREATE INDEX temp.numbered_by_issue ON numbered (family, since);

INSERT INTO issues SELECT DISTINCT issue_id FROM numbered;

-- A sum stays one line if a claim was for all of it, or if a credit note may be for any part.
INSERT INTO lines (id, row_id, first_row_id, covers, issue, gtin, addon, supplier, note, day, recall,
                   until, copies)
SELECT line, 0, 0,
       (SELECT n.topped_up FROM arrived AS a
        WHERE (a.line, a.addon, a.gtin, a.day, a.supplier) IS (NULL, key_addon, key, came, n.supplier)
        AND a.short AND (n.taken_off OR a.delivered >= n.delivered)),
       issue_id, key, key_addon, supplier, '', came, nullif(off_sale, ''),
       coalesce(nullif(deadline, ''), date(off_sale, '+31 days'), '9999-01-01'),
       delivered + taken_off
FROM numbered AS n;

INSERT INTO invoiced (line, family, position, credited) SELECT line, family, position, 0 FROM numbered;

INSERT INTO deliveries (family, position, line, issue_id, since, any_variant, first_day, off_sale,
                        due_from, is_never_due, old_after, delivered, taken_off, sent_before,
                        supplier, title, code, gtin, addon, issue, issue_start, on_sale, price,
                        net_price, currency, deadline, doubt, article, place)
SELECT family, position, line, issue_id, since, any_variant, first_day, off_sale,
       nullif(due_from, ''), due_from IS NULL, old_after, delivered, taken_off, sent_before,
       supplier, title, code, gtin, addon, issue, issue_start, on_sale, price,
       net_price, currency, deadline, doubt, article, place
FROM numbered;

CREATE TEMP TABLE piled AS
SELECT id, min(id) OVER alike AS pile FROM old_judgements AS j CROSS JOIN copies USING (id)
WHERE note IS NULL AND NOT undone
WINDOW alike AS (PARTITION BY incoming, barcode, day, rules, clock_unset, agreed, picked, supplier,
                 family, since, status, day_unsure, was_delivered, title, issue, price);

INSERT INTO piles (id, incoming, gtin, addon, day, rules, clock_unset, barcode, agreed, picked,
                   supplier, line, hold)
SELECT id, incoming, gtin, addon, day, rules, clock_unset, barcode, agreed, picked, supplier,
       iif(family = '' AND was_delivered, 0, NULL), 0
FROM old_judgements CROSS JOIN copies USING (id) WHERE id IN (SELECT pile FROM piled);

INSERT INTO judgements (pile, family, since, status, is_final, day_unsure, code, title, issue,
                        issue_start, price, currency)
SELECT id, family, since, status, is_final, day_unsure, code, title, issue, issue_start, price,
       currency
FROM old_judgements WHERE id IN (SELECT id FROM piles);

-- Its trigger takes a row off the pile that it had, which is none, and adds it to the new one.
UPDATE copies SET pile = piled.pile FROM piled WHERE piled.id = copies.id;

-- A claim's rows stand in the order of its lines.
UPDATE arrived SET price = sent.price, net_price = sent.net_price, currency = sent.currency,
                   credit = sent.credit
FROM (SELECT rowid AS id, row_number() OVER (ORDER BY rowid DESC) AS place FROM arrived
      WHERE delivered NOT NULL AND origin IS NULL) AS claim
JOIN (SELECT *, row_number() OVER (ORDER BY note DESC, position DESC) AS place FROM note_lines
      WHERE note IN (SELECT number FROM notes WHERE incoming)) AS sent USING (place)
WHERE arrived.rowid = claim.id AND arrived.short = sent.short;

-- What was taken off after the first claim was an answer to that.
UPDATE arrived SET taken_off = (
  SELECT taken_off FROM arrived AS a WHERE a.delivered NOT NULL AND
  (a.line, a.addon, a.gtin, a.day, a.supplier) IS
  (NULL, arrived.addon, arrived.gtin, arrived.day, arrived.supplier) ORDER BY a.rowid LIMIT 1)
WHERE delivered NOT NULL;

INSERT OR IGNORE INTO preferences (supplier, name, value, replaced)
SELECT '', 'site', 'library', ''
WHERE NOT EXISTS (SELECT 1 FROM notes) AND NOT EXISTS (SELECT 1 FROM copies WHERE NOT incoming)
AND (EXISTS (SELECT 1 FROM dismissed) OR (EXISTS (SELECT 1 FROM copies) AND
     NOT EXISTS (SELECT 1 FROM lines) AND
     NOT EXISTS (SELECT 1 FROM old_judgements WHERE status = 'no-note')));

DROP TABLE piled;
DROP TABLE numbered;
DROP TABLE old_judgements;
DROP TABLE old_deliveries;
PRAGMA user_version = 5;
