-- SPDX-License-Identifier: MIT
-- Makes way for desk/store/lines.sql. `copies` keeps its `agreed` and `supplier`, now unused.
ALTER TABLE tally ADD opened TEXT;
ALTER TABLE copies ADD pile INTEGER;
ALTER TABLE copies ADD is_part INTEGER NOT NULL DEFAULT 0;
ALTER TABLE note_lines ADD top_up TEXT;
ALTER TABLE note_lines ADD sold_out INTEGER;
ALTER TABLE returned ADD line INTEGER;
ALTER TABLE arrived ADD line INTEGER;
ALTER TABLE arrived ADD price TEXT;
ALTER TABLE arrived ADD net_price TEXT;
ALTER TABLE arrived ADD currency TEXT;
ALTER TABLE arrived ADD credit TEXT;
DROP INDEX returned_by_barcode;
DROP INDEX arrived_by_barcode;
DROP INDEX judgements_by_barcode;
DROP INDEX judgements_by_family;
ALTER TABLE judgements RENAME TO old_judgements;
ALTER TABLE deliveries RENAME TO old_deliveries;
