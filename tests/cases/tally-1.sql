-- SPDX-License-Identifier: MIT
-- A tally as schema version 1 wrote it. Never edit this: every later version must open it.
PRAGMA application_id = 1347633998;
PRAGMA user_version = 1;
BEGIN TRANSACTION;
CREATE TABLE copies (id INTEGER PRIMARY KEY, counted TEXT NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%SZ')), undone INTEGER NOT NULL DEFAULT 0, scanner TEXT, seq INTEGER, status TEXT, raw TEXT, gtin TEXT, addon TEXT, code TEXT, title TEXT, issue TEXT, issue_start TEXT, issue_end TEXT, price TEXT, currency TEXT, UNIQUE (scanner, seq));
INSERT INTO "copies" VALUES(1,'2026-12-18T22:48:26Z',0,'',NULL,'due','977086259200526351','9770862592005','26351','ISSN 0862-5921','Lidové noviny','2026-12-17','2026-12-17','2026-12-17','32.50','CZK');
INSERT INTO "copies" VALUES(2,'2026-12-18T22:48:26Z',0,'',NULL,'due','977086259200526351','9770862592005','26351','ISSN 0862-5921','Lidové noviny','2026-12-17','2026-12-17','2026-12-17','32.50','CZK');
INSERT INTO "copies" VALUES(3,'2026-12-18T22:48:26Z',1,'',NULL,'due','977086259200526351','9770862592005','26351','ISSN 0862-5921','Lidové noviny','2026-12-17','2026-12-17','2026-12-17','32.50','CZK');
INSERT INTO "copies" VALUES(4,'2026-12-18T22:48:26Z',0,'',NULL,'on-sale','977086259200526352','9770862592005','26352','ISSN 0862-5921','Lidové noviny','2026-12-18','2026-12-18','2026-12-18','32.50','CZK');
CREATE INDEX copies_by_barcode ON copies (gtin, addon);
COMMIT;
