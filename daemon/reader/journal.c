// SPDX-License-Identifier: MIT
#include "journal.h"

#include <errno.h>
#include <string.h>

/*
 * A daemon that is killed in read() never learns the length, which then shows by what is left of
 * this filling. No key event or text ends in this byte. A HID POS report that does may seem cut
 * short, and is counted; only binary data on a port can lose such a last byte unseen.
 */
#define UNREAD 0xff

enum stage {
	STAGE_IDLE,
	/* The assembly may be half changed. */
	STAGE_OPEN,
	/* The assembly is whole, but the ring may not show the new records yet. */
	STAGE_DONE,
};

/* Not even the compiler may move a store from one stage to another. */
static void enter_stage(struct journal *journal, enum stage stage)
{
	atomic_signal_fence(memory_order_seq_cst);
	journal->stage = stage;
	atomic_signal_fence(memory_order_seq_cst);
}

static int measure_input(const struct journal *journal)
{
	int len = sizeof(journal->input.bytes);

	while (len && journal->input.bytes[len - 1] == UNREAD)
		len--;
	return len;
}

bool journal_recover(struct journal *journal, struct assembly *assembly)
{
	journal->assembly = assembly;
	if (journal->stage == STAGE_DONE)
		journal_commit(journal);
	if (journal->stage != STAGE_OPEN)
		return false;
	journal->undone++;
	memcpy(assembly, journal->before, sizeof(journal->before));
	journal->ring_end = assembly->ring.head;
	if (journal->len < 0)
		journal->len = measure_input(journal);
	return true;
}

void journal_begin(struct journal *journal, u64 now)
{
	memcpy(journal->before, journal->assembly, sizeof(journal->before));
	journal->ring_end = journal->assembly->ring.head;
	journal->undone = 0;
	journal->time_ns = now;
	journal->len = 0;
	enter_stage(journal, STAGE_OPEN);
}

int journal_read(struct journal *journal, int fd, size_t size)
{
	ssize_t len;

	memset(&journal->input, UNREAD, sizeof(journal->input));
	journal->len = -1;
	len = read(fd, &journal->input, size);
	journal->len = len < 0 ? 0 : (int)len;
	if (len <= 0)
		return len ? -errno : -ENODEV;
	return 0;
}

void journal_commit(struct journal *journal)
{
	enter_stage(journal, STAGE_DONE);
	record_ring_show(&journal->assembly->ring, journal->ring_end);
	enter_stage(journal, STAGE_IDLE);
}
