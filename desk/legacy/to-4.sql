-- SPDX-License-Identifier: MIT
-- Schema 3's tables have been renamed to old_*, and schema-4.sql has been run.
--
-- A closed tally is migrated only in a private copy, and has to give the lines that it gave. So
-- each of its issues is a family by itself, and keeps what schema 3 counted as returned earlier.
-- key_barcode(), key_addon() and key_day() take a key of schema 3 apart.

INSERT INTO tally (purpose, closed, titles, deliveries, judged_ns)
SELECT purpose, closed, titles, deliveries, judged_ns FROM old_tally;
INSERT INTO predecessors SELECT previous, follows FROM old_tally WHERE follows NOT NULL;

-- Schemas 1 and 2 have only the time of counting, which --on may belie.
INSERT INTO copies (id, counted, undone, scanner, seq, cursor, raw, gtin, addon, quantity, day,
                    rules, clock_unset, shelved)
SELECT id, counted, undone, scanner, seq, cursor, raw, gtin, addon, quantity,
       coalesce(day, CASE WHEN issue_end = '' THEN date(counted, 'localtime')
                     WHEN status = 'on-sale' THEN min(date(counted, 'localtime'), issue_end)
                     ELSE max(date(counted, 'localtime'), date(issue_end, '+1 day')) END,
                date('now')),
       rules, clock_unset, iif(status = 'on-sale' AND closed IS NULL, quantity, 0)
FROM old_copies, old_tally;

-- A line of a closed tally has the barcode of the last scan among those of its day.
INSERT INTO judgements
SELECT id, iif(closed IS NULL OR delivery = '', barcode, first_value(barcode) OVER pile),
       iif(closed IS NULL, substr(delivery, 1, instr(delivery, '@') - 1), delivery),
       key_day(delivery), status, status NOT IN ('due', 'on-sale', 'late'),
       day IS NULL AND issue <> '', 0, code, title, issue, issue_start, price, currency
FROM (SELECT *, iif(gtin = '', raw, gtin || iif(addon = '', '', '+' || addon)) AS barcode
      FROM old_copies WHERE NOT undone), old_tally
WINDOW pile AS (PARTITION BY delivery, day, status ORDER BY id DESC);

INSERT INTO deliveries
SELECT iif(closed IS NULL, family, delivery),
       row_number() OVER (PARTITION BY family ORDER BY since, place), since,
       key_barcode(delivery) < 0,
       iif(since, min(date(since + 1721424.5), coalesce(date(off_sale, '-1 day'), '9')), ''),
       off_sale, off_sale, '', delivered,
       iif(closed IS NULL, NULL, (
         -- An issue whose day has moved a little still counts, and so does a renamed supplier.
         SELECT total(copies) FROM old_earlier AS e
         WHERE e.delivery BETWEEN d.family || '@' AND d.family || '@~'
         AND (e.delivery = d.delivery
              OR (e.delivery NOT IN (SELECT delivery FROM old_deliveries)
                  AND (key_day(e.delivery) * since = 0
                       OR abs(key_day(e.delivery) - since) <= iif(d.addon = '', 3, 60))))
         AND (e.supplier = d.supplier
              OR (d.place = 0 AND e.supplier NOT IN (
                    SELECT supplier FROM old_deliveries WHERE delivery = d.delivery))))),
       supplier, title, code, gtin, addon, issue, issue_start, '', price, net_price, currency,
       deadline, '', '', '', NULL, NULL, 0
FROM (SELECT *, substr(delivery, 1, instr(delivery, '@') - 1) AS family, key_day(delivery) AS since
      FROM old_deliveries) AS d, old_tally;

-- These have no day of their own. They get the recall of their issue, even if its day has moved a
-- little since, or else its first day.
INSERT INTO returned
SELECT key_barcode(delivery) & 0x7fffffffffffffff, key_addon(delivery),
       coalesce(min(off_sale, follows), since, follows),
       coalesce(date(off_sale, '-1 day'), since), 0, supplier, copies,
       coalesce(date(deadline, '+31 days'), date(since, '+1 year')), NULL, previous
FROM (
  SELECT e.*, date(nullif(key_day(coalesce(d.delivery, e.delivery)), 0) + 1721424.5) AS since,
         nullif(d.off_sale, '') AS off_sale, d.deadline,
         min(abs(key_day(d.delivery) - key_day(e.delivery)) * 2 + (e.supplier <> d.supplier))
  FROM old_earlier AS e LEFT JOIN old_deliveries AS d
  ON d.delivery BETWEEN rtrim(e.delivery, '0123456789') AND rtrim(e.delivery, '0123456789') || '~'
  AND (key_day(e.delivery) = 0
       OR abs(key_day(d.delivery) - key_day(e.delivery)) <= iif(d.addon = '', 3, 14))
  GROUP BY e.delivery, e.supplier), old_tally;

-- For former.c, which makes the closed tally's notes.
CREATE TEMP TABLE former_heading AS SELECT shop, shop_address, reference FROM old_tally;
CREATE TEMP TABLE former_accounts AS SELECT * FROM old_accounts;

DROP TABLE old_tally;
DROP TABLE old_copies;
DROP TABLE old_deliveries;
DROP TABLE old_earlier;
DROP TABLE old_accounts;
